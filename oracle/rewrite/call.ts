import type { Call } from "../parse/tree.ts";
import type { Context } from "./context.ts";
import { editsFor, translate, translateEach } from "./expression.ts";
import { AGGREGATES, builtIn, CONSTANT_CALLS, takesDate, WITHOUT_COUNTERPART } from "./functions.ts";
import { clockValue, routineName, variableValue } from "./name.ts";
import type { Scope } from "./scope.ts";
import { spanning, type Edit } from "./source-text.ts";
import { asInteger, asNumber, asText, cast, isNumber, typed, type Value, type ValueType } from "./value.ts";

const WINDOW_ONLY = new Set(["ROW_NUMBER", "RANK", "DENSE_RANK", "NTILE", "PERCENT_RANK", "CUME_DIST"]);
const PASS_THROUGH = new Set(["LAG", "LEAD", "FIRST_VALUE", "LAST_VALUE", "NTH_VALUE", "ROLLUP", "CUBE", "GROUPING"]);

const COUNT_ARGUMENT: Readonly<Record<string, number>> = { NTILE: 0, LAG: 1, LEAD: 1, NTH_VALUE: 1 };

/** The name in upper case, for those that could be Oracle's own. */
function builtInName({ name }: Call): string {
  return name.parts
    .filter((part, index) => index > 0 || !["SYS", "STANDARD"].includes(part.key))
    .map((part) => part.key)
    .join(".");
}

export function isAggregate(call: Call): boolean {
  return AGGREGATES.has(builtInName(call)) && !call.over;
}

export function isBuiltIn(call: Call): boolean {
  const key = builtInName(call);
  return (
    builtIn(key) !== undefined ||
    key in CONSTANT_CALLS ||
    [AGGREGATES, WINDOW_ONLY, PASS_THROUGH, WITHOUT_COUNTERPART].some((names) => names.has(key))
  );
}

/** A record that a block has shaped gets to the type of a routine's parameter through its text. */
function passable(value: Value): Value {
  return value.anonymous ? cast(value, "text", "text") : value;
}

export function translateCall(context: Context, scope: Scope, call: Call, expected?: ValueType): Value {
  const key = builtInName(call);
  const known =
    variableValue(scope, call) ??
    clockValue(context, call, key) ??
    (call.args.length === 0 ? CONSTANT_CALLS[key] : undefined);
  if (known) return known;
  if (WITHOUT_COUNTERPART.has(key)) context.refuse(call, `the function ${key}`);
  const args = call.args.map((arg, index) =>
    translate(context, scope, arg, index === 0 && takesDate(key, call, expected) ? "date" : undefined),
  );
  const clauses = translateEach(context, scope, [
    ...(call.within?.order.items.map((item) => item.value) ?? []),
    ...(call.over?.expressions ?? []),
  ]);
  const written = (name: string | undefined, type: ValueType, values: readonly Value[]): Value => {
    const renaming: Edit[] = name === undefined ? [] : [[call.name, name]];
    return { sql: context.print(call, [...renaming, ...editsFor(call.args, values), ...clauses]), type };
  };

  if (AGGREGATES.has(key)) return translateAggregate(context, call, key, args, clauses);
  const counted = COUNT_ARGUMENT[key];
  if (counted !== undefined && args[counted]) args[counted] = asInteger(args[counted]);
  if (WINDOW_ONLY.has(key)) return written(undefined, "float", args);
  if (PASS_THROUGH.has(key))
    return written(undefined, key === "GROUPING" ? "integer" : (args[0]?.type ?? "unknown"), args);
  const [least, most, rewriteCall] = builtIn(key) ?? [];
  if (!rewriteCall) return written(routineName(context, call), "unknown", args.map(passable));
  const [first] = args;
  if (!first || args.length < (least ?? 0) || args.length > (most ?? 0))
    context.refuse(call, `${key} with ${args.length} arguments`);
  return rewriteCall({ context, call, key, first, args, written });
}

function translateAggregate(
  context: Context,
  call: Call,
  key: string,
  args: readonly Value[],
  clauses: readonly Edit[],
): Value {
  const [first, second] = args;
  if (!first) return context.refuse(call, `${key} with no argument`);
  const order = call.within ? context.print(call.within.order, clauses) : "";
  const distinct = call.distinct ? "DISTINCT " : "";
  if (call.over && (call.distinct || call.within || key === "MEDIAN"))
    context.refuse(call, `this form of ${key} as an analytic function`);
  if (call.within?.keep) return translateKeep(context, call, key, first, clauses);
  if (key === "LISTAGG") {
    context.note("function", call, "emulated", "LISTAGG becomes string_agg");
    const separator = second && second.type !== "null" ? typed(asText(second)).sql : "''";
    return {
      sql: `string_agg(${distinct}${typed(asText(first)).sql}, ${separator}${order && ` ${order}`})`,
      type: "text",
    };
  }
  if (key === "MEDIAN") {
    const middle = (direction: string): string =>
      `percentile_disc(0.5) WITHIN GROUP (ORDER BY ${first.sql}${direction})`;
    return { sql: `((${middle("")}::numeric + ${middle(" DESC")}) / 2)`, type: "float" };
  }
  const picks = key === "MIN" || key === "MAX";
  const values = args.map((arg) => (picks || key === "COUNT" ? typed(arg) : asNumber(arg)));
  const unique: Edit[] =
    context.reader.at(call.name.end + 1).key === "UNIQUE"
      ? [[{ start: call.name.end + 1, end: call.name.end + 2 }, "DISTINCT"]]
      : [];
  const sql = context.print(call, [...unique, ...editsFor(call.args, values), ...clauses]);
  if (key === "COUNT") return { sql, type: "integer", wide: true };
  if (picks) return { sql, type: first.type };
  const type = isNumber(first.type) && first.type !== "integer" ? first.type : "float";
  // The spread of one row is 0 in Oracle and NULL in PostgreSQL.
  if (key !== "STDDEV" && key !== "VARIANCE") return { sql, type };
  const ofPopulation = context.print(call, [[call.name, "var_pop"], ...editsFor(call.args, values), ...clauses]);
  return { sql: `COALESCE(${sql}, ${ofPopulation})`, type };
}

/** MIN or MAX among the rows that come first or last. */
function translateKeep(context: Context, call: Call, key: string, value: Value, clauses: readonly Edit[]): Value {
  if (!call.within || (key !== "MIN" && key !== "MAX")) return context.refuse(call, `${key} with KEEP`);
  context.note("function", call, "emulated", "KEEP takes the first or last element of an ordered array");
  const last = call.within.keep === "LAST";
  const tie = `${(key === "MAX") === last ? "ASC" : "DESC"} NULLS ${last ? "FIRST" : "LAST"}`;
  const order = context.print(spanning(call.within.order.items), clauses);
  return {
    sql: `(array_agg(${value.sql} ORDER BY ${order}, ${value.sql} ${tie}))[${last ? "count(*)" : "1"}]`,
    type: value.type,
  };
}
