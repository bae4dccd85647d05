import type { Facts } from "../analyse/analysis.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr, Variable } from "../ir/tree.ts";
import type { CRecord, Field } from "../ir/types.ts";
import type { Assumptions } from "../source/assumptions.ts";
import { BufferParameters } from "./buffer-parameters.ts";
import { Obstacles } from "./obstacles.ts";
import { StructArguments } from "./struct-arguments.ts";
import { StructForms } from "./struct-forms.ts";
import type { StructIdiom } from "./struct-idioms.ts";
import { TextBounds } from "./text-bounds.ts";
import { longestWritten } from "./text-lengths.ts";
import { TextMembers } from "./text-members.ts";
import { capacityOf, elementsAt, elementsOf, slotOf, type TextSlot } from "./text-slots.ts";
import { TextUses } from "./text-uses.ts";
import type { TextWrite } from "./text-writes.ts";

/** Decides which `char` arrays are strings, and which structs are plain objects. With lifting off, none is. */
export class Lifting {
  readonly strings = new Set<TextSlot>();
  /** The strings that are assigned after their declaration. */
  readonly written: ReadonlySet<TextSlot> = new Set();
  readonly writtenElsewhere: ReadonlySet<TextSlot> = new Set();
  /** The strings that may take up their whole array, with no room for a NUL. */
  readonly mayBeFull: ReadonlySet<TextSlot> = new Set();
  readonly textObstacles: Obstacles<TextSlot> = new Obstacles();
  /** Undefined with lifting off. */
  readonly structs: StructForms | undefined;
  readonly structArguments: StructArguments | undefined;
  readonly bounds: TextBounds | undefined;
  readonly textMembers: TextMembers | undefined;
  readonly #writes: ReadonlyMap<Expr, TextWrite> = new Map();
  readonly #lent: ReadonlySet<Expr> = new Set();
  readonly #copied: ReadonlySet<Expr> = new Set();
  readonly #slices: ReadonlyMap<Expr, Expr> = new Map();
  readonly #arrayClears: ReadonlyMap<Expr, Expr> = new Map();
  readonly #facts: Facts;
  #unbounded: ReadonlySet<TextSlot | undefined> | undefined;

  constructor(facts: Facts, enabled: boolean, assumptions: Assumptions) {
    this.#facts = facts;
    if (!enabled) return;
    const buffers = new BufferParameters(facts);
    const texts = new TextUses(facts);
    [this.textObstacles, this.#writes] = [texts.obstacles, texts.writes];
    [this.written, this.mayBeFull, this.#lent] = [texts.written, texts.mayBeFull, texts.lent];
    this.#arrayClears = texts.arrayClears;
    this.writtenElsewhere = texts.writtenElsewhere;
    this.#copied = texts.copied;
    this.#slices = texts.slices;
    for (const variable of texts.variables) if (!texts.obstacles.has(variable)) this.strings.add(variable);
    buffers.lift(texts, this.strings);
    this.structs = new StructForms(facts, texts, this.strings, assumptions);
    for (const slot of this.structs.unbounded) texts.mayBeFull.add(slot);
    this.bounds = new TextBounds(facts, this, texts, (array) => this.#longest(array));
    this.structArguments = new StructArguments(facts, this, this.structs);
    this.textMembers = new TextMembers(facts, this);
  }

  isPlain(record: CRecord): boolean {
    return record.class?.native !== undefined || this.structs?.isPlain(record) === true;
  }

  /** Whether an argument is a string that its call fills. */
  isLent(argument: Expr): boolean {
    return this.#lent.has(argument) && this.stringAt(arrayIn(argument)) !== undefined;
  }

  /** Whether a mention of a string is an argument that its call reads as bytes. */
  isCopied(mention: Expr): boolean {
    return this.#copied.has(mention) && this.stringAt(mention) !== undefined;
  }

  /** The string that an expression names. */
  stringAt(expression: Expr): TextSlot | undefined {
    const slot = slotOf(expression, this.#facts.links, this.#facts.keys);
    return slot && this.strings.has(slot) ? slot : undefined;
  }

  /** Whether an array's value is a string here, be it one itself or a member among bytes that reads as one. */
  isText(array: Expr): boolean {
    if (this.#copied.has(array)) return false;
    if (this.writeAt(array)?.kind === "trim") return true;
    return this.stringAt(this.#slices.get(array) ?? array) !== undefined || this.textMembers?.isText(array) === true;
  }

  /** For a variable or member that is an array of strings, their slot. */
  stringsIn(array: Variable | Field): Field | undefined {
    const elements = elementsOf(array);
    return elements && this.strings.has(elements) ? elements : undefined;
  }

  /** Whether an expression names an array of strings. */
  isStringArray(array: Expr): boolean {
    const elements = elementsAt(array, this.#facts.links, this.#facts.keys);
    return elements !== undefined && this.strings.has(elements);
  }

  /** The array of strings that a call clears. */
  clearedBy(call: Expr): Expr | undefined {
    const array = this.#arrayClears.get(call);
    return array && this.isStringArray(array) ? array : undefined;
  }

  writeAt(expression: Expr): TextWrite | undefined {
    const write = this.#writes.get(expression);
    return write && this.stringAt(write.target) ? write : undefined;
  }

  idiomAt(expression: Expr): StructIdiom | undefined {
    return this.structs?.idiomAt(expression);
  }

  /** Whether a write needs no check: it cannot overflow its array, or the member checks it. */
  fits(write: TextWrite): boolean {
    if (this.bounds?.fitting.has(write)) return true;
    const slot = slotOf(write.target, this.#facts.links, this.#facts.keys)!;
    if (this.structs?.checked.has(slot)) return true;
    return longestWritten(write, (source) => this.#longest(source)) < capacityOf(slot);
  }

  /** Whether no text can reach the last byte of a string's array, not even by an overflow of its NUL alone. */
  keepsLastByte(slot: TextSlot): boolean {
    this.#unbounded ??= new Set([
      ...[...this.#lent].map((argument) => this.stringAt(arrayIn(argument))),
      ...[...this.#writes.values()].map((write) => {
        const target = this.stringAt(write.target);
        return target && "storage" in target && !this.fits(write) ? target : undefined;
      }),
    ]);
    return !this.mayBeFull.has(slot) && !this.#unbounded.has(slot);
  }

  #longest(array: Expr): number | undefined {
    const slot = this.stringAt(array);
    if (slot && this.structs?.unbounded.has(slot)) return undefined;
    return slot && capacityOf(slot) - Number(!this.mayBeFull.has(slot));
  }
}
