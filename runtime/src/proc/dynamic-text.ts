import type { HostReference, Rewritten, ValueKind } from "../../../oracle/contract.ts";
import { tokenize } from "../sql/tokens.ts";
import { OraError } from "./ora-error.ts";
import { Statement } from "./statement.ts";

const MOST_KEPT = 512;

/** Oracle SQL that was built at run time, in PostgreSQL's form. */
export interface Dynamic {
  readonly result: Rewritten;
  readonly statement: Statement;
  /** The names of its placeholders, in the order in which USING gives their values. */
  readonly names: readonly string[];
  /** For each gap of the statement, and for each of its INTO targets, the place of its value in USING. */
  readonly places: readonly number[];
  readonly targets: readonly number[];
}

const kept = new Map<string, Dynamic>();

/** Placeholders bind by position, except in PL/SQL, where one name is one variable. */
function placer(text: string): (reference: HostReference) => number {
  const [first] = tokenize(text, { oracle: true });
  if (!["begin", "declare", "<"].includes(first?.key ?? "")) return (reference) => reference.index;
  const names: string[] = [];
  return ({ name }) =>
    names.includes(name.toUpperCase()) ? names.indexOf(name.toUpperCase()) : names.push(name.toUpperCase()) - 1;
}

/** Throws the error that names what cannot be rewritten. The rewriter is loaded only now. */
export async function rewritten(text: string, kinds: readonly ValueKind[]): Promise<Dynamic> {
  const key = `${kinds.join()} ${text}`;
  const known = kept.get(key);
  if (known) return known;
  const { rewrite } = await import("../../../oracle/index.ts");
  const placeOf = placer(text);
  const names: string[] = [];
  let result = rewrite(text);
  if (result.ok) for (const reference of result.references) names[placeOf(reference)] = reference.name;
  if (result.ok && names.length > 0) result = rewrite(text, { kindOf: (reference) => kinds[placeOf(reference)] });
  if (!result.ok) throw new OraError(Math.abs(result.sqlcode), { cause: result.message });
  const places = result.slots.map((slot) => {
    if ("currentOf" in slot) throw new OraError(3001, { cause: "CURRENT OF in dynamic SQL" });
    return placeOf(slot);
  });
  const statement = new Statement(result.parts, result.kind === "call" || result.kind === "block" ? "call" : undefined);
  const dynamic = { result, statement, names, places, targets: result.into.map(placeOf) };
  if (kept.size >= MOST_KEPT) kept.delete(kept.keys().next().value!);
  kept.set(key, dynamic);
  return dynamic;
}
