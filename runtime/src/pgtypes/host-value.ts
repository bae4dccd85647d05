import { Fault } from "../fault.ts";
import { setNullValue } from "../informix/null-value.ts";
import { cast } from "../memory/casts.ts";
import type { Pointer } from "../memory/pointer.ts";
import { long } from "../memory/scalars.ts";
import { formatDate, parseDate } from "./date.ts";
import { parseInterval } from "./interval-parser.ts";
import { formatInterval } from "./interval.ts";
import { formatNumeral, parseNumeral } from "./numeral-text.ts";
import { readNumeral, writeDecimal, writeNumeric } from "./numeral.ts";
import { decimal, interval, numeric } from "./structs.ts";
import { formatTimestamp, parseTimestamp } from "./timestamp.ts";

export type PgtypesKind = "numeric" | "decimal" | "date" | "timestamp" | "interval";

/** The text that libecpg sends for a host variable. */
export function hostText(kind: PgtypesKind, at: Pointer): string {
  switch (kind) {
    case "numeric":
      return formatNumeral(readNumeral(cast(at, numeric)));
    case "decimal":
      return formatNumeral(readNumeral(cast(at, decimal)));
    case "date":
      return formatDate(cast(at, long).value);
    case "interval":
      return formatInterval(cast(at, interval));
    case "timestamp": {
      const text = formatTimestamp(cast(at, long).value);
      if (text === undefined) throw new Fault("a timestamp host variable is out of range");
      return text;
    }
  }
}

function store(kind: PgtypesKind, at: Pointer, text: string): boolean {
  if (kind === "numeric" || kind === "decimal") {
    const { value } = parseNumeral(text);
    // libecpg leaves a decimal as it was, with no error, when the value has too many digits for it.
    if (value && kind === "decimal") writeDecimal(cast(at, decimal), value);
    else if (value) writeNumeric(cast(at, numeric), value);
    return value !== undefined;
  }
  if (kind === "interval") {
    const { value } = parseInterval(text);
    if (value) interval.write(at.$block, at.$at, value);
    return value !== undefined;
  }
  const { value } = kind === "date" ? parseDate(text) : parseTimestamp(text);
  if (value !== undefined) long.write(at.$block, at.$at, value);
  return value !== undefined;
}

/** Stores a column's text as libecpg does. False if it is malformed; in Informix mode that stores the null value. */
export function storeHostText(kind: PgtypesKind, at: Pointer, text: string, informix: boolean): boolean {
  // libecpg reads a single value as it reads an array's element: up to the first delimiter.
  const element = kind === "numeric" || kind === "decimal" ? /^([^,}]*)(.?)/s : /^"?([^,"}]*)"?(.?)/s;
  const [, value = "", next] = element.exec(text)!;
  if (next !== "" && next !== " " && !informix) return false;
  if (store(kind, at, value)) return next === "" || next === " ";
  if (informix) setNullValue(kind, at);
  return informix;
}
