import type { Reader } from "./reader.ts";
import type { DataType } from "./tree.ts";

const CONTINUATIONS = [
  ["PRECISION"],
  ["VARYING"],
  ["RAW"],
  ["WITH", "TIME", "ZONE"],
  ["WITH", "LOCAL", "TIME", "ZONE"],
  ["WITHOUT", "TIME", "ZONE"],
];
const INTERVAL_WORDS = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "TO"];

export function parseDataType(reader: Reader): DataType {
  const start = reader.position;
  const words = [
    reader
      .name()
      .parts.map((part) => part.value.toUpperCase())
      .join("."),
  ];
  const sizes: string[] = [];
  for (;;) {
    const continuation = CONTINUATIONS.find((keys) => reader.accept(...keys));
    if (continuation) words.push(...continuation);
    else if (reader.sees("("))
      sizes.push(...reader.parenthesized(() => reader.commaSeparated(() => parseSize(reader))));
    else if (words[0] !== "INTERVAL" || !reader.acceptOneOf(...INTERVAL_WORDS)) break;
  }
  return { name: words.join(" "), sizes, ...reader.from(start) };
}

function parseSize(reader: Reader): string {
  if (reader.accept("*")) return "*";
  const sign = reader.accept("-") ? "-" : "";
  if (reader.peek().kind !== "number") reader.fail("a size");
  const size = sign + reader.next().text;
  reader.acceptOneOf("BYTE", "CHAR");
  return size;
}
