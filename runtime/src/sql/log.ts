import { openSync, writeSync } from "node:fs";
import type { ByteString } from "../text/encoding.ts";

const STDERR = 2;

export type StatementLog = (statement: ByteString, line: number, startedAt: number, sqlcode: number) => void;

/**
 * The log that ECPG2TS_SQL_LOG asks for: "1" means stderr, and anything else names a file to append to.
 * Host variables' values are left out, as they may be secrets.
 */
export function statementLog(destination = process.env.ECPG2TS_SQL_LOG): StatementLog | undefined {
  if (!destination || destination === "0") return undefined;
  let file: number | undefined;
  return (statement, line, startedAt, sqlcode) => {
    const duration = (performance.now() - startedAt).toFixed(3);
    const text = statement
      .trim()
      .replace(/\s+/g, " ")
      .replace(/\b(password|identified by) \S.*/i, "$1 ***");
    file ??= destination === "1" ? STDERR : openSync(destination, "a");
    writeSync(file, `sql${line ? ` line ${line}` : ""}: ${duration} ms, sqlcode ${sqlcode}: ${text}\n`, null, "latin1");
  };
}
