import { parseExpression, parseValue } from "./expression.ts";
import { parseFromItem } from "./from.ts";
import { parseTarget } from "./primary.ts";
import type { Reader } from "./reader.ts";
import type {
  Clause,
  CommonTable,
  Expr,
  ForUpdate,
  Into,
  OrderBy,
  OrderItem,
  Paging,
  Query,
  Select,
  SelectItem,
  SetOperator,
} from "./tree.ts";

const SET_OPERATORS = ["UNION", "MINUS", "INTERSECT", "EXCEPT"] as const;

/** Whether a query begins at `position`, perhaps with a parenthesised operand. */
export function seesQuery(reader: Reader, position: number): boolean {
  let first = position;
  while (reader.at(first).key === "(") first++;
  if (!["SELECT", "WITH"].includes(reader.at(first).key)) return false;
  return first === position || [...SET_OPERATORS, "ORDER"].includes(reader.at(reader.afterGroup(position)).key);
}

export function parseQuery(reader: Reader): Query {
  const start = reader.position;
  const commonTables = reader.accept("WITH") ? reader.commaSeparated(() => parseCommonTable(reader)) : [];
  const operands: [Select | Query, ...(Select | Query)[]] = [parseOperand(reader)];
  const operators: SetOperator[] = [];
  for (;;) {
    const at = reader.position;
    const operator = reader.acceptOneOf(...SET_OPERATORS);
    if (!operator) break;
    operators.push({ operator, all: reader.accept("ALL"), ...reader.from(at) });
    operands.push(parseOperand(reader));
  }
  const earlyLock = parseForUpdate(reader);
  const orderBy = parseOrderBy(reader);
  const paging = parsePaging(reader);
  const forUpdate = earlyLock ?? parseForUpdate(reader);
  return { kind: "query", commonTables, operands, operators, orderBy, paging, forUpdate, ...reader.from(start) };
}

function parseCommonTable(reader: Reader): CommonTable {
  if (reader.seesOneOf("FUNCTION", "PROCEDURE") && reader.peek(1).kind === "word" && reader.peek(1).key !== "AS") {
    reader.refuse("a routine declared in WITH");
  }
  if (reader.isPostgres) reader.accept("RECURSIVE");
  const name = reader.identifier();
  const columns = reader.sees("(") ? reader.list(() => reader.identifier()) : [];
  reader.expect("AS");
  const query = reader.parenthesized(() => parseQuery(reader));
  if (reader.seesOneOf("SEARCH", "CYCLE")) reader.refuse(`the ${reader.peek().key} clause`);
  return { name, columns, query };
}

function parseOperand(reader: Reader): Select | Query {
  return reader.sees("(") ? reader.parenthesized(() => parseQuery(reader)) : parseSelect(reader);
}

export function parseClause(reader: Reader, ...keys: string[]): Clause | undefined {
  const start = reader.position;
  return reader.accept(...keys) ? { condition: parseExpression(reader), ...reader.from(start) } : undefined;
}

export function parseInto(reader: Reader): Into | undefined {
  const start = reader.position;
  const bulk = reader.inPlsql && reader.accept("BULK", "COLLECT");
  if (bulk) reader.expect("INTO");
  else if (!reader.accept("INTO")) return undefined;
  return { bulk, targets: reader.commaSeparated(() => parseTarget(reader)), ...reader.from(start) };
}

function parseFrom(reader: Reader): Select["from"] {
  const start = reader.position;
  if (reader.isPostgres && !reader.sees("FROM")) return { items: [], ...reader.from(start) };
  reader.expect("FROM");
  return { items: reader.commaSeparated(() => parseFromItem(reader)), ...reader.from(start) };
}

function parseHierarchy(reader: Reader): Pick<Select, "startWith" | "connectBy"> {
  const earlyStart = parseClause(reader, "START", "WITH");
  const noCycle = reader.sees("CONNECT", "BY", "NOCYCLE");
  const connect = parseClause(reader, "CONNECT", "BY", ...(noCycle ? ["NOCYCLE"] : []));
  const startWith = earlyStart ?? parseClause(reader, "START", "WITH");
  if (startWith && !connect) reader.fail("CONNECT BY");
  return { startWith, connectBy: connect && { ...connect, noCycle } };
}

function parseGrouping(reader: Reader): Pick<Select, "groupBy" | "having"> {
  const earlyHaving = parseClause(reader, "HAVING");
  const start = reader.position;
  const groupBy = reader.accept("GROUP", "BY")
    ? { items: reader.commaSeparated(() => parseGroupingKey(reader)), ...reader.from(start) }
    : undefined;
  return { groupBy, having: earlyHaving ?? parseClause(reader, "HAVING") };
}

function parseGroupingKey(reader: Reader): Expr {
  const start = reader.position;
  if (reader.accept("(", ")")) return { kind: "grouping-sets", items: [], ...reader.from(start) };
  if (!reader.acceptOneOf("GROUPING SETS") && !(reader.peek(1).key === "(" && reader.acceptOneOf("ROLLUP", "CUBE"))) {
    return parseValue(reader);
  }
  return { kind: "grouping-sets", items: reader.list(() => parseGroupingKey(reader)), ...reader.from(start) };
}

function parseSelect(reader: Reader): Select {
  const start = reader.position;
  reader.expect("SELECT");
  const quantifier = reader.acceptOneOf("DISTINCT", "UNIQUE", "ALL") ?? "ALL";
  const distinct = quantifier === "ALL" ? undefined : reader.from(start + 1);
  const items = reader.commaSeparated(() => parseSelectItem(reader));
  const into = parseInto(reader);
  const from = parseFrom(reader);
  const where = parseClause(reader, "WHERE");
  const hierarchy = parseHierarchy(reader);
  const grouping = parseGrouping(reader);
  if (reader.seesOneOf("MODEL", "WINDOW")) reader.refuse(`the ${reader.peek().key} clause`);
  return { kind: "select", distinct, items, into, from, where, ...hierarchy, ...grouping, ...reader.from(start) };
}

function parseSelectItem(reader: Reader): SelectItem {
  const start = reader.position;
  const value: Expr = reader.accept("*") ? { kind: "star", ...reader.from(start) } : parseExpression(reader);
  const isClause = reader.sees("BULK", "COLLECT") || (reader.isPostgres && reader.seesOneOf("LIMIT", "EXCEPT"));
  const named = value.kind !== "star" && (reader.accept("AS") || (reader.seesIdentifier() && !isClause));
  return { value, alias: named ? reader.identifier() : undefined, ...reader.from(start) };
}

export function parseOrderItem(reader: Reader): OrderItem {
  const value = parseValue(reader);
  const descending = reader.acceptOneOf("ASC", "DESC") === "DESC";
  const nullsFirst = reader.accept("NULLS") ? reader.expectOneOf("FIRST", "LAST") === "FIRST" : descending;
  return { value, descending, nullsFirst, ...reader.from(value.start) };
}

export function parseOrderBy(reader: Reader): OrderBy | undefined {
  const start = reader.position;
  if (!reader.accept("ORDER")) return undefined;
  const siblings = reader.accept("SIBLINGS");
  reader.expect("BY");
  return { siblings, items: reader.commaSeparated(() => parseOrderItem(reader)), ...reader.from(start) };
}

function parsePaging(reader: Reader): Paging | undefined {
  const start = reader.position;
  if (reader.isPostgres && reader.accept("LIMIT") && !reader.accept("ALL")) parseValue(reader);
  const offset = reader.accept("OFFSET") ? parseValue(reader) : undefined;
  if (offset) reader.expectOneOf("ROW", "ROWS");
  const fetches = reader.acceptOneOf("FETCH FIRST", "FETCH NEXT") !== undefined;
  if (!fetches) return offset && { offset, fetches, percent: false, withTies: false, ...reader.from(start) };
  const count = reader.seesOneOf("ROW", "ROWS") ? undefined : parseValue(reader);
  const percent = reader.accept("PERCENT");
  reader.expectOneOf("ROW", "ROWS");
  const withTies = reader.expectOneOf("ONLY", "WITH TIES") === "WITH TIES";
  return { offset, fetches, count, percent, withTies, ...reader.from(start) };
}

function parseForUpdate(reader: Reader): ForUpdate | undefined {
  const start = reader.position;
  if (!reader.accept("FOR", "UPDATE") && !(reader.isPostgres && reader.acceptOneOf("FOR NO KEY UPDATE"))) {
    return undefined;
  }
  const columns = reader.accept("OF") ? reader.commaSeparated(() => reader.name()) : [];
  const seconds = reader.accept("WAIT") ? Number(reader.wholeNumber()) : undefined;
  const waiting = seconds === 0 ? "NOWAIT" : reader.acceptOneOf("NOWAIT", "SKIP LOCKED");
  return { columns, waiting, seconds: seconds || undefined, ...reader.from(start) };
}
