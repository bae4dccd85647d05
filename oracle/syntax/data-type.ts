import type { Reader } from "./reader.ts";
import type { DataType, Name } from "./tree.ts";

const CONTINUATIONS = ["PRECISION", "VARYING", "RAW", "WITH TIME ZONE", "WITH LOCAL TIME ZONE", "WITHOUT TIME ZONE"];
const INTERVAL_WORDS = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "TO"];

export function parseDataType(reader: Reader, name: Name = reader.name()): DataType {
  const words = [name.parts.map((part) => part.value.toUpperCase()).join(".")];
  const sizes: (number | undefined)[] = [];
  for (;;) {
    const word = reader.acceptOneOf(...CONTINUATIONS, ...(words[0] === "INTERVAL" ? INTERVAL_WORDS : []));
    if (word) words.push(word);
    else if (reader.sees("(") && (reader.peek(1).kind === "number" || reader.peek(1).key === "*")) {
      // The digits of an interval's fraction come second, whether or not its leading field has a size.
      if (words.at(-1) === "SECOND" && sizes.length === 0) sizes.push(undefined);
      sizes.push(...reader.list(() => parseSize(reader)));
    } else break;
  }
  if (reader.accept("CHARACTER", "SET")) reader.name();
  let isArray = false;
  while (reader.isPostgres && reader.accept("[", "]")) isArray = true;
  return { name: words.join(" "), sizes, isArray, ...reader.from(name.start) };
}

function parseSize(reader: Reader): number | undefined {
  if (reader.accept("*")) return undefined;
  const size = Number(reader.wholeNumber());
  reader.acceptOneOf("BYTE", "CHAR");
  return size;
}
