import type { Facts } from "../analyse/analysis.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import type { Expr } from "../ir/tree.ts";
import type { CRecord, Field } from "../ir/types.ts";
import { longestWritten } from "./text-lengths.ts";
import { capacityOf, slotOf, type TextSlot } from "./text-slots.ts";
import type { TextUses } from "./text-uses.ts";
import type { TextWrite } from "./text-writes.ts";
import { printsText } from "./varchar-uses.ts";

export interface MemberWrite {
  readonly write: TextWrite;
  readonly slot: Field;
  /** Undefined for the elements of an array. */
  readonly record: CRecord | undefined;
}

/** Whether all that a write stores is its text and one NUL, so that the text alone tells what an overflow does. */
export function mayRunOn(write: TextWrite): boolean {
  return write.kind === "format" ? printsText(write.args) : write.kind === "copy" || write.kind === "append";
}

/** Tells the writes that are sure to stay in their member. */
export class MemberLengths {
  readonly writes: readonly MemberWrite[];
  readonly #facts: Facts;
  readonly #texts: TextUses;
  readonly #strings: ReadonlySet<TextSlot>;
  readonly #unbounded: ReadonlySet<TextSlot>;

  constructor(facts: Facts, texts: TextUses, strings: ReadonlySet<TextSlot>, unbounded: ReadonlySet<TextSlot>) {
    this.#facts = facts;
    this.#texts = texts;
    this.#strings = strings;
    this.#unbounded = unbounded;
    this.writes = [...texts.writes.values()].flatMap((write) => {
      const [slot, { target }] = [texts.slotOf(write.target), write];
      if (!slot || "storage" in slot) return [];
      const owner = target.kind === "member" ? target.object.type : undefined;
      return [{ write, slot, record: owner?.kind === "record" ? facts.keys.canonical(owner.record) : undefined }];
    });
  }

  /** It takes each array variable that is read as text to hold a NUL. Without one, C would read outside it. */
  staysInside(write: TextWrite, slot: Field): boolean {
    const size = capacityOf(slot);
    // Such a write touches all the bytes up to its count, however short the text is.
    if (write.kind === "cut") return this.#mostOf(write.at) < size;
    if (write.kind === "copy part" && integerOf(write.count) === undefined) return this.#mostOf(write.count) < size;
    // With a limit of its own, a copy may read an array that has no NUL.
    const mayStopEarly =
      write.kind === "copy part" || (write.kind === "format" && /\.\d*s/.test(literalText(write.args[0]!) ?? ""));
    return longestWritten(write, (array) => this.#longest(array, mayStopEarly)) < size;
  }

  #longest(array: Expr, mayHaveNoNul: boolean): number | undefined {
    const write = this.#texts.writes.get(array);
    if (write?.kind === "trim") return this.#longest(write.target, mayHaveNoNul);
    const source = slotOf(array, this.#facts.links, this.#facts.keys);
    if (!source || capacityOf(source) === 0 || this.#unbounded.has(source)) return undefined;
    if (!this.#strings.has(source)) return "storage" in source && !mayHaveNoNul ? capacityOf(source) - 1 : undefined;
    return capacityOf(source) - Number(!mayHaveNoNul || !this.#texts.mayBeFull.has(source));
  }

  /** The most that a count can be: a constant, or a local that is only given such, and only counts down. */
  #mostOf(count: Expr): number {
    const constant = integerOf(count);
    if (constant !== undefined) return Number(constant);
    const { flows, storage } = this.#facts;
    if (count.kind !== "variable" || count.type.kind !== "integer" || !count.type.signed) return Infinity;
    const { variable } = count;
    if (variable.storage !== "local" || !storage.isPrivate(variable) || storage.filled.has(variable)) return Infinity;
    if (flows.updates.get(variable)?.some(({ operator }) => operator !== "--")) return Infinity;
    return Math.max(0, ...(flows.sources.get(variable) ?? []).map((value) => Number(integerOf(value) ?? Infinity)));
  }
}
