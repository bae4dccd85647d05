import { openSync, writeSync } from "node:fs";
import { legacyPlaceOf } from "../legacy-place.ts";
import { monotonicTime } from "../monotonic-clock.ts";
import type { ByteString } from "../text/encoding.ts";

const STDERR = 2;

/** Called as a statement starts, with the line that the code carries. What it gives is called at the end. */
export type StatementLog = (line: number | undefined) => (statement: ByteString, sqlcode: number) => void;

/** The caller's line, from the source map; its file is named where the program has several. */
function placeOfCaller(carriedLine: number | undefined): ByteString {
  const place = legacyPlaceOf(new Error());
  if (!place) return carriedLine ? ` line ${carriedLine}` : "";
  if (place.isOnlyFile) return ` line ${carriedLine || place.line}`;
  return ` line ${place.line} of ${Buffer.from(place.file).toString("latin1")}`;
}

/**
 * The log that ECPG2TS_SQL_LOG asks for: "1" means stderr, and anything else names a file to append to.
 * Host variables' values are left out, as they may be secrets.
 */
export function statementLog(destination = process.env.ECPG2TS_SQL_LOG): StatementLog | undefined {
  if (!destination || destination === "0") return undefined;
  let file: number | undefined;
  return (line) => {
    const place = placeOfCaller(line);
    const startedAt = monotonicTime();
    return (statement, sqlcode) => {
      const duration = (monotonicTime() - startedAt).toFixed(3);
      const text = statement
        .trim()
        .replace(/\s+/g, " ")
        .replace(/\b(password|identified by)(?: \S|['"=]).*/i, "$1 ***")
        .replace(/(:\/\/[^\s:/@]*:)[^\s']*@/g, "$1***@");
      file ??= destination === "1" ? STDERR : openSync(destination, "a");
      writeSync(file, `sql${place}: ${duration} ms, sqlcode ${sqlcode}: ${text}\n`, null, "latin1");
    };
  };
}
