import pg from "pg";
import { type ScriptStatement, statementsOf } from "../../cli/run/psql-script.ts";
import { readSchema } from "../../cli/sources.ts";
import { translateScript } from "../../runtime/src/oracle/index.ts";
import { pieceAt } from "../../transpiler/preprocess/sql-text.ts";
import { causeOf, UserError } from "../../transpiler/user-error.ts";

export interface SchemaStatement extends ScriptStatement {
  readonly place: string;
}

const SERVER_WIDE = ["database", "role", "user", "group", "tablespace", "system", "subscription", "owned"];
const HARMLESS_COMMAND = /^\\(restrict|unrestrict|set|unset|echo|timing|pset|encoding)\b/;

function firstWords(text: string, count: number): string[] {
  const words: string[] = [];
  for (let at = 0; at < text.length && words.length < count;) {
    const { kind, end } = pieceAt(text, at, false);
    if (kind === "word") words.push(text.slice(at, end).toLowerCase());
    at = end;
  }
  return words;
}

/** A dump may drop its database or change roles, which a scratch database does not contain. */
function reachesBeyondDatabase(text: string): boolean {
  const [verb = "", object = "", third = ""] = firstWords(text, 3);
  if (verb === "comment") return SERVER_WIDE.includes(third);
  if (verb === "grant" || verb === "revoke") return true;
  return ["create", "alter", "drop", "reassign"].includes(verb) && SERVER_WIDE.includes(object);
}

/** The statements of scripts in PostgreSQL's or Oracle's dialect, less those that would act outside one database. */
export function readSchemas(files: readonly string[], tell: (message: string) => void): SchemaStatement[] {
  return files.flatMap((file) => {
    const { sql, dialect, problems } = translateScript(readSchema(file));
    for (const { line, message } of problems) tell(`${file}:${line}: left out: ${message}`);
    let [line, counted] = [1, 0];
    return [...statementsOf(sql)].flatMap((statement) => {
      const { text, offset } = statement;
      for (; counted < offset; counted++) if (sql[counted] === "\n") line++;
      const place = dialect === "oracle" ? file : `${file}:${line}`;
      if (HARMLESS_COMMAND.test(text)) return [];
      if (text.startsWith("\\")) tell(`${place}: left out: psql's ${text.split(/\s/)[0]} command`);
      else if (!reachesBeyondDatabase(text)) return [{ ...statement, place }];
      else if (!/^(grant|revoke)\b/i.test(text)) tell(`${place}: left out, as it would act on the whole server`);
      return [];
    });
  });
}

interface CopyConnection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

function copyIn(client: pg.Client, text: string, data: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const handleCopyInResponse = (connection: CopyConnection): void => {
      connection.sendCopyFromChunk(Buffer.from(data));
      connection.endCopyFrom();
    };
    const query = new pg.Query(text).on("end", () => resolve()).on("error", reject);
    client.query(Object.assign(query, { handleCopyInResponse }));
  });
}

export async function loadSchema(client: pg.Client, statements: readonly SchemaStatement[]): Promise<void> {
  for (const { text, copyData, place } of statements) {
    try {
      await (copyData === undefined ? client.query(text) : copyIn(client, text, copyData));
    } catch (error) {
      // A dump names the owners of the database that it came from.
      if (/^role ".*" does not exist$/.test(causeOf(error)) && /^alter\b/i.test(text)) continue;
      throw new UserError(`${place}: the schema does not load: ${causeOf(error)}`, 1);
    }
  }
  await client.query("commit");
}
