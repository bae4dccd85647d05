import type { Query } from "./query.ts";
import { DRAWS, NOTHING, type Reach, RUNS_SOURCE, VOLATILE } from "./reach.ts";
import { findOutside, type SqlToken } from "./tokens.ts";

/** The tables of a statement that can run early or be undone, as it does nothing else than read or change their rows. */
export interface Footprint {
  /** It is an INSERT, UPDATE, DELETE or MERGE. Otherwise it is a query. */
  readonly writes: boolean;
  /** It is an INSERT that adds one row, or fails. */
  readonly addsOneRow: boolean;
  /** It takes from a sequence, so it must run only once. */
  readonly draws: boolean;
  /** For a query that does nothing but that, the sequence's name. It counts as a change that adds one row. */
  readonly sequence?: string;
  /** All that it may read or change, also through views, functions, partitions and cascades. */
  readonly tables: ReadonlySet<string>;
  /** Those that their foreign keys refer to. */
  readonly parents: ReadonlySet<string>;
}

/** What the catalog says of a name that is a relation's. */
export interface Relation {
  /** A table or view of this database, whose rows change only when a transaction commits. */
  readonly isOrdinary: boolean;
  readonly parents: readonly string[];
}

export const CHANGES = ["insert", "update", "delete", "merge"];
/** A rollback undoes what a trigger does, as far as its source shows. It does not give a sequence its numbers back. */
const UNDONE_OR_COUNTED: Reach = VOLATILE | RUNS_SOURCE | DRAWS;
/** Many of these are declared STABLE, yet give something else each time. */
const TELLS_OF_SERVER = /^(pg_(?!catalog$|temp)|txid_)/;
/** `ora.now()` is SYSDATE. */
const CLOCKS = ["statement_timestamp", "now"];

const hasOneRow = (tokens: readonly SqlToken[]): boolean => findOutside(tokens, [","]) < 0;

/** The name in `select nextval('name')`. */
export function sequenceDrawnBy(tokens: readonly SqlToken[]): string | undefined {
  const isDraw = tokens.map(({ key }) => key).join() === "select,nextval,(,,)";
  return isDraw ? /^'([^']*)'$/.exec(tokens[3]?.text ?? "")?.[1] : undefined;
}

/** `reach` and `names` are all that the statement leads to. */
export function footprintFrom(
  { tokens, reusable }: Query,
  { reach, names }: { readonly reach: Reach; readonly names: readonly string[] },
  relations: ReadonlyMap<string, Relation>,
): Footprint | undefined {
  const sequence = reach === (VOLATILE | DRAWS) ? sequenceDrawnBy(tokens) : undefined;
  if (sequence) return { writes: true, addsOneRow: true, draws: true, sequence, tables: new Set(), parents: new Set() };
  const verb = tokens[0]?.key ?? "";
  const has = (...keys: string[]): boolean => tokens.some(({ key }) => keys.includes(key));
  const writes = CHANGES.includes(verb);
  const addsOneRow =
    verb === "insert" && !has("select", "conflict", "table") && hasOneRow(tokens) && !(reach & RUNS_SOURCE);
  const draws = (reach & DRAWS) !== 0;
  const isPlainChange = (reach & ~UNDONE_OR_COUNTED) === 0 && !has("returning") && (addsOneRow || !draws);
  const tables = names.filter((name) => relations.has(name));
  // A query may compare with the time of its stretch, but must not bring that to the program.
  const selected = tables.length > 0 ? tokens.slice(0, findOutside(tokens, ["from"])).map(({ key }) => key) : names;
  const tellsTime = names.includes("statement_timestamp") && selected.some((name) => CLOCKS.includes(name));
  const isPlainQuery =
    reach === NOTHING &&
    ["select", "with"].includes(verb) &&
    !has("into", "share", ...CHANGES) &&
    !tellsTime &&
    !names.some((name) => TELLS_OF_SERVER.test(name));
  if (!reusable || !(writes ? isPlainChange : isPlainQuery)) return undefined;
  if (!tables.every((name) => relations.get(name)?.isOrdinary)) return undefined;
  const parents = writes ? tables.flatMap((name) => relations.get(name)?.parents ?? []) : [];
  return { writes, addsOneRow, draws, tables: new Set(tables), parents: new Set(parents) };
}
