import { Refusal } from "../constructs.ts";
import { parseDataType } from "../parse/data-type.ts";
import { Reader } from "../parse/reader.ts";
import { folded, lastPart } from "../parse/walk.ts";
import { Context } from "../rewrite/context.ts";
import { postgresKind } from "../rewrite/data-type.ts";
import type { ColumnKind, Table } from "../schema.ts";
import { seesConstraint } from "./table.ts";

function skipElement(reader: Reader): void {
  while (reader.peek().kind !== "end" && !reader.sees(",") && !reader.sees(")")) reader.skip();
}

function readElement(context: Context, columns: Map<string, ColumnKind>): void {
  const { reader } = context;
  if (!seesConstraint(reader) && !reader.sees("EXCLUDE")) {
    const name = folded(reader.identifier());
    const kind = postgresKind(context, parseDataType(reader));
    columns.set(name, reader.sees("[") ? "unknown" : kind);
  }
  skipElement(reader);
}

/** The table as a statement leaves it; undefined where that cannot be told. */
function readTable(context: Context, before: Table | undefined, creates: boolean): Table | undefined {
  const { reader } = context;
  const hasPrimaryKey = reader.tokens.some((token, at) => token.key === "PRIMARY" && reader.at(at + 1).key === "KEY");
  const columns = new Map(creates ? [] : before?.columns);
  if (creates) {
    reader.parenthesized(() => reader.commaSeparated(() => readElement(context, columns)));
    return reader.sees("INHERITS") ? undefined : { columns, hasPrimaryKey };
  }
  if (!before || reader.tokens.some(({ key }) => ["TYPE", "RENAME", "DROP"].includes(key))) return undefined;
  reader.commaSeparated(() => {
    if (!reader.accept("ADD")) return skipElement(reader);
    reader.accept("COLUMN");
    reader.accept("IF", "NOT", "EXISTS");
    return readElement(context, columns);
  });
  return { columns, hasPrimaryKey: hasPrimaryKey || before.hasPrimaryKey };
}

/** Learns from one PostgreSQL statement. A table that it cannot follow is forgotten, which is always safe. */
export function learnFrom(statement: string, tables: Map<string, Table>): void {
  let name: string | undefined;
  try {
    const reader = new Reader(statement);
    const verb = reader.acceptOneOf("CREATE", "ALTER", "DROP");
    while (reader.acceptOneOf("GLOBAL", "LOCAL", "TEMPORARY", "TEMP", "UNLOGGED"));
    if (!verb || !reader.accept("TABLE")) return;
    while (reader.acceptOneOf("IF", "NOT", "EXISTS", "ONLY"));
    name = lastPart(reader.name());
    const before = tables.get(name);
    const table = verb === "DROP" ? undefined : readTable(new Context(reader, {}), before, verb === "CREATE");
    // Two schemas may each have a table of this name.
    if (table && !(verb === "CREATE" && before)) tables.set(name, table);
    else tables.delete(name);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (name !== undefined) tables.delete(name);
  }
}
