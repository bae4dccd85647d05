import { plainIntegers, type Run } from "./array-parameter.ts";
import { type Batch, valueAt, type Values } from "./batch-values.ts";
import { isExactNumberType, isTextType } from "./type-oids.ts";

const SHORTEST_AVERAGE_RUN = 8;

/** Two elements can be equal for the server only if their identities are. */
type Identities = ArrayLike<string | number>;

/** Cuts the batch wherever a key comes again, since one statement changes a row only once. */
export function runsOfDistinctKeys(batch: Batch, keys: readonly number[], types: readonly number[]): Run[] | undefined {
  const { length, parameters } = batch;
  // Only for these types does unequal text mean an unequal value.
  const usable = keys.filter((key) => isExactNumberType(types[key]) || isTextType(types[key]));
  const parts = usable.map((key) => identitiesOf(parameters[key]!, length, isTextType(types[key])));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const identities =
    parts.length === 1 ? parts[0]! : Array.from({ length }, (_, i) => parts.map((part) => part[i]).join("\0"));
  const runs: Run[] = [];
  const seen = new Set<string | number>();
  let from = 0;
  for (let i = 0; i < length; i++) {
    if (seen.add(identities[i]!).size > i - from) continue;
    runs.push({ from, to: i });
    seen.clear();
    seen.add(identities[(from = i)]!);
  }
  runs.push({ from, to: length });
  return runs.length * SHORTEST_AVERAGE_RUN <= length ? runs : undefined;
}

function identitiesOf(values: Values, length: number, isText: boolean): Identities | undefined {
  if (!isText) return values instanceof Float64Array ? values : plainIntegers(values, { from: 0, to: length });
  const texts = Array.from({ length }, (_, i) => valueAt(values, i) ?? "");
  return texts.every((text) => typeof text === "string") ? texts.map((text) => text.trimEnd()) : undefined;
}
