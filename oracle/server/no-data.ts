import type { Ask } from "../catalog/server-catalog.ts";
import { folded } from "../syntax/walk.ts";
import type { Span } from "../syntax/tree.ts";
import { TokenText } from "./token-text.ts";

/** For each overload, a function that calls it and gives NULL where it raises NO_DATA_FOUND. */
const WRAPPERS = `SELECT 'or_null_' || left(md5(n.nspname || '.' || p.proname), 16), p.proretset OR p.proargmodes IS NOT NULL,
    format('CREATE OR REPLACE FUNCTION pg_temp.or_null_%s(%s) RETURNS %s LANGUAGE plpgsql %s AS %L',
      left(md5(n.nspname || '.' || p.proname), 16), pg_get_function_arguments(p.oid), pg_get_function_result(p.oid),
      CASE p.provolatile WHEN 'v' THEN 'VOLATILE' ELSE 'STABLE' END,
      format('BEGIN RETURN %I.%I(%s); EXCEPTION WHEN no_data_found THEN RETURN NULL; END', n.nspname, p.proname,
        (SELECT string_agg('$' || position, ', ') FROM generate_series(1, p.pronargs) position)))
  FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace
 WHERE p.proname = $1::text AND p.prokind = 'f'
   AND CASE $2::text WHEN '.' THEN pg_function_is_visible(p.oid) AND n.nspname <> 'pg_catalog' ELSE n.nspname = $2::text END`;

/**
 * NO_DATA_FOUND in a function that SQL calls gives NULL in Oracle. This sends the calls of the functions with these
 * names through temporary ones that do the same.
 */
export async function withNullForNoData(
  text: string,
  names: ReadonlySet<string>,
  ask: Ask,
): Promise<{ text: string; definitions: string[] }> {
  const source = new TokenText(text);
  const definitions = new Set<string>();
  const edits: [Span, () => string][] = [];
  for (const [at, token] of source.tokens.entries()) {
    if (!names.has(folded(token)) || source.key(at + 1) !== "(") continue;
    const schema = source.key(at - 1) === "." ? source.tokens[at - 2] : undefined;
    const start = schema ? at - 2 : at;
    if (schema?.key === "ORA" || source.key(start - 1) === "INTO") continue;
    const overloads = await ask(WRAPPERS, [folded(token), schema ? folded(schema) : "."]);
    const [wrapper, another] = new Set(overloads.map(([name]) => name));
    if (!wrapper || another || overloads.some(([, isOdd]) => isOdd === "t")) continue;
    for (const [, , definition] of overloads) definitions.add(definition ?? "");
    edits.push([{ start, end: at + 1 }, () => `pg_temp.${wrapper}`]);
  }
  return { text: source.edited(edits), definitions: [...definitions] };
}
