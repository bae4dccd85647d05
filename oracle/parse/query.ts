import { parseExpression, parseValue } from "./expression.ts";
import { parseTarget } from "./primary.ts";
import type { Reader } from "./reader.ts";
import type { Token } from "./tokens.ts";
import type {
  Clause,
  Expr,
  ForUpdate,
  FromItem,
  Into,
  OrderBy,
  Query,
  Select,
  SelectItem,
  Source,
  Span,
} from "./tree.ts";

const SET_OPERATORS = ["UNION", "MINUS", "INTERSECT", "EXCEPT"];
const JOIN_WORDS = ["NATURAL", "INNER", "CROSS", "LEFT", "RIGHT", "FULL", "OUTER"];
const NOT_AN_ALIAS = new Set([
  ...JOIN_WORDS,
  "JOIN",
  "USING",
  "EXCEPT",
  "FETCH",
  "OFFSET",
  "RETURN",
  "RETURNING",
  "LOOP",
]);
const TABLE_FEATURES = ["PIVOT", "UNPIVOT", "SAMPLE", "MATCH_RECOGNIZE"];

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
  const operands = [parseOperand(reader)];
  const operators: Span[] = [];
  for (let at = reader.position; reader.acceptOneOf(...SET_OPERATORS); at = reader.position) {
    reader.accept("ALL");
    operators.push(reader.from(at));
    operands.push(parseOperand(reader));
  }
  const earlyLock = parseForUpdate(reader);
  const orderBy = parseOrderBy(reader);
  const rowCounts = parseRowCounts(reader);
  const forUpdate = earlyLock ?? parseForUpdate(reader);
  return { kind: "query", commonTables, operands, operators, orderBy, rowCounts, forUpdate, ...reader.from(start) };
}

function parseCommonTable(reader: Reader): Query["commonTables"][number] {
  const name = reader.identifier();
  const columns = reader.sees("(") ? reader.parenthesized(() => reader.commaSeparated(() => reader.identifier())) : [];
  reader.expect("AS");
  const query = reader.parenthesized(() => parseQuery(reader));
  if (reader.sees("SEARCH") || reader.sees("CYCLE")) reader.refuse(`the ${reader.peek().key} clause`);
  return { name, columns, query };
}

function parseOperand(reader: Reader): Select | Query {
  return reader.sees("(") ? reader.parenthesized(() => parseQuery(reader)) : parseSelect(reader);
}

export function parseClause(reader: Reader, ...keys: string[]): Clause | undefined {
  const start = reader.position;
  return reader.accept(...keys) ? { condition: parseExpression(reader), ...reader.from(start) } : undefined;
}

export function parseInto(reader: Reader, allowsBulk = false): Into | undefined {
  const start = reader.position;
  if (reader.sees("BULK", "COLLECT") && !(allowsBulk && reader.inBlock)) reader.refuse("BULK COLLECT in this place");
  const bulk = reader.accept("BULK", "COLLECT");
  if (bulk && !reader.sees("INTO")) reader.fail("INTO");
  if (!reader.accept("INTO")) return undefined;
  return { bulk, targets: reader.commaSeparated(() => parseTarget(reader)), ...reader.from(start) };
}

function parseSelect(reader: Reader): Select {
  const start = reader.position;
  reader.expect("SELECT");
  const distinct =
    (reader.acceptOneOf("DISTINCT", "UNIQUE", "ALL") ?? "ALL") === "ALL" ? undefined : reader.from(start + 1);
  const items = reader.commaSeparated(() => parseSelectItem(reader));
  const into = parseInto(reader, true);
  const fromStart = reader.position;
  reader.expect("FROM");
  const from = { items: reader.commaSeparated(() => parseFromItem(reader)), ...reader.from(fromStart) };
  const where = parseClause(reader, "WHERE");
  const earlyStart = parseClause(reader, "START", "WITH");
  const noCycle = reader.sees("CONNECT", "BY", "NOCYCLE");
  const connect = parseClause(reader, "CONNECT", "BY", ...(noCycle ? ["NOCYCLE"] : []));
  const startWith = earlyStart ?? parseClause(reader, "START", "WITH");
  if (startWith && !connect) reader.fail("CONNECT BY");
  const earlyHaving = parseClause(reader, "HAVING");
  const groupStart = reader.position;
  const groupBy = reader.accept("GROUP", "BY")
    ? { items: parseGrouping(reader), ...reader.from(groupStart) }
    : undefined;
  const having = earlyHaving ?? parseClause(reader, "HAVING");
  if (reader.sees("MODEL")) reader.refuse("the MODEL clause");
  const connectBy = connect && { ...connect, noCycle };
  return {
    kind: "select",
    distinct,
    items,
    into,
    from,
    where,
    startWith,
    connectBy,
    groupBy,
    having,
    ...reader.from(start),
  };
}

function parseGrouping(reader: Reader): Expr[] {
  const parseItems = (): Expr[] =>
    reader
      .commaSeparated(() => {
        if (reader.accept("(", ")")) return [];
        return reader.accept("GROUPING", "SETS") ? reader.parenthesized(parseItems) : [parseValue(reader)];
      })
      .flat();
  return parseItems();
}

function parseSelectItem(reader: Reader): SelectItem {
  const start = reader.position;
  const value: Expr = reader.accept("*") ? { kind: "star", ...reader.from(start) } : parseExpression(reader);
  const named =
    value.kind !== "star" && (reader.accept("AS") || (reader.seesIdentifier() && !reader.sees("BULK", "COLLECT")));
  return { value, alias: named ? reader.identifier() : undefined, ...reader.from(start) };
}

function parseAlias(reader: Reader): Token | undefined {
  if (TABLE_FEATURES.includes(reader.peek().key) && reader.peek(1).key === "(") reader.refuse(reader.peek().key);
  if (reader.sees("AS", "OF") || reader.sees("VERSIONS", "BETWEEN")) reader.refuse("a flashback query");
  if (reader.sees("LOG", "ERRORS")) reader.refuse("LOG ERRORS");
  return reader.seesIdentifier() && !NOT_AN_ALIAS.has(reader.peek().key) ? reader.identifier() : undefined;
}

export function parseSource(reader: Reader): Source {
  const start = reader.position;
  if (["TABLE", "XMLTABLE", "JSON_TABLE"].some((word) => reader.sees(word, "(")))
    reader.refuse(`${reader.peek().key}() in FROM`);
  if (reader.sees("LATERAL", "(")) reader.next();
  if (reader.sees("(")) {
    const query = reader.parenthesized(() => parseQuery(reader));
    return { kind: "source", query, alias: parseAlias(reader), ...reader.from(start) };
  }
  const table = reader.name();
  const partitioned = reader.peek(1).key === "(" && reader.acceptOneOf("PARTITION", "SUBPARTITION");
  const partition = partitioned ? reader.parenthesized(() => reader.name()) : undefined;
  return { kind: "source", table, partition, alias: parseAlias(reader), ...reader.from(start) };
}

function parseJoinOperand(reader: Reader): FromItem {
  const start = reader.position;
  const doubled = reader.sees("(", "(") && reader.at(reader.afterGroup(start + 1)).key === ")";
  if (!reader.sees("(") || doubled || seesQuery(reader, start + 1)) return parseSource(reader);
  const inner = reader.parenthesized(() => parseFromItem(reader));
  if (inner.kind === "source") reader.refuse("a table name in parentheses", start);
  return { kind: "join", operands: [inner], conditions: [], ...reader.from(start) };
}

function parseFromItem(reader: Reader): FromItem {
  const first = parseJoinOperand(reader);
  const operands = [first];
  const conditions: Expr[] = [];
  while (reader.sees("JOIN") || JOIN_WORDS.includes(reader.peek().key)) {
    const words: string[] = [];
    while (JOIN_WORDS.includes(reader.peek().key)) words.push(reader.next().key);
    reader.expect("JOIN");
    operands.push(parseJoinOperand(reader));
    if (words.includes("CROSS") || words.includes("NATURAL")) continue;
    if (reader.accept("USING")) reader.parenthesized(() => reader.commaSeparated(() => reader.identifier()));
    else conditions.push((parseClause(reader, "ON") ?? reader.fail("ON")).condition);
  }
  return operands.length === 1 ? first : { kind: "join", operands, conditions, ...reader.from(first.start) };
}

export function parseOrderBy(reader: Reader): OrderBy | undefined {
  const start = reader.position;
  if (!reader.accept("ORDER")) return undefined;
  const siblings = reader.accept("SIBLINGS");
  reader.expect("BY");
  const items = reader.commaSeparated(() => {
    const value = parseValue(reader);
    reader.acceptOneOf("ASC", "DESC");
    if (reader.accept("NULLS") && !reader.acceptOneOf("FIRST", "LAST")) reader.fail("FIRST or LAST");
    return { value, ...reader.from(value.start) };
  });
  return { siblings, items, ...reader.from(start) };
}

function parseRowCounts(reader: Reader): Expr[] {
  const counts: Expr[] = [];
  const expectRows = (): string => reader.acceptOneOf("ROW", "ROWS") ?? reader.fail("ROWS");
  if (reader.accept("OFFSET")) {
    counts.push(parseValue(reader));
    expectRows();
  }
  if (reader.accept("FETCH", "FIRST") || reader.accept("FETCH", "NEXT")) {
    if (!reader.sees("ROW") && !reader.sees("ROWS")) counts.push(parseValue(reader));
    if (reader.sees("PERCENT")) reader.refuse("FETCH FIRST with PERCENT");
    expectRows();
    if (!reader.accept("WITH", "TIES")) reader.expect("ONLY");
  }
  return counts;
}

function parseForUpdate(reader: Reader): ForUpdate | undefined {
  const start = reader.position;
  if (!reader.accept("FOR", "UPDATE")) return undefined;
  const columns = reader.accept("OF") ? reader.commaSeparated(() => reader.name()) : [];
  if (reader.accept("WAIT")) {
    if (reader.peek().kind !== "number") reader.fail("a number of seconds");
    const seconds = Number.parseInt(reader.next().text);
    return { columns, ...(seconds ? { waiting: "", seconds } : { waiting: " NOWAIT" }), ...reader.from(start) };
  }
  const waiting = reader.accept("NOWAIT") ? " NOWAIT" : reader.accept("SKIP", "LOCKED") ? " SKIP LOCKED" : "";
  return { columns, waiting, ...reader.from(start) };
}
