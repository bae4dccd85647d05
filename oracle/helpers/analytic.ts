import { expression, helper, type HelperDefinition } from "./definition.ts";

/** PostgreSQL skips a row whose value is NULL where the step function is strict. */
function known(end: "first" | "last"): HelperDefinition[] {
  const step = `FUNCTION ora.${end}_of(one anyelement, other anyelement) RETURNS anyelement
LANGUAGE sql IMMUTABLE STRICT AS $$ SELECT ${end === "first" ? "one" : "other"} $$`;
  return [
    helper(`${end}_of`, `The ${end} of two values.`, step),
    helper(
      `${end}_known`,
      `The ${end} value that is not NULL.`,
      `AGGREGATE ora.${end}_known(anyelement) (SFUNC = ora.${end}_of, STYPE = anyelement)`,
    ),
  ];
}

const PLACE = "fraction * (cardinality(array_remove(sorted, NULL)) - 1)";
const at = (rounding: string): string => `(array_remove(sorted, NULL))[1 + ${rounding}(${PLACE})::integer]`;

function interpolation(type: string, result: string): string {
  const step = `(${at("ceil")} - ${at("floor")}::${result}) * (${PLACE} - floor(${PLACE}))`;
  return expression(`percentile(sorted ${type}[], fraction numeric)`, result, "IMMUTABLE", `${at("floor")} + ${step}`);
}

export const analyticHelpers = (): HelperDefinition[] => [
  ...known("first"),
  ...known("last"),
  helper(
    "from_end",
    "The nth element from the end.",
    expression(
      "from_end(items anyarray, nth integer)",
      "anyelement",
      "IMMUTABLE",
      "items[cardinality(items) + 1 - nth]",
    ),
  ),
  helper(
    "leading_ones",
    "The elements whose rank is that of the first.",
    expression(
      "leading_ones(items anyarray, ranks jsonb[])",
      "anyarray",
      "IMMUTABLE",
      "items[1:cardinality(array_positions(ranks, ranks[1]))]",
    ),
  ),
  helper(
    "distinct_ones",
    "Each element once.",
    expression("distinct_ones(items anyarray)", "anyarray", "IMMUTABLE", "ARRAY(SELECT DISTINCT unnest(items))"),
  ),
  helper(
    "tally",
    "How many elements are not NULL.",
    expression("tally(items anyarray)", "bigint", "IMMUTABLE", "count(item) FROM unnest(items) item"),
  ),
  helper(
    "total",
    "The sum of the elements.",
    expression("total(items numeric[])", "numeric", "IMMUTABLE", "sum(item) FROM unnest(items) item"),
  ),
  helper(
    "listed",
    "LISTAGG of the elements.",
    expression(
      "listed(items anyarray, separator text)",
      "text",
      "STABLE",
      "string_agg(ora.to_char(item), separator) FROM unnest(items) item",
    ),
  ),
  helper(
    "percentile",
    "PERCENTILE_CONT of sorted values.",
    ...["smallint", "integer", "bigint", "numeric"].map((type) => interpolation(type, "numeric")),
    interpolation("double precision", "double precision"),
    interpolation("timestamp", "timestamp"),
    expression(
      "percentile(sorted date[], fraction numeric)",
      "timestamp",
      "IMMUTABLE",
      "ora.percentile(sorted::timestamp[], fraction)",
    ),
  ),
  helper(
    "discrete_percentile",
    "PERCENTILE_DISC of sorted values.",
    expression(
      "discrete_percentile(sorted anyarray, fraction numeric)",
      "anyelement",
      "IMMUTABLE",
      "(array_remove(sorted, NULL))[GREATEST(ceil(fraction * cardinality(array_remove(sorted, NULL))), 1)::integer]",
    ),
  ),
];
