import { parseValue } from "../parse/expression.ts";
import { parseQuery, seesQuery } from "../parse/query.ts";
import type { Name } from "../parse/tree.ts";
import { dotted } from "../parse/walk.ts";
import type { Context } from "../rewrite/context.ts";
import { translate } from "../rewrite/expression.ts";
import { translateQuery } from "../rewrite/query.ts";
import { EMPTY_SCOPE } from "../rewrite/scope.ts";
import { skipRest, type Translated } from "../rewrite/session.ts";
import { identifierText, tokenAt } from "../rewrite/source-text.ts";
import type { ValueType } from "../rewrite/value.ts";
import { tableScope, translateAlteration, translateElement } from "./table.ts";

const LARGEST_BIGINT = 2n ** 63n - 1n;

/** A DDL statement; undefined where something else comes next. Clauses about storage are left out. */
export function translateDefinition(context: Context): Translated | undefined {
  const { reader } = context;
  const start = reader.position;
  const verb = reader.acceptOneOf(
    "CREATE",
    "ALTER",
    "DROP",
    "TRUNCATE",
    "RENAME",
    "COMMENT",
    "GRANT",
    "REVOKE",
    "ANALYZE",
  );
  if (!verb) return undefined;
  const sql = translateVerb(context, verb, start);
  skipRest(context);
  context.note(
    "ddl",
    reader.from(start),
    "emulated",
    `${verb} gets PostgreSQL's types and spelling, without Oracle's storage clauses`,
  );
  return { kind: "ddl", sql };
}

function writtenTable(context: Context): string {
  const name = context.reader.name();
  context.writes.add(dotted(name));
  return context.print(name);
}

function translateVerb(context: Context, verb: string, start: number): string {
  const { reader } = context;
  const refuse = (): never => reader.refuse(`${verb} ${reader.peek().key}`.trim(), start);
  switch (verb) {
    case "CREATE":
      return translateCreate(context, start);
    case "TRUNCATE":
      return reader.accept("TABLE") ? `${context.print(reader.from(start))} ${writtenTable(context)}` : refuse();
    case "ANALYZE":
      return reader.accept("TABLE") ? `ANALYZE ${context.print(reader.name())}` : "SELECT";
    case "RENAME": {
      const table = writtenTable(context);
      reader.expect("TO");
      return `ALTER TABLE ${table} RENAME TO ${identifierText(reader.identifier())}`;
    }
    case "ALTER":
      if (reader.accept("TABLE")) return translateAlteration(context, writtenTable(context));
      if (reader.accept("SEQUENCE"))
        return `ALTER SEQUENCE ${context.print(reader.name())}${sequenceOptions(context) || " CACHE 1"}`;
      if (!reader.accept("INDEX")) refuse();
      return reindex(context, reader.name());
    case "DROP": {
      if (reader.accept("TABLE"))
        return `DROP TABLE ${writtenTable(context)}${reader.accept("CASCADE") ? " CASCADE" : ""}`;
      if (
        !reader.acceptOneOf("VIEW", "SEQUENCE", "INDEX", "FUNCTION", "PROCEDURE") &&
        !reader.accept("MATERIALIZED", "VIEW")
      )
        refuse();
      reader.name();
      return context.print(reader.from(start));
    }
    default:
      if (
        verb !== "COMMENT" &&
        !["SELECT", "INSERT", "UPDATE", "DELETE", "REFERENCES", "ALL"].includes(reader.peek().key)
      )
        refuse();
      skipRest(context);
      return context.print(reader.from(start));
  }
}

function reindex(context: Context, index: Name): string {
  return context.reader.accept("REBUILD")
    ? `REINDEX INDEX ${context.print(index)}`
    : context.refuse(index, "this form of ALTER INDEX");
}

function translateCreate(context: Context, start: number): string {
  const { reader } = context;
  const replacing = reader.accept("OR", "REPLACE") ? "OR REPLACE " : "";
  while (reader.acceptOneOf("FORCE", "NOFORCE", "EDITIONABLE", "NONEDITIONABLE", "BITMAP", "PUBLIC"));
  if (reader.accept("TABLE")) return createTable(context, false);
  if (reader.accept("GLOBAL", "TEMPORARY", "TABLE")) {
    context.note("ddl", reader.from(start), "differs", "a temporary table exists only in the session that creates it");
    return createTable(context, true);
  }
  if (reader.accept("SEQUENCE")) return `CREATE SEQUENCE ${context.print(reader.name())}${sequenceOptions(context)}`;
  if (reader.accept("UNIQUE", "INDEX")) return `CREATE UNIQUE INDEX ${createIndex(context)}`;
  if (reader.accept("INDEX")) return `CREATE INDEX ${createIndex(context)}`;
  const materialized = reader.accept("MATERIALIZED") ? "MATERIALIZED " : "";
  if (!reader.accept("VIEW")) reader.refuse(`CREATE ${reader.peek().key}`.trim(), start);
  const head = reader.position;
  reader.name();
  if (reader.sees("(")) reader.parenthesized(() => reader.commaSeparated(() => reader.identifier()));
  const name = context.print(reader.from(head));
  while (!reader.accept("AS")) reader.next();
  const { sql } = translateQuery(context, EMPTY_SCOPE, parseQuery(reader));
  return `CREATE ${replacing}${materialized}VIEW ${name} AS ${sql}${reader.sees("WITH", "CHECK") ? " WITH CHECK OPTION" : ""}`;
}

function createTable(context: Context, temporary: boolean): string {
  const { reader } = context;
  const table = writtenTable(context);
  const types = new Map<string, ValueType>();
  const elements = reader.sees("(")
    ? reader.parenthesized(() => reader.commaSeparated(() => translateElement(context, types)))
    : [];
  let keepsRows = !temporary;
  while (
    reader.peek().kind !== "end" &&
    !reader.sees(";") &&
    !(reader.sees("AS") && (seesQuery(reader, reader.position + 1) || seesQuery(reader, reader.position + 2)))
  ) {
    if (reader.sees("ORGANIZATION", "EXTERNAL")) reader.refuse("an external table");
    keepsRows ||= reader.sees("PRESERVE");
    reader.next();
  }
  const list = elements.length > 0 ? ` (\n  ${elements.filter(Boolean).join(",\n  ")}\n)` : "";
  const query = reader.accept("AS") ? ` AS ${translateQuery(context, EMPTY_SCOPE, parseQuery(reader)).sql}` : "";
  return `CREATE ${temporary ? "TEMPORARY " : ""}TABLE ${table}${list}${keepsRows ? "" : " ON COMMIT DELETE ROWS"}${query}`;
}

function createIndex(context: Context): string {
  const { reader } = context;
  // An index always lives in its table's schema.
  const name = context.print(tokenAt(reader.name().end - 1));
  reader.expect("ON");
  const table = writtenTable(context);
  const keys = reader.parenthesized(() =>
    reader.commaSeparated(() => {
      const key = parseValue(reader);
      const { sql } = translate(context, tableScope(key, new Map()), key);
      const direction = reader.acceptOneOf("ASC", "DESC");
      return (key.kind === "name" ? sql : `(${sql})`) + (direction ? ` ${direction}` : "");
    }),
  );
  return `${name} ON ${table} (${keys.join(", ")})`;
}

/** CACHE is left out: PostgreSQL's is per session, which would hand out other numbers. */
function sequenceOptions(context: Context): string {
  const { reader } = context;
  let options = "";
  while (reader.peek().kind !== "end" && !reader.sees(";")) {
    const option = ["START WITH", "INCREMENT BY", "MINVALUE", "MAXVALUE"].find((words) =>
      reader.accept(...words.split(" ")),
    );
    if (option) {
      const sign = reader.acceptOneOf("-", "+") ?? "";
      if (!/^\d+$/.test(reader.peek().text)) reader.fail("a whole number");
      const size = BigInt(reader.next().text);
      options += ` ${option} ${sign}${size > LARGEST_BIGINT ? LARGEST_BIGINT : size}`;
    } else if (reader.next().key === "CYCLE") {
      options += " CYCLE";
    }
  }
  return options;
}
