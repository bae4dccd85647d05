import { typeNamed } from "../catalog/types.ts";
import { orRefused } from "../compile.ts";
import type { Compiled, Refused } from "../contract.ts";
import type { ColumnDefinition, Constraint } from "../syntax/ddl-tree.ts";
import { Reader } from "../syntax/reader.ts";
import { endOf } from "../syntax/scanner.ts";
import { parse, type Parsed } from "../syntax/statement.ts";
import { elementsOf } from "./identity-holders.ts";
import { refusalIn } from "./ledger.ts";
import type { DatabaseFinding, ScriptStatement } from "./model.ts";

interface Cut {
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
  readonly outcome: string;
  /** All that worked on Oracle still does. */
  readonly onlyDiffers?: boolean;
}

/** Without a size, these hold whatever they could with one. */
const UNSIZED_TYPES = ["VARCHAR2", "NVARCHAR2", "VARCHAR", "NUMBER", "RAW"];
const NO_SIZE = "the column has no size, and takes values of any length";
const MOST_CUTS = 50;
const AFTER_VALUE = [",", ")", "NOT", "NULL", "CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "REFERENCES", "ENABLE", ""];

/** Where a column's type or default ends. */
function endOfValue(reader: Reader, start: number, stops: readonly string[]): number {
  reader.position = start;
  do reader.skip();
  while (!reader.atEnd && !(reader.peek().key !== "" && reader.seesOneOf(...stops)));
  return reader.position;
}

/** The check, default or type that holds the token at `fault`. */
function cutAround(reader: Reader, fault: number, { message }: Refused): Cut | undefined {
  if (message.startsWith("the type ")) {
    const end = endOfValue(reader, fault, [...AFTER_VALUE, "DEFAULT"]);
    return { start: fault, end, replacement: "CLOB", outcome: "the column holds text" };
  }
  const open = reader.tokens.slice(0, fault + 1).findLastIndex(({ key }) => key === "(");
  if (UNSIZED_TYPES.includes(reader.at(open - 1).key) && fault < reader.afterGroup(open))
    return { start: open, end: reader.afterGroup(open), replacement: "", outcome: NO_SIZE, onlyDiffers: true };
  for (let start = fault; start > 0; start--) {
    const { key } = reader.at(start);
    if (key === "CHECK" && fault < reader.afterGroup(start + 1)) {
      const end = reader.afterGroup(start + 1);
      return { start, end, replacement: "CHECK (1 = 1) DISABLE", outcome: "the check is left out" };
    }
    const end =
      key === "DEFAULT" ? endOfValue(reader, start + (reader.at(start + 1).key === "ON" ? 3 : 1), AFTER_VALUE) : 0;
    if (fault < end) return { start, end, replacement: "", outcome: "the column has no default" };
  }
  return undefined;
}

/** The text without what was refused, on the same lines. */
function withoutRefused(text: string, refused: Refused): (Cut & { text: string }) | undefined {
  const result = orRefused(() => {
    const reader = new Reader(text);
    const fault = reader.tokens.findLastIndex(({ offset }) => offset <= refused.offset);
    const cut = cutAround(reader, fault, refused);
    if (!cut) return undefined;
    const from = reader.at(cut.start).offset;
    const to = endOf(reader.at(cut.end - 1));
    const breaks = text.slice(from, to).replace(/[^\n]/g, "");
    return { ...cut, text: `${text.slice(0, from)}${cut.replacement}${breaks}${text.slice(to)}` };
  });
  return result && "ok" in result ? undefined : result;
}

function mayBeRefused({ statement }: Parsed): boolean {
  const isCheck = ({ rule }: Constraint): boolean => rule.kind === "check";
  const isDoubtful = ({ type, initial, constraints }: ColumnDefinition): boolean =>
    (type !== undefined && typeNamed(type, "oracle").family === "unknown") ||
    !["number", "string", "null", undefined].includes(initial?.kind) ||
    constraints.some(isCheck);
  const elements = statement.group === "definition" ? elementsOf(statement.tree) : [];
  return elements.some((element) => (element.kind === "column" ? isDoubtful(element) : isCheck(element)));
}

export interface Salvaged {
  readonly text: string;
  /** Undefined where nothing of it can be kept. The last loss then says why. */
  readonly parsed: Parsed | undefined;
  readonly losses: readonly DatabaseFinding[];
}

/** Reads a table's statement. A check, a default or a type that `attempt` refuses does not cost the table. */
export function salvage(statement: ScriptStatement, attempt: (parsed: Parsed) => Compiled | Refused): Salvaged {
  const losses: DatabaseFinding[] = [];
  let { text } = statement;
  for (;;) {
    const parsed = orRefused(() => parse(text));
    if (!("ok" in parsed) && !mayBeRefused(parsed)) return { text, parsed, losses };
    const result = "ok" in parsed ? parsed : attempt(parsed);
    if (result.ok) return { text, parsed: "ok" in parsed ? undefined : parsed, losses };
    const loss = refusalIn({ ...statement, text }, result);
    const rest = losses.length < MOST_CUTS ? withoutRefused(text, result) : undefined;
    if (!rest || rest.text === text) return { text, parsed: undefined, losses: [loss] };
    const message = `${loss.message}, so ${rest.outcome}`;
    losses.push(rest.onlyDiffers ? { ...loss, id: "ddl", status: "differs", message } : { ...loss, message });
    ({ text } = rest);
  }
}
