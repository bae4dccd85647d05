import type { Place } from "../../rules/place.ts";
import type { Facts } from "../analyse/analysis.ts";
import { isTightLoop } from "../analyse/call-graph.ts";
import { integerOf } from "../ir/constants.ts";
import type { Expr, Stmt } from "../ir/tree.ts";
import { holdsPointer, isCharArray } from "../ir/type-facts.ts";
import type { CRecord, RecordType } from "../ir/types.ts";
import { functionsOf, substatementsOf, visitStatement } from "../ir/walk.ts";

const LARGEST_SMALL = 16;
const LONG = 250_000;

/** An object takes over 100 bytes, however small its struct. This finds the small ones that may come in millions. */
export class LongArrays {
  readonly #facts: Facts;
  readonly #long = new Map<CRecord, Place>();
  readonly #unknown = new Map<CRecord, Place>();

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  /** An array that is made at once. */
  add(element: RecordType, length: Expr | number, place: Place): void {
    if (element.record.size > LARGEST_SMALL || element.record.class || holdsPointer(element)) return;
    const known = typeof length === "number" ? length : integerOf(length);
    // A table with text in it is seldom that long, and gains most as objects.
    if (known === undefined && element.record.fields?.some(({ type }) => isCharArray(type))) return;
    const found = known === undefined ? this.#unknown : known >= LONG ? this.#long : undefined;
    const record = this.#facts.keys.canonical(element.record);
    if (found && !found.has(record)) found.set(record, place);
  }

  /** Each with the place of such an array. One of unknown length counts if a loop that never waits goes over it. */
  find(): [CRecord, Place][] {
    const walked = new Set<CRecord>();
    const expression = (use: Expr): void => {
      if (use.kind === "index" && use.type.kind === "record") walked.add(this.#facts.keys.canonical(use.type.record));
    };
    const search = (statement: Stmt): void =>
      isTightLoop(statement) ? visitStatement(statement, { expression }) : substatementsOf(statement).forEach(search);
    if (this.#unknown.size > 0) for (const fn of this.#facts.units.flatMap(functionsOf)) search(fn.definition.body);
    return [...this.#long, ...[...this.#unknown].filter(([record]) => walked.has(record))];
  }
}
