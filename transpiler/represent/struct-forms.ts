import type { Facts } from "../analyse/analysis.ts";
import { entryCalled } from "../analyse/library-calls.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { hasOwnLayout, holdsPointer, isArithmetic, isCharArray, sizeOf } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import type { CRecord, Field } from "../ir/types.ts";
import { directCallee, someExpression } from "../ir/walk.ts";
import type { Assumptions } from "../source/assumptions.ts";
import { ArrayPointers, type PlainStructs } from "./array-pointers.ts";
import { structCauses, textCauses } from "./causes.ts";
import { ClassForms } from "./class-forms.ts";
import { mayRunOn, MemberLengths } from "./member-lengths.ts";
import { findTrustedMembers } from "./nullable-members.ts";
import { type Obstacle, Obstacles } from "./obstacles.ts";
import { type ByteUse, findReadToNul } from "./struct-bytes.ts";
import type { StructIdiom } from "./struct-idioms.ts";
import { findTouchers } from "./struct-touches.ts";
import { StructUses } from "./struct-uses.ts";
import { elementsOf, type TextSlot } from "./text-slots.ts";
import type { TextUses } from "./text-uses.ts";
import type { ThreadStart } from "./thread-starts.ts";

const oddMember = ({ name }: Field, { place }: CRecord, what: string): Obstacle => ({
  cause: structCauses.oddMember(name, what),
  place,
});

const hasPadding = ({ fields = [], size }: CRecord): boolean =>
  fields.reduce((sum, { type }) => sum + (sizeOf(type) ?? 0), 0) < size;

/** Decides which structs are plain objects, and the form of each of their members. */
export class StructForms implements PlainStructs {
  readonly assumptions: Assumptions;
  readonly obstacles: Obstacles<CRecord>;
  readonly addressed: ReadonlySet<Field>;
  readonly pointers: ArrayPointers;
  /** The pointers among the members whose type does not take `null`. */
  readonly trusted: ReadonlySet<Field>;
  /** The strings that may be given more than they have room for, and so check that when they are set. */
  readonly checked = new Set<TextSlot>();
  /** The strings that text may run out of or into, so that nothing bounds their length. */
  readonly unbounded = new Set<TextSlot>();
  /** The structs with such strings, and all that lie in the same object. Their shapes know gcc's layout. */
  readonly laidOut = new Set<CRecord>();
  /** The members that are bytes, or numbers with bytes of their own, and that an access may leave. Each has its reason. */
  readonly open = new Obstacles<Field>();
  /** The structs that are filled as bytes. Those with `true` may have strings that take up their whole array. */
  readonly filled = new Map<CRecord, boolean>();
  /** The members that a call fills, and that may overflow before or during it. */
  readonly overflowed = new Set<Expr>();
  readonly #plain = new Set<CRecord>();
  readonly #facts: Facts;
  readonly #texts: TextUses;
  readonly #uses: StructUses;
  readonly #classes: ClassForms;
  readonly #strings: Set<TextSlot>;
  /** The structs that each one embeds, and those that embed it. */
  readonly #neighbours = new Map<CRecord, CRecord[]>();

  /** Adds the members that are strings to `strings`. */
  constructor(facts: Facts, texts: TextUses, strings: Set<TextSlot>, assumptions: Assumptions) {
    this.assumptions = assumptions;
    this.#facts = facts;
    this.#texts = texts;
    this.#strings = strings;
    this.#uses = new StructUses(facts);
    this.obstacles = this.#uses.obstacles;
    this.addressed = this.#uses.addressed;
    for (const item of facts.units.flatMap((unit) => unit.items))
      if (item.kind === "record") this.#plain.add(facts.keys.canonical(item.record));
    const records = [...this.#plain];
    this.#classes = new ClassForms(facts, this.#uses, records);
    for (const record of records) this.#introduce(record);
    for (const elements of texts.arrays) strings.add(elements);
    for (const [record, { cause, place }] of this.#uses.unended) {
      if (!this.#canLayOut(record)) this.obstacles.add(record, cause, place);
      this.filled.set(record, true);
    }
    for (const [field, { cause, place }] of this.#uses.oddStarts) texts.obstacles.add(field, cause, place);
    this.#checkByteUses();
    for (const record of records) this.#settle(record, false);
    this.#checkFills();
    const readToNul = this.filled.size > 0 ? findReadToNul(facts, texts) : new Set<TextSlot>();
    const lengths = new MemberLengths(facts, texts, strings, this.unbounded);
    for (let before = ""; before !== this.#progress();) {
      before = this.#progress();
      for (const elements of texts.arrays) if (texts.obstacles.has(elements)) strings.delete(elements);
      for (const record of records) this.#settle(record, false);
      for (const record of records) this.#settle(record, true);
      this.#settleFilled(readToNul);
      this.#checkLengths(lengths);
    }
    for (const { member } of texts.memberFills) {
      const slot = texts.slotOf(member);
      if (slot && this.unbounded.has(slot)) this.overflowed.add(member);
    }
    this.pointers = new ArrayPointers(facts, this);
    this.trusted = findTrustedMembers(facts);
  }

  isPlain(record: CRecord): boolean {
    return this.#plain.has(this.#facts.keys.canonical(record));
  }

  /** Whether a member is a scalar or a struct that lies in no bytes. */
  hasNoBytes({ object, field, type }: ExprOf<"member">): boolean {
    if (object.type.kind !== "record" || !this.isPlain(object.type.record) || type.kind === "array") return false;
    return !this.open.has(this.#facts.keys.declaredField(object.type.record, field));
  }

  /** The structs that may lie in one object with a plain one, if nothing can change them but by naming a member. */
  namedFamilyOf(record: CRecord): CRecord[] | undefined {
    const family = [...this.#familyOf(record)];
    const isNamed = (field: Field): boolean =>
      !this.open.has(field) &&
      !this.addressed.has(field) &&
      (field.type.kind !== "array" ||
        this.#strings.has(elementsOf(field) ?? field) ||
        innermost(field.type).kind === "record");
    const isOnlyNamed = (member: CRecord): boolean => !member.class && (member.fields ?? []).every(isNamed);
    return this.#plain.has(record) && family.every(isOnlyNamed) ? family : undefined;
  }

  /** Whether SQL takes it as a row. */
  isRow(record: CRecord): boolean {
    return this.#uses.rows.has(this.#facts.keys.canonical(record));
  }

  /** Bytes too are made one struct at a time, and are sorted and searched with the comparison's own types. */
  idiomAt(call: Expr): StructIdiom | undefined {
    const idiom = this.#uses.idioms.get(call);
    if (!idiom || this.isPlain(idiom.type.record)) return idiom;
    return "compare" in idiom || (idiom.kind === "allocate" && !idiom.count) ? idiom : undefined;
  }

  /** For an argument. */
  byteUseAt(argument: Expr): ByteUse | undefined {
    const use = this.#uses.byteUses.get(argument);
    return use && this.isPlain(use.type.record) ? use : undefined;
  }

  threadAt(call: Expr): ThreadStart | undefined {
    const thread = this.#uses.threads.get(call);
    return thread && this.isPlain(thread.type.record) ? thread : undefined;
  }

  #progress(): string {
    return `${this.#plain.size} ${this.#strings.size} ${this.checked.size} ${this.open.size} ${this.unbounded.size} ${this.obstacles.size} ${this.#texts.obstacles.size}`;
  }

  #embeddedIn({ fields = [] }: CRecord): CRecord[] {
    const types = fields.map(({ type }) => innermost(type));
    return types.flatMap((type) => (type.kind === "record" ? [this.#facts.keys.canonical(type.record)] : []));
  }

  #introduce(record: CRecord): void {
    for (const field of record.fields ?? [])
      if (isCharArray(field.type) || elementsOf(field)) this.#strings.add(elementsOf(field) ?? field);
    for (const inner of [...this.#embeddedIn(record), ...this.#classes.kinOf(record)]) {
      this.#neighbours.set(record, [...(this.#neighbours.get(record) ?? []), inner]);
      this.#neighbours.set(inner, [...(this.#neighbours.get(inner) ?? []), record]);
    }
  }

  /** C that overflows one member into the next may well work, so that is either ruled out or carried out. */
  #checkLengths(lengths: MemberLengths): void {
    for (const { write, slot, record } of lengths.writes) {
      if (!this.#strings.has(slot)) continue;
      const { place } = write.target;
      const mayBeFull = this.unbounded.has(slot) || this.#texts.mayBeFull.has(slot);
      // It counts on a last byte that an overflow may have changed.
      if (write.kind === "copy part" && write.end === "last byte" && mayBeFull)
        this.#texts.obstacles.add(slot, textCauses.staleTail, place);
      if (this.checked.has(slot) && mayRunOn(write)) continue;
      if (lengths.staysInside(write, slot)) continue;
      if (!record || !mayRunOn(write) || !this.#check(slot, record))
        this.#texts.obstacles.add(slot, textCauses.overflows, place);
    }
  }

  /** A call works on a copy of a member, which is exact only if it cannot see the struct meanwhile. */
  #checkFills(): void {
    const { calls, keys } = this.#facts;
    const touchers = this.#texts.memberFills.length > 0 ? findTouchers(this.#facts) : undefined;
    for (const { call, member, staysInside } of this.#texts.memberFills) {
      const slot = this.#texts.slotOf(member) ?? this.#texts.elementsAt(member);
      if (!slot || !this.#strings.has(slot) || member.object.type.kind !== "record") continue;
      const record = keys.canonical(member.object.type.record);
      const family = this.#familyOf(record);
      const isPartOfIt = ({ type }: Expr): boolean => type.kind === "record" && family.has(keys.canonical(type.record));
      const others = call.args.filter((arg) => !isArithmetic(arg.type) && arrayIn(arg) !== member);
      const isShared = others.some((arg) => someExpression(arg, isPartOfIt));
      const name = directCallee(call)?.name ?? "a function";
      if (calls.reachOf([...family].flatMap((own) => [...(touchers?.get(own) ?? [])])).includes(call))
        this.#texts.obstacles.add(slot, textCauses.namedInCall, call.place);
      else if (staysInside) continue;
      else if ((!isShared || this.assumptions.textFits) && this.#check(slot, record)) this.overflowed.add(member);
      else this.#texts.obstacles.add(slot, textCauses.overflowsIn(name), call.place);
    }
  }

  /** A call gets a copy of a struct's bytes, or room for them. A string has too few to give, and takes only whole ones. */
  #checkByteUses(): void {
    const { calls, keys, links } = this.#facts;
    const uses = [...this.#uses.byteUses.values()];
    const touchers = uses.some(({ call }) => !entryCalled(call, links)) ? findTouchers(this.#facts) : undefined;
    const reached = ({ type, pointer, size }: ByteUse): CRecord[] => {
      const record = keys.canonical(type.record);
      const isAlone = !size || (pointer.kind === "variable" && pointer.type.kind === "array");
      const all = isAlone ? new Set([record]) : this.#familyOf(record);
      for (const member of all) for (const inner of this.#embeddedIn(member)) all.add(inner);
      return [...all];
    };
    for (const use of uses)
      if (use.way === "fill" || use.way === "part") for (const record of reached(use)) this.filled.set(record, true);
    for (const use of uses) {
      const { call, way } = use;
      const [record, records] = [keys.canonical(use.type.record), reached(use)];
      const name = directCallee(call)?.name ?? "a function";
      const refuse = (what: string): void => this.obstacles.add(record, structCauses.oddBytes(name, what), call.place);
      const fields = records.flatMap((own) => own.fields ?? []);
      const goesBothWays = way === "read" && records.some((own) => this.filled.has(own));
      if (!this.#canLayOut(record)) refuse("and it is packed");
      if (way !== "zeros" && fields.some(({ type }) => holdsPointer(type))) refuse("and it holds a pointer");
      if (goesBothWays && records.some(hasPadding)) refuse("and may pass on those of its padding");
      if (goesBothWays && fields.some(({ type }) => type.kind === "float")) refuse("and may pass on those of a NaN");
      if (way !== "zeros" && fields.some(({ type }) => type.kind === "float" && type.size > 8))
        refuse("and those of a long double");
      if (
        !entryCalled(call, links) &&
        calls.reachOf(records.flatMap((own) => [...(touchers?.get(own) ?? [])])).includes(call)
      )
        refuse("and may also use it by name");
      const cause = way === "read" ? structCauses.readAsBytes(name) : structCauses.filledInPart(name);
      for (const field of way === "zeros" ? [] : fields)
        if (isCharArray(field.type) ? way !== "fill" : elementsOf(field))
          this.#texts.obstacles.add(elementsOf(field) ?? field, cause, call.place);
      for (const member of this.#familyOf(record)) this.laidOut.add(member);
    }
  }

  /** A text that fills its member is whole if no code reads past one. Otherwise it runs on, as after an overflow. */
  #settleFilled(readToNul: ReadonlySet<TextSlot>): void {
    for (const [record, wasFixed] of this.filled) {
      const [first] = record.fields ?? [];
      if (!wasFixed || !first || !this.#plain.has(record)) continue;
      const family = [...this.#familyOf(record)];
      const fields = family.flatMap((member) => member.fields ?? []);
      const mayRunOn = (field: Field): boolean =>
        readToNul.has(field) || this.checked.has(field) || this.open.has(field);
      for (const member of family) this.laidOut.add(member);
      if (fields.some(mayRunOn)) {
        this.filled.set(record, false);
        this.#letRunOn(first, record);
      } else for (const field of fields) if (isCharArray(field.type)) this.#texts.mayBeFull.add(field);
    }
  }

  /** The plain structs that may lie in one object with this one. */
  #familyOf(record: CRecord): Set<CRecord> {
    const family = new Set([record]);
    for (const member of family)
      for (const next of this.#neighbours.get(member) ?? []) if (this.#plain.has(next)) family.add(next);
    return family;
  }

  /** Has a member check its length. False if no shape can describe its struct. */
  #check(slot: TextSlot, record: CRecord): boolean {
    if (!this.#canLayOut(record)) return false;
    this.checked.add(slot);
    this.#letRunOn(slot, record);
    return true;
  }

  #canLayOut(record: CRecord): boolean {
    return ![...this.#familyOf(record)].some(
      (member) => member.class || member.pack !== undefined || hasOwnLayout(member),
    );
  }

  #letRunOn(slot: TextSlot, record: CRecord): void {
    const family = this.#familyOf(record);
    for (const member of family) this.laidOut.add(member);
    if (this.assumptions.textFits) return;
    const fields = [...family].flatMap((member) => member.fields ?? []);
    // Text only runs forwards, unless another of these structs follows.
    const isAlone = family.size === 1 && !this.#uses.inArrays.has(record);
    for (const field of fields.slice(isAlone ? fields.findIndex((own) => own === slot) : 0)) {
      if (isCharArray(field.type)) this.unbounded.add(field);
      // Text can run into an array of strings, but not through one. Out of another such array, only its last text can.
      const elements = elementsOf(slot) ? undefined : elementsOf(field);
      if (elements) this.#texts.obstacles.add(elements, textCauses.runInto(slot.name), record.place);
    }
  }

  /** Nothing follows the last member of a struct that stands alone, so its bytes can be an object of their own. */
  #canBeBytes(field: Field, record: CRecord): boolean {
    const { fields = [], size } = record;
    const endsStruct = field === fields.at(-1) && field.bitOffset / 8 + (sizeOf(field.type) ?? 0) === size;
    const isEmbedded = this.#neighbours.get(record)?.some((other) => this.#embeddedIn(other).includes(record));
    if (this.#classes.isExtended(record)) return false;
    return endsStruct && fields.length > 1 && !isEmbedded && !this.#uses.inArrays.has(record) && !this.isRow(record);
  }

  /** What no plain struct can hold. */
  #obstacleIn(field: Field, record: CRecord): Obstacle | undefined {
    const inner = innermost(field.type);
    if (field.bits !== undefined || field.anonymous) return oddMember(field, record, "a bit-field, or has no name");
    if (field.type.kind === "array" && !sizeOf(field.type)) return oddMember(field, record, "a flexible array");
    if (this.#classes.standsAlone(field, record)) return undefined;
    const isUnknown = inner.kind === "record" && (inner.record.class || inner.record.inferred || !inner.record.size);
    return isUnknown && !this.isPlain(inner.record) ? oddMember(field, record, "bytes") : undefined;
  }

  /** Why a member needs bytes from which an access can run on into its neighbours. */
  #reasonToOpen(field: Field, record: CRecord): Obstacle | undefined {
    const inner = innermost(field.type);
    if (this.#classes.standsAlone(field, record)) return undefined;
    if (inner.kind === "record") return this.isPlain(inner.record) ? undefined : oddMember(field, record, "bytes");
    const elements = elementsOf(field);
    if (!elements && field.type.kind === "array" && field.type.element !== inner)
      return oddMember(field, record, "a nested array");
    const text = this.#texts.obstacles.get(elements ?? field);
    if (!text) return elements ? undefined : this.#uses.entered.get(field);
    this.#strings.delete(elements ?? field);
    if (this.#canBeBytes(field, record)) return undefined;
    return { cause: structCauses.textMember(field.name, text.cause), place: text.place };
  }

  /** A struct that is mostly bytes gains nothing as an object. An installed library would reach no neighbours. */
  #obstacleToOpening(open: Obstacles<Field>, record: CRecord): Obstacle | undefined {
    const [first] = open.values();
    // An array of numbers is the same in either form.
    const counted = (record.fields ?? []).filter(
      (field) => field.type.kind !== "array" || !isArithmetic(field.type.element) || isCharArray(field.type),
    );
    const asBytes = counted.filter((field) => open.has(field) && !isArithmetic(field.type));
    if (!first || counted.length === 0 || asBytes.length * 2 > counted.length) return first;
    if (this.#uses.batches.has(record) || this.#facts.installed.isInUse || !this.#canLayOut(record)) return first;
    return [...open.keys()].map((field) => this.#uses.reach.obstacles.get(field)).find((obstacle) => obstacle);
  }

  /** Opening a member loosens the bounds of others, so it waits until the struct's other obstacles are known. */
  #settle(record: CRecord, opens: boolean): void {
    if (!this.#plain.has(record)) return;
    const { fields = [], place } = record;
    if (record.union) this.obstacles.add(record, structCauses.union, place);
    const ofClass = this.#classes.obstacleTo(record);
    if (ofClass) this.obstacles.add(record, ofClass, place);
    if (record.library !== undefined || record.inferred || (place.file.bundled && !record.class))
      this.obstacles.add(record, structCauses.library, place);
    const open = new Obstacles<Field>();
    for (const field of fields) {
      const reason = this.#reasonToOpen(field, record);
      if (reason) open.set(field, reason);
    }
    const own =
      fields.map((field) => this.#obstacleIn(field, record)).find((obstacle) => obstacle) ??
      this.#obstacleToOpening(open, record);
    if (own) this.obstacles.add(record, own.cause, own.place);
    if (!this.obstacles.has(record)) {
      for (const [field, { cause, place: where }] of opens ? open : []) {
        if (!this.open.has(field)) this.#letRunOn(field, record);
        this.open.add(field, cause, where);
      }
      return;
    }
    this.#plain.delete(record);
    for (const field of fields) this.#strings.delete(elementsOf(field) ?? field);
    for (const embedded of this.#embeddedIn(record)) {
      this.obstacles.add(embedded, structCauses.partOf(record.typedefName ?? record.tag ?? "a struct"), place);
      this.#settle(embedded, false);
    }
    for (const kin of this.#classes.kinOf(record)) {
      this.obstacles.add(kin, structCauses.kinOf(record.tag ?? "a class"), place);
      this.#settle(kin, false);
    }
  }
}
