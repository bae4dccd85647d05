import { parseBlock } from "./block.ts";
import { parseControl } from "./control.ts";
import { parseDataStatement } from "./data-statement.ts";
import type { Definition } from "./ddl-tree.ts";
import { parseDefinition } from "./definition.ts";
import type { Block } from "./plsql-tree.ts";
import { parsePrimary } from "./primary.ts";
import { parseInto } from "./query.ts";
import { Reader, type SourceText } from "./reader.ts";
import type { Dialect } from "./scanner.ts";
import type { CallStatement, ControlStatement, DataStatement } from "./tree.ts";

export type Statement =
  | { readonly group: "data"; readonly tree: DataStatement }
  | { readonly group: "call"; readonly tree: CallStatement }
  | { readonly group: "block"; readonly tree: Block }
  | { readonly group: "control"; readonly tree: ControlStatement }
  | { readonly group: "definition"; readonly tree: Definition };

export interface Parsed {
  readonly source: SourceText;
  readonly statement: Statement;
}

const OTHER_STATEMENTS = ["AUDIT", "NOAUDIT", "EXPLAIN", "FLASHBACK", "PURGE", "ASSOCIATE", "DISASSOCIATE"];

function parseCallStatement(reader: Reader, start: number): CallStatement {
  const call = parsePrimary(reader);
  if (call.kind !== "call" && call.kind !== "name") reader.refuse("CALL of anything but a routine", call.start);
  return { kind: "call-statement", call, into: parseInto(reader), ...reader.from(start) };
}

function parseStatement(reader: Reader): Statement {
  if (reader.seesOneOf("BEGIN", "DECLARE", "<<")) {
    reader.inPlsql = true;
    return { group: "block", tree: parseBlock(reader) };
  }
  if (reader.accept("CALL")) return { group: "call", tree: parseCallStatement(reader, 0) };
  const data = parseDataStatement(reader);
  if (data) return { group: "data", tree: data };
  const control = parseControl(reader);
  if (control) return { group: "control", tree: control };
  const definition = parseDefinition(reader);
  if (definition) return { group: "definition", tree: definition };
  return reader.seesOneOf(...OTHER_STATEMENTS) ? reader.refuse(reader.peek().key) : reader.fail("an SQL statement");
}

/** Reads one statement or block. Throws a `Refusal` for text that is neither. */
export function parse(text: string, dialect: Dialect = "oracle"): Parsed {
  const reader = new Reader(text, dialect);
  const statement = parseStatement(reader);
  reader.accept(";");
  if (reader.peek().kind !== "end") reader.fail("the end of the statement");
  return { source: reader, statement };
}
