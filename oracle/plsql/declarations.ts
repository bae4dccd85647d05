import { parseDataType } from "../parse/data-type.ts";
import { parseExpression } from "../parse/expression.ts";
import { parseQuery } from "../parse/query.ts";
import { dotted, folded, lastPart, qualifierOf } from "../parse/walk.ts";
import { translateDataType } from "../rewrite/data-type.ts";
import { translateQuery, type Column } from "../rewrite/query.ts";
import { identifierText, type Edit } from "../rewrite/source-text.ts";
import { convertTo, type ValueType } from "../rewrite/value.ts";
import { innerFrame, scopeOf, valueOf, type DeclaredType, type Frame } from "./program.ts";

export interface Declarations {
  readonly edits: Edit[];
  /** Statements that must run before the block's own. */
  readonly setup: string[];
}

/** PL/pgSQL has no arrays of a %TYPE. */
const ELEMENT_TYPES: Partial<Record<ValueType, string>> = {
  integer: "bigint",
  number: "numeric",
  float: "numeric",
  text: "text",
  char: "bpchar",
  date: "timestamp",
  day: "timestamp",
  raw: "bytea",
};

export function fieldsOf(columns: readonly Column[]): Map<string, ValueType> {
  return new Map(columns.flatMap(({ name, type }) => (name === undefined ? [] : [[name, type] as const])));
}

function parseType(frame: Frame): DeclaredType {
  const { context } = frame.program;
  const { reader } = context;
  const start = reader.position;
  const name = reader.name();
  const variable = frame.variables.get(dotted(name));
  if (reader.accept("%", "ROWTYPE")) {
    if (variable) return { sql: "record", type: "struct", fields: variable.fields };
    return {
      sql: context.print(reader.from(start)),
      type: "struct",
      fields: context.options.schema?.get(lastPart(name))?.columns,
    };
  }
  if (reader.accept("%", "TYPE")) {
    const column = context.options.schema?.get(qualifierOf(name) ?? "")?.columns.get(lastPart(name));
    return { ...variable, sql: context.print(reader.from(start)), type: variable?.type ?? column ?? "unknown" };
  }
  const declared = frame.types.get(dotted(name));
  if (declared) return declared;
  reader.position = start;
  const type = parseDataType(reader);
  const { sql, kind } = translateDataType(context, type);
  return { sql, type: type.name === "BOOLEAN" ? "boolean" : sql === "refcursor" ? "cursor" : kind };
}

/** A NULL of a type, which may be given by a column. */
function nullOf({ sql }: DeclaredType): string {
  const [, table, column] = /^(.*)\.([^.]+?)\s*%\s*TYPE$/i.exec(sql) ?? [];
  return table ? `(NULL::${table}).${column}` : `NULL::${sql.replace(/\s*%\s*ROWTYPE$/i, "")}`;
}

function parseInitialValue(frame: Frame, type: ValueType): string | undefined {
  const { reader } = frame.program.context;
  return reader.acceptOneOf(":=", "DEFAULT") && convertTo(valueOf(frame, parseExpression(reader)), type).sql;
}

function parseRecord(frame: Frame): DeclaredType {
  const { reader } = frame.program.context;
  const fields = new Map<string, ValueType>();
  const shape = reader.parenthesized(() =>
    reader.commaSeparated(() => {
      const name = reader.identifier();
      const type = parseType(frame);
      if (type.shape || type.isArray) reader.refuse("a record or collection inside a record");
      reader.accept("NOT", "NULL");
      const initial = parseInitialValue(frame, type.type);
      fields.set(folded(name), type.type);
      return `${initial ? `COALESCE(${initial}, ${nullOf(type)})` : nullOf(type)} AS ${identifierText(name)}`;
    }),
  );
  return { sql: "record", type: "struct", fields, shaped: true, shape: shape.join(", ") };
}

function parseCollection(frame: Frame): DeclaredType {
  const { context } = frame.program;
  const { reader } = context;
  const start = reader.position;
  const element = parseType(frame);
  reader.accept("NOT", "NULL");
  if (reader.accept("INDEX", "BY") && parseType(frame).type !== "integer")
    reader.refuse("a collection that is not indexed by integers", start);
  if (element.type === "struct" || element.isArray) reader.refuse("a collection of records or collections", start);
  const sql = element.sql.includes("%") ? ELEMENT_TYPES[element.type] : element.sql;
  if (!sql) reader.refuse("a collection of a %TYPE that no schema gives", start);
  context.note(
    "block",
    reader.from(start),
    "differs",
    "a collection becomes an array, so an element that was never set reads as NULL and gaps are counted",
  );
  return { sql: `${sql}[]`, type: element.type, isArray: true };
}

function parseTypeDefinition(frame: Frame): DeclaredType {
  const { reader } = frame.program.context;
  if (reader.accept("RECORD")) return parseRecord(frame);
  if (reader.accept("TABLE", "OF")) return parseCollection(frame);
  if (!reader.accept("REF", "CURSOR")) return reader.sees("VARRAY") ? reader.refuse("VARRAY") : parseType(frame);
  if (reader.accept("RETURN")) parseType(frame);
  return { sql: "refcursor", type: "cursor" };
}

function translateCursor(frame: Frame, setup: string[]): string {
  const { context } = frame.program;
  const { reader } = context;
  const name = reader.identifier();
  const inner = innerFrame(frame);
  const parseParameter = (): string => {
    const parameter = reader.identifier();
    reader.accept("IN");
    const { sql, type } = parseType(frame);
    if (reader.sees(":=") || reader.sees("DEFAULT")) reader.refuse("a default for a cursor's parameter");
    inner.variables.set(folded(parameter), { type });
    return `${identifierText(parameter)} ${sql === "char" ? "bpchar" : sql}`;
  };
  const parameters = reader.sees("(")
    ? ` (${reader.parenthesized(() => reader.commaSeparated(parseParameter)).join(", ")})`
    : "";
  if (reader.accept("RETURN")) parseType(frame);
  reader.expect("IS");
  const query = parseQuery(reader);
  const { sql, columns } = translateQuery(context, scopeOf(inner), query, { delivered: true });
  frame.variables.set(folded(name), { type: "cursor", fields: fieldsOf(columns) });
  // Otherwise the cursor is known by its own name, which an earlier run may have left open.
  setup.push(`${identifierText(name)} := NULL;`);
  return `${identifierText(name)} CURSOR${parameters} FOR${context.breakBefore(query)}${sql};`;
}

function parsePragma(frame: Frame): void {
  const { reader } = frame.program.context;
  if (!reader.accept("EXCEPTION_INIT")) reader.refuse(`PRAGMA ${reader.peek().key}`);
  reader.parenthesized(() => {
    const name = folded(reader.identifier());
    reader.expect(",");
    reader.accept("-");
    if (!/^\d{1,5}$/.test(reader.peek().text)) reader.fail("an error number");
    const number = Number(reader.next().text);
    frame.exceptions.set(name, number === 100 ? 1403 : number);
  });
}

/** One declaration; empty for those that PL/pgSQL has no need of. */
function translateDeclaration(frame: Frame, setup: string[]): string {
  const { reader } = frame.program.context;
  if (reader.sees("PROCEDURE") || reader.sees("FUNCTION")) reader.refuse("a routine declared inside a block");
  if (reader.accept("CURSOR")) return translateCursor(frame, setup);
  if (reader.accept("PRAGMA")) {
    parsePragma(frame);
    return "";
  }
  const definesType = reader.peek(2).key === "IS" && reader.acceptOneOf("TYPE", "SUBTYPE");
  const name = reader.identifier();
  if (definesType) {
    reader.expect("IS");
    frame.types.set(folded(name), parseTypeDefinition(frame));
    return "";
  }
  if (reader.accept("EXCEPTION")) {
    frame.exceptions.set(folded(name), undefined);
    return "";
  }
  const constant = reader.accept("CONSTANT") ? " CONSTANT" : "";
  const type = parseType(frame);
  const required = reader.accept("NOT", "NULL") ? " NOT NULL" : "";
  const initial = parseInitialValue(frame, type.isArray ? "unknown" : type.type);
  frame.variables.set(folded(name), type);
  if (type.shape && !initial) setup.push(`SELECT ${type.shape} INTO ${identifierText(name)};`);
  return `${identifierText(name)}${constant} ${type.sql}${required}${initial ? ` := ${initial}` : ""};`;
}

/** Everything between DECLARE and BEGIN. */
export function translateDeclarations(frame: Frame): Declarations {
  const { reader } = frame.program.context;
  const declarations: Declarations = { edits: [], setup: [] };
  while (!reader.sees("BEGIN")) {
    const start = reader.position;
    const sql = translateDeclaration(frame, declarations.setup);
    reader.expect(";");
    declarations.edits.push([reader.from(start), sql]);
  }
  return declarations;
}
