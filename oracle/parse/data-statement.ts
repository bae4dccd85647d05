import { parseExpression, parseValue } from "./expression.ts";
import { parsePrimary } from "./primary.ts";
import { parseClause, parseInto, parseQuery, parseSource, seesQuery } from "./query.ts";
import type { Reader } from "./reader.ts";
import type {
  Assignment,
  Change,
  DataStatement,
  Insert,
  Insertion,
  Merge,
  MultiInsert,
  Name,
  Returning,
  Source,
} from "./tree.ts";

/** A query, INSERT, UPDATE, DELETE or MERGE; undefined where something else comes next. */
export function parseDataStatement(reader: Reader): DataStatement | undefined {
  const start = reader.position;
  if (["SELECT", "WITH", "("].includes(reader.peek().key)) return parseQuery(reader);
  if (reader.accept("MERGE", "INTO")) return parseMerge(reader, start);
  if (reader.accept("UPDATE")) return parseChange(reader, "update", start);
  if (reader.accept("DELETE")) return parseChange(reader, "delete", start);
  if (!reader.accept("INSERT")) return undefined;
  if (!reader.sees("INTO")) return parseMultiInsert(reader, start);
  const insert = parseInsertInto(reader);
  const query = insert.values ? undefined : parseQuery(reader);
  return { ...insert, query, returning: parseReturning(reader), ...reader.from(start) };
}

function parseTargetTable(reader: Reader): Source {
  if (reader.sees("(")) reader.refuse("a change through a subquery");
  return parseSource(reader);
}

function parseColumns(reader: Reader): Name[] {
  return reader.parenthesized(() => reader.commaSeparated(() => reader.name()));
}

function parseInsertion(reader: Reader): Insertion {
  const start = reader.position;
  const listed = reader.sees("(") && !reader.sees("(", "(") && !seesQuery(reader, start + 1);
  const columns = listed ? parseColumns(reader) : [];
  return { columns, values: reader.accept("VALUES") ? parsePrimary(reader) : undefined, ...reader.from(start) };
}

function parseInsertInto(reader: Reader): Insert {
  const start = reader.position;
  reader.expect("INTO");
  const target = parseTargetTable(reader);
  return { kind: "insert", target, ...parseInsertion(reader), start };
}

function parseMultiInsert(reader: Reader, start: number): MultiInsert {
  const firstOnly = reader.acceptOneOf("ALL", "FIRST") === "FIRST";
  const branches: MultiInsert["branches"][number][] = [];
  do {
    const when = parseClause(reader, "WHEN")?.condition;
    if (when) reader.expect("THEN");
    else reader.accept("ELSE");
    const inserts = [parseInsertInto(reader)];
    while (reader.sees("INTO")) inserts.push(parseInsertInto(reader));
    branches.push({ when, inserts });
  } while (reader.sees("WHEN") || reader.sees("ELSE"));
  return { kind: "multi-insert", firstOnly, branches, query: parseQuery(reader), ...reader.from(start) };
}

function parseReturning(reader: Reader): Returning | undefined {
  const start = reader.position;
  if (reader.sees("LOG", "ERRORS")) reader.refuse("LOG ERRORS");
  if (!reader.acceptOneOf("RETURN", "RETURNING")) return undefined;
  const values = reader.commaSeparated(() => parseValue(reader));
  return { values, into: parseInto(reader) ?? reader.fail("INTO"), ...reader.from(start) };
}

function parseAssignments(reader: Reader): Assignment[] {
  reader.expect("SET");
  if (reader.sees("ROW", "=")) reader.refuse("SET ROW");
  return reader.commaSeparated(() => {
    const start = reader.position;
    const columns = reader.sees("(") ? parseColumns(reader) : [reader.name()];
    reader.expect("=");
    return { columns, value: parseValue(reader), ...reader.from(start) };
  });
}

function parseChange(reader: Reader, kind: Change["kind"], start: number): Change {
  if (kind === "delete") reader.accept("FROM");
  const target = parseTargetTable(reader);
  const assignments = kind === "update" ? parseAssignments(reader) : [];
  const where = parseClause(reader, "WHERE");
  return { kind, target, assignments, where, returning: parseReturning(reader), ...reader.from(start) };
}

function parseMerge(reader: Reader, start: number): Merge {
  const target = parseTargetTable(reader);
  reader.expect("USING");
  const using = parseSource(reader);
  reader.expect("ON");
  const on = parseExpression(reader);
  let matched: Merge["matched"];
  let notMatched: Merge["notMatched"];
  do {
    const at = reader.position;
    if (!matched && reader.accept("WHEN", "MATCHED", "THEN", "UPDATE")) {
      const assignments = parseAssignments(reader);
      const where = parseClause(reader, "WHERE");
      matched = { assignments, where, deleteWhere: parseClause(reader, "DELETE", "WHERE"), ...reader.from(at) };
    } else {
      reader.expect("WHEN", "NOT", "MATCHED", "THEN", "INSERT");
      const insertion = parseInsertion(reader);
      if (!insertion.values) reader.fail("VALUES");
      notMatched = { insertion, where: parseClause(reader, "WHERE"), ...reader.from(at) };
    }
  } while (reader.sees("WHEN") && !(matched && notMatched));
  return { kind: "merge", target, using, on, matched, notMatched, ...reader.from(start) };
}
