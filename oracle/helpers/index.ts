import { byteHelpers } from "./bytes.ts";
import { calendarHelpers } from "./calendar.ts";
import { currencyHelpers } from "./currency.ts";
import { dateArithmeticHelpers } from "./date-arithmetic.ts";
import { dateMaskHelpers } from "./date-masks.ts";
import { dateReadingHelpers } from "./date-reading.ts";
import { dateHelpers } from "./dates.ts";
import type { HelperDefinition } from "./definition.ts";
import { divisionHelpers } from "./division.ts";
import { exceptionHelpers } from "./exceptions.ts";
import { hashHelpers } from "./hashes.ts";
import { intervalHelpers } from "./intervals.ts";
import { letterCaseHelpers } from "./letter-case.ts";
import { mathematicalHelpers } from "./mathematics.ts";
import { numberMaskHelpers } from "./number-masks.ts";
import { numberHelpers } from "./numbers.ts";
import { patternHelpers } from "./patterns.ts";
import { rowHelpers } from "./rows.ts";
import { textHelpers } from "./text.ts";
import { timeZoneHelpers } from "./time-zones.ts";
import { unicodeHelpers } from "./unicode.ts";

export { NUL_STAND_IN } from "./text.ts";

export interface Helper {
  readonly name: string;
  /** Creates or replaces all of its overloads. */
  readonly sql: string;
}

/** Raised when rewritten SQL comes to need what an older installed copy lacks, so that such a copy is not used. */
const VERSION = 1;
const LABEL = `Oracle functions for ecpg2ts, version ${VERSION}`;

/** Gives one row, which is true where the helpers are installed and may be used. */
export const INSTALLED_QUERY = `SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = 'ora'
  AND obj_description(oid, 'pg_namespace') = '${LABEL}' AND has_schema_privilege(oid, 'USAGE'))`;

/** A call of a helper, or else something in which one cannot stand: a string, a quoted name or a comment. */
const CALL = /'[^']*'|"[^"]*"|--[^\n]*|\/\*[^]*?\*\/|(?<![\w.$])ora\.(\w+)\(/g;
const TEMPORARY_CALL = new RegExp(CALL.source.replace("ora", "pg_temp"), "g");
const CALL_IN_DEFINITION = /\bora\.(\w+)\(/g;

let definitions: ReadonlyMap<string, HelperDefinition> | undefined;

function allDefinitions(): ReadonlyMap<string, HelperDefinition> {
  definitions ??= new Map(
    [
      textHelpers,
      letterCaseHelpers,
      patternHelpers,
      unicodeHelpers,
      byteHelpers,
      hashHelpers,
      numberHelpers,
      currencyHelpers,
      numberMaskHelpers,
      divisionHelpers,
      mathematicalHelpers,
      dateHelpers,
      dateArithmeticHelpers,
      intervalHelpers,
      calendarHelpers,
      timeZoneHelpers,
      dateMaskHelpers,
      dateReadingHelpers,
      rowHelpers,
      exceptionHelpers,
    ]
      .flatMap((group) => group())
      .map((definition) => [definition.name, definition]),
  );
  return definitions;
}

function calledIn(sql: string, pattern: RegExp): string[] {
  return [
    ...new Set([...sql.matchAll(pattern)].flatMap(([, name]) => (name && allDefinitions().has(name) ? [name] : []))),
  ];
}

/** The helpers that a rewritten statement calls. */
export function helperNames(sql: string): string[] {
  return calledIn(sql, CALL);
}

/** These helpers and those that they call, in an order in which they can be created. */
function withDependencies(names: Iterable<string>): HelperDefinition[] {
  const visited = new Set<string>();
  const ordered: HelperDefinition[] = [];
  const visit = (name: string): void => {
    const definition = allDefinitions().get(name);
    if (!definition || visited.has(name)) return;
    visited.add(name);
    for (const dependency of calledIn(definition.sql, CALL_IN_DEFINITION)) visit(dependency);
    ordered.push(definition);
  };
  for (const name of names) visit(name);
  return ordered;
}

/** Points a statement at temporary helpers, and gives those that it needs. */
export function placeHelpers(sql: string): { readonly text: string; readonly helpers: readonly Helper[] } {
  if (!sql.includes("ora.")) return { text: sql, helpers: [] };
  const names = helperNames(sql);
  return {
    text: sql.replace(CALL, (whole, name?: string) => (name && names.includes(name) ? `pg_temp.${name}(` : whole)),
    helpers: withDependencies(names).map(({ name, sql: definition }) => ({
      name,
      sql: definition.replace(CALL_IN_DEFINITION, "pg_temp.$1("),
    })),
  };
}

/** Undoes `placeHelpers`. */
export function withOwnSchema(sql: string): string {
  return sql.replace(TEMPORARY_CALL, (whole, name?: string) =>
    name && allDefinitions().has(name) ? `ora.${name}(` : whole,
  );
}

/** The file that installs every helper for good. */
export function helperScript(): string {
  const preamble = `-- ${LABEL}.
-- Installing them is optional: without them a program creates those it needs as temporary functions on each connection.
BEGIN;
CREATE SCHEMA IF NOT EXISTS ora;
COMMENT ON SCHEMA ora IS '${LABEL}';
GRANT USAGE ON SCHEMA ora TO PUBLIC;`;
  const helpers = withDependencies(allDefinitions().keys()).map(({ purpose, sql }) => `-- ${purpose}\n${sql}`);
  return `${[preamble, ...helpers, "COMMIT;"].join("\n\n")}\n`;
}
