import type { Facts } from "../analyse/analysis.ts";
import { Disturbance } from "../analyse/disturbance.ts";
import { idiomCalled, prefixComparison } from "../analyse/library-calls.ts";
import { origins, readOnlyArguments, textStartedBy } from "../analyse/read-only-text.ts";
import { type Site, testedIn } from "../ir/operand-uses.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr, ExprOf, Stmt } from "../ir/tree.ts";
import { isCharArray } from "../ir/type-facts.ts";
import type { CRecord } from "../ir/types.ts";
import { effectOf, someExpression, visitUnit } from "../ir/walk.ts";
import type { Lifting } from "./lifting.ts";
import { movesDuring } from "./text-races.ts";
import type { TextSlot } from "./text-slots.ts";
import { simpleWrite, type TextWrite } from "./text-writes.ts";
import { printsText } from "./varchar-uses.ts";

/** The writes that store a text and its NUL, and touch no byte behind that. */
export type MemberWrite = Extract<TextWrite, { kind: "copy" | "append" | "format" | "clear" }>;

interface Tally {
  readonly asText: Expr[];
  asBytes: number;
  /** How much plainer the code reads with it as a string. */
  gain: number;
  /** Some use goes as far as the NUL. A field that has none could run on through a whole file's records. */
  isTerminated: boolean;
}

/** `strcpy` or `strcmp` gives way to an operator. An address is least in the way in `memcpy` and its like. */
const GAINS = { text: { idiom: 4, other: 1 }, bytes: { idiom: -2, other: -6 } } as const;

const isOwnBytes = (record: CRecord): boolean =>
  record.library === undefined && !record.place.file.bundled && !record.varying;

/**
 * The `char` arrays in structs that stay as bytes, where they are mostly used as text. Such a member reads and stores
 * a string at each of those uses, and gives its address to the others. So no byte is lost.
 */
export class TextMembers {
  readonly #tallies = new Map<TextSlot, Tally>();
  readonly #asText = new Set<Expr>();
  readonly #writes = new Map<Expr, MemberWrite>();
  readonly #facts: Facts;
  readonly #lifting: Lifting;
  #disturbance: Disturbance | undefined;

  constructor(facts: Facts, lifting: Lifting) {
    this.#facts = facts;
    this.#lifting = lifting;
    const candidates = new Set<Expr>();
    const inIdioms = new Set<Expr>();
    for (const unit of facts.units) {
      let current: Stmt | undefined;
      const statement = (use: Stmt): void => {
        current = use;
        this.#noteWrite(effectOf(use), candidates);
      };
      const expression = (use: Expr, parent: Expr | undefined): void => {
        const user = parent ?? current;
        if (use.kind === "call" && idiomCalled(use, facts.links))
          for (const arg of use.args) inIdioms.add(arrayIn(arg));
        if (use.kind === "call") this.#noteArguments(use, user, candidates);
        else if (user) this.#noteFirstCharacter(use, user, candidates);
        const tally = this.#tallyOf(use);
        if (!tally) return;
        const isIdiom = inIdioms.has(use) || user?.kind === "index" || user?.kind === "deref";
        if (candidates.has(use)) tally.asText.push(use);
        else tally.asBytes++;
        tally.gain += GAINS[candidates.has(use) ? "text" : "bytes"][isIdiom ? "idiom" : "other"];
      };
      visitUnit(unit, { statement, expression });
      candidates.clear();
      inIdioms.clear();
    }
    for (const [field, { asText, gain, isTerminated }] of this.#tallies) {
      if (!isTerminated || gain <= 0) this.#tallies.delete(field);
      else for (const use of asText) this.#asText.add(use);
    }
  }

  has(field: TextSlot): boolean {
    return this.#tallies.has(field);
  }

  /** Whether no use of such a member needs its address. */
  isOnlyText(field: TextSlot): boolean {
    return this.#tallies.get(field)?.asBytes === 0;
  }

  /** Whether this mention of a member is a string. */
  isText(mention: Expr): boolean {
    return this.#asText.has(mention);
  }

  writeAt(expression: Expr): MemberWrite | undefined {
    const write = this.#writes.get(expression);
    return write && this.#asText.has(write.target) ? write : undefined;
  }

  get #writers(): Disturbance {
    const hasNoBytes = (place: Expr): boolean =>
      this.#lifting.stringAt(place) !== undefined ||
      (place.kind === "member" && this.#lifting.structs?.hasNoBytes(place) === true);
    return (this.#disturbance ??= new Disturbance(this.#facts, hasNoBytes));
  }

  #tallyOf(use: Expr): Tally | undefined {
    if (use.kind !== "member" || use.object.type.kind !== "record" || !isCharArray(use.type)) return undefined;
    const { keys } = this.#facts;
    const record = keys.canonical(use.object.type.record);
    const field = keys.declaredField(use.object.type.record, use.field);
    if (!isOwnBytes(record) || this.#lifting.isPlain(record) || field.type.kind !== "array") return undefined;
    if (!field.type.length || !isCharArray(field.type)) return undefined;
    if (!this.#tallies.has(field)) this.#tallies.set(field, { asText: [], asBytes: 0, gain: 0, isTerminated: false });
    return this.#tallies.get(field);
  }

  #noteWrite(site: Expr | undefined, candidates: Set<Expr>): void {
    const write = simpleWrite(site, this.#facts.links);
    const tally = write && this.#tallyOf(write.target);
    if (!site || !tally || !isWhole(write) || movesDuring(site, write.target, this.#facts)) return;
    // `text += more()` reads the text before the call.
    if (write.kind === "append" && this.#mayChange(write.source)) return;
    this.#writes.set(site, write);
    candidates.add(write.target);
    tally.isTerminated = true;
  }

  #noteFirstCharacter(element: Expr, user: Site, candidates: Set<Expr>): void {
    const text = textStartedBy(element);
    const isTest = testedIn(user).includes(element) || user.kind === "compare" || user.kind === "switch";
    if (text && isTest) candidates.add(text);
  }

  /** A string is made where the argument stands, and C reads the bytes when the call comes to them. */
  #noteArguments(call: ExprOf<"call">, user: Site | undefined, candidates: Set<Expr>): void {
    const { links, flows, readOnly } = this.#facts;
    const idiom = idiomCalled(call, links)?.idiom;
    // Bytes are put in order far quicker than strings are made.
    if (idiom === "compare text" && !(user && testedIn(user).includes(call))) return;
    call.args.forEach((arg, at) => {
      const members = origins(arg)
        .map(arrayIn)
        .filter((origin) => this.#tallyOf(origin));
      if (members.length === 0) return;
      const parameter = flows.parameterFor(call, at);
      const isCopied = at === 1 && this.#lifting.writeAt(call)?.kind === "copy part";
      const isRead = parameter ? readOnly.isTransient(parameter) : readOnlyArguments(call, links).includes(arg);
      if (!isRead && !isCopied) return;
      if (call.args.some((other) => this.#mayChange(other)) || !this.#writers.readsFirst(call, at)) return;
      const goesToNul = idiom === "length" || idiom === "copy text" || idiom === "append text";
      const isBounded = idiom === "compare part" && !prefixComparison(call, links);
      for (const member of isBounded ? [] : members) {
        candidates.add(member);
        if (goesToNul || idiom === "compare text") this.#tallyOf(member)!.isTerminated = true;
      }
    });
  }

  /** The struct may be the function's own, so any store or any call that is given a pointer counts. */
  #mayChange(operand: Expr): boolean {
    const { calls, storage } = this.#facts;
    return someExpression(operand, (part) => {
      if (part.kind === "assign" || part.kind === "step")
        return part.target.kind !== "variable" || !storage.isPrivate(part.target.variable);
      if (part.kind !== "call") return part.kind === "statements";
      const isGivenPointer = part.args.some(({ type }) => type.kind === "pointer" || type.kind === "array");
      return calls.hasEffects(part) && (isGivenPointer || this.#writers.mayWrite(part));
    });
  }
}

function isWhole(write: TextWrite): write is MemberWrite {
  if (write.kind === "format") return printsText(write.args);
  return write.kind === "copy" || write.kind === "append" || (write.kind === "clear" && write.bytes === 1);
}
