import type { Facts } from "../analyse/analysis.ts";
import { innermost } from "../ir/type-keys.ts";
import type { CRecord, CType, Field } from "../ir/types.ts";
import { groupedBy } from "../source/nearness.ts";
import { type Cause, structCauses } from "./causes.ts";
import type { StructUses } from "./struct-uses.ts";

const holds = (type: CType, test: (part: CType) => boolean): boolean =>
  test(type) ||
  (type.kind === "array"
    ? holds(type.element, test)
    : type.kind === "record" && (type.record.fields ?? []).some((field) => holds(field.type, test)));

/** What a C++ class asks beyond a struct, to be a plain object. */
export class ClassForms {
  readonly #facts: Facts;
  readonly #uses: StructUses;
  readonly #derived: Map<CRecord | undefined, CRecord[]>;
  /** Those that `memcpy`, `memset` or their like take as a whole. */
  readonly #moved: ReadonlySet<CRecord>;

  constructor(facts: Facts, uses: StructUses, records: readonly CRecord[]) {
    this.#facts = facts;
    this.#uses = uses;
    this.#derived = groupedBy(records, (record) => this.#baseOf(record));
    const moves = [...uses.idioms.values()].filter(({ kind }) => kind !== "allocate" && kind !== "free");
    this.#moved = new Set(moves.map(({ type }) => facts.keys.canonical(type.record)));
  }

  /** Its base and the classes that are derived from it, which must have its form. */
  kinOf(record: CRecord): CRecord[] {
    const base = this.#baseOf(record);
    return [...(base ? [base] : []), ...(this.#derived.get(record) ?? [])];
  }

  isExtended(record: CRecord): boolean {
    return this.#derived.has(record);
  }

  obstacleTo(record: CRecord): Cause | undefined {
    if (record.class?.base?.library !== undefined) return structCauses.library;
    if (record.class && this.#uses.rows.has(record)) return structCauses.classAsRow;
    const isContainer = (part: CType): boolean => part.kind === "record" && part.record.class?.contents !== undefined;
    return this.#moved.has(record) && holds({ kind: "record", record }, isContainer)
      ? structCauses.movedContainer
      : undefined;
  }

  /** A member that can have bytes of its own in a plain object, as no access runs out of it. */
  standsAlone({ type }: Field, record: CRecord): boolean {
    const inner = innermost(type);
    if (!record.class || inner.kind !== "record" || !inner.record.class || inner !== type) return false;
    return !holds(type, ({ kind }) => kind === "array");
  }

  #baseOf({ class: facts }: CRecord): CRecord | undefined {
    return facts?.base && this.#facts.keys.canonical(facts.base);
  }
}
