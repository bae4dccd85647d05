import type { PGlite } from "@electric-sql/pglite";
import { translateScript } from "../../runtime/src/oracle/index.ts";
import { leadingWords } from "../../transpiler/preprocess/sql-text.ts";
import { causeOf, UserError } from "../../transpiler/user-error.ts";
import { notice } from "../command.ts";
import { readSchema } from "../sources.ts";
import { type ScriptStatement, statementsOf } from "./psql-script.ts";

const MISSING_ROLE = /^role "(.*)" does not exist$/;
const HARMLESS_COMMAND = /^\\(restrict|unrestrict|set|unset|echo|timing|pset|encoding)\b/;

async function execute(database: PGlite, statement: ScriptStatement): Promise<void> {
  const { text, copyData } = statement;
  // The script is already decoded, whatever it says of itself.
  if (leadingWords(text, false, 2).join(" ") === "set client_encoding") return;
  try {
    if (copyData === undefined) await database.exec(text);
    else
      await database.query(text.replace(/\bfrom\s+stdin\b/i, "from '/dev/blob'"), [], { blob: new Blob([copyData]) });
  } catch (error) {
    // A dump names the owners and grantees of the database that it came from.
    const role = MISSING_ROLE.exec(causeOf(error))?.[1];
    if (role === undefined || database.isInTransaction()) throw error;
    await database.exec(`create role "${role.replaceAll('"', '""')}"`);
    await execute(database, statement);
  }
}

/** Reads a script in PostgreSQL's or Oracle's dialect now, and gives a function that loads it into a database. */
export function schemaLoader(file: string): (database: PGlite) => Promise<void> {
  const { sql, dialect, problems } = translateScript(readSchema(file));
  for (const { line, message } of problems) notice(`${file}:${line}: left out: ${message}`);
  const placeOf = (offset: number): string =>
    dialect === "oracle" ? file : `${file}:${sql.slice(0, offset).split("\n").length}`;
  return async (database) => {
    for (const statement of statementsOf(sql)) {
      const { text, offset } = statement;
      try {
        if (!text.startsWith("\\")) await execute(database, statement);
        else if (!HARMLESS_COMMAND.test(text))
          notice(`${placeOf(offset)}: left out: psql's ${text.split(/\s/)[0]} command`);
      } catch (error) {
        const at = offset + Math.max(0, Number((error as { position?: string }).position ?? 0) - 1);
        const line = sql
          .slice(sql.lastIndexOf("\n", at) + 1, at + 200)
          .split("\n")[0]!
          .trim();
        const shown = /password/i.test(text) ? "" : `\n  ${line}`;
        throw new UserError(`${placeOf(at)}: the schema does not load: ${causeOf(error)}${shown}`, 1);
      }
    }
    if (database.isInTransaction()) await database.exec("commit");
  };
}
