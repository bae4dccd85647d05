import { comparable } from "./comparison.ts";
import type { BuiltIn, CallSite } from "./built-in.ts";
import { alike, asText, convertTo, isText, NULL_VALUE, operand, typed, type Value } from "./value.ts";

function coalesce(site: CallSite): Value {
  if (site.key === "NVL") site.context.note("null-function", site.call, "emulated", "NVL becomes COALESCE");
  const { values, type } = alike(site.args);
  return site.written("COALESCE", type, values);
}

function nvl2({ context, call, first, args }: CallSite): Value {
  context.note("null-function", call, "emulated", "NVL2 becomes CASE");
  const { values, type } = alike(args.slice(1));
  return {
    sql: `CASE WHEN ${operand(typed(first))} IS NOT NULL THEN ${values[0]?.sql} ELSE ${values[1]?.sql} END`,
    type,
  };
}

function neverNull(value: Value): boolean {
  return value.literal !== undefined;
}

function decode({ context, call, first, args }: CallSite): Value {
  context.note("decode", call, "emulated", "DECODE becomes CASE, in which NULL matches NULL");
  const isSearch = (index: number): boolean => index % 2 === 1 && index < args.length - 1;
  const searchNodes = call.args.filter((_, index) => isSearch(index));
  const given = args.filter((_, index) => isSearch(index));
  const { values: results, type } = alike(args.filter((_, index) => index > 0 && !isSearch(index)));

  // The first search value fixes the type of the comparison, and text is never blank-padded in it.
  const lead = given.find((search) => search.type !== "null") ?? NULL_VALUE;
  const padded =
    first.type === "char" || (first.type === "unknown" && given.some((search) => search.literal?.endsWith(" ")));
  const subject = padded && isText(lead.type) ? { ...asText(first), type: "text" as const } : first;
  const [tested = subject, ...searches] = comparable(
    typed(subject),
    given.map((search) => convertTo(search, isText(lead.type) ? "text" : lead.type)),
  );

  const simple = given.every(neverNull) || neverNull(first);
  const branches = searches.map((search, index) => {
    const node = searchNodes[index];
    const relation =
      search.type === "null" ? "IS NULL" : `${neverNull(search) ? "=" : "IS NOT DISTINCT FROM"} ${operand(search)}`;
    const test = simple ? search.sql : `${operand(tested)} ${relation}`;
    return `${node ? context.breakBefore(node) : " "}WHEN ${test} THEN ${results[index]?.sql}`;
  });
  const otherwise = results[searches.length];
  return {
    sql: `CASE${simple ? ` ${tested.sql}` : ""}${branches.join("")}${otherwise ? ` ELSE ${otherwise.sql}` : ""} END`,
    type,
  };
}

/** GREATEST and LEAST, which PostgreSQL lets skip a NULL. */
function extreme(site: CallSite): Value {
  site.context.note("null-function", site.call, "emulated", `${site.key} is NULL if any argument is`);
  const { values, type } = alike(site.args);
  const call = site.written(undefined, type, values);
  const nullable = values.filter((value) => !neverNull(value));
  if (nullable.length === 0) return call;
  return {
    sql: `CASE WHEN num_nulls(${nullable.map((value) => typed(value).sql).join(", ")}) = 0 THEN ${call.sql} END`,
    type,
  };
}

export const CHOICES: Readonly<Record<string, BuiltIn>> = {
  NVL: [2, 2, coalesce],
  COALESCE: [1, Infinity, coalesce],
  NVL2: [3, 3, nvl2],
  DECODE: [3, Infinity, decode],
  GREATEST: [1, Infinity, extreme],
  LEAST: [1, Infinity, extreme],
  NULLIF: [2, 2, (site) => site.written(undefined, site.first.type, comparable(site.first, site.args.slice(1)))],
  LNNVL: [1, 1, ({ first }) => ({ sql: `(${first.sql}) IS NOT TRUE`, type: "boolean", compound: true })],
};
