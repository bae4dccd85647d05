import { arrayDml, plainStatement, selectInto } from "../../../../rules/ecpg/statement.ts";
import { ALTERS_SESSION, readCode, SEES_CURSORS } from "../../../../runtime/src/sql/reach.ts";
import { CHANGES } from "../../../../runtime/src/sql/footprint.ts";
import type { SqlToken } from "../../../../runtime/src/sql/tokens.ts";
import type { Translated } from "../dialect.ts";
import { isHost, keyOf, type SqlNode } from "../host-variable.ts";
import { asWritten } from "../layout.ts";
import { tagged } from "../operand.ts";
import { notePositionedUse } from "./cursor.ts";
import { checkGrammar } from "./grammar.ts";
import { helper, hostOperands, isBatch, textOperand } from "./host-operands.ts";
import { takeDescriptor } from "./lists.ts";
import { splicedOperand } from "./spliced-value.ts";
import { detailsOf, holeOf, nodesOf, type Pieces, targetsIn } from "./sql-text.ts";
import type { Context } from "./state.ts";
import { tagFor, WITHOUT_NOT_FOUND } from "./tag.ts";

const CAN_FIND_NOTHING = ["select", "insert", "update", "delete", "with", "values", "table", "(", "discard"];

/** Everything that no other rule has taken is SQL for the server. */
export function readServerStatement(context: Context): Translated | undefined {
  const { statement } = context;
  if (statement.source.prefix !== "sql") return undefined;
  const start = statement.position;
  const { tokens, area } = withoutDescriptor(context);
  const nodes = nodesOf(context, tokens);
  const currentOf = nodes.findIndex((node, at) => keyOf(node) === "current" && keyOf(nodes[at + 1]) === "of");
  const cursor = currentOf < 0 ? undefined : nodes[currentOf + 2];
  const named = isHost(cursor) ? nodes.with(currentOf + 2, { ...cursor.value, text: "c" }) : nodes;
  checkGrammar(statement, named);
  const watches = cursor
    ? !notePositionedUse(context, isHost(cursor) ? cursor.value : cursor)
    : mayAffectCursors(tokens);
  const verb = statement.tokens[start]!.key;
  if (context.count && !CHANGES.includes(verb)) {
    statement.fail("FOR goes only with INSERT, UPDATE, DELETE, MERGE, EXECUTE and FETCH", context.count);
  }
  const pieces = asWritten(statement, nodes, (host): Pieces => {
    if (host === cursor) return [helper("verbatim", textOperand(context, host.value))];
    const setting =
      (verb === "set" || verb === "alter") && ["to", "=", ","].includes(keyOf(nodes[nodes.indexOf(host) - 1]));
    return setting ? [splicedOperand(context, host)] : holeOf(hostOperands(context, host));
  });
  const finding = findingFor(context, named, verb, area.length > 0);
  const changesRows =
    ["insert", "update", "delete"].includes(verb) && !nodes.some((node) => keyOf(node) === "returning");
  return {
    ...finding,
    cursorRole: watches ? "watches" : undefined,
    canGoAhead: changesRows && finding.rule === plainStatement && !cursor,
    verb: verb === "select" ? "query" : undefined,
    details: (verb === "set" || verb === "alter") && nodes.some(isHost) ? {} : detailsOf(context, named),
    code: tagged(tagFor(context), [...pieces, ...area]),
    conditions: CAN_FIND_NOTHING.includes(verb) ? undefined : WITHOUT_NOT_FOUND,
  };
}

/** DDL counts only where it brings code, which the runtime could not know of when a cursor began to read ahead. */
function mayAffectCursors(tokens: readonly SqlToken[]): boolean {
  const [verb = "", second = ""] = tokens.map(({ key }) => key);
  if (verb === "set") return second !== "transaction" && second !== "constraints";
  if (["create", "alter", "drop"].includes(verb))
    return tokens.some(({ key }) => key === "function" || key === "procedure");
  return (readCode(tokens).reach & (ALTERS_SESSION | SEES_CURSORS)) !== 0;
}

/** `INTO [SQL] DESCRIPTOR name` can stand wherever an INTO list can; it moves to the end. */
function withoutDescriptor(context: Context) {
  const { statement } = context;
  const tokens = [];
  let area: Pieces = [];
  while (!statement.done) {
    const token = statement.next("SQL");
    const isTable = ["insert", "merge"].includes(statement.peek(-2)?.key ?? "");
    const list = token.key === "into" && !isTable ? takeDescriptor(context, true) : undefined;
    if (list) area = [" into ", ...list.operands];
    else tokens.push(token);
  }
  return { tokens, area };
}

function findingFor(context: Context, nodes: readonly SqlNode[], verb: string, described: boolean) {
  const word = verb === "(" ? "SELECT" : verb.toUpperCase();
  if (context.count || nodes.some((node) => isHost(node) && isBatch(context, node))) {
    return { rule: arrayDml, message: `${word} runs for each element, in one round trip` };
  }
  const targets = targetsIn(nodes).map(({ value }) => value.text);
  if (described || targets.length > 0) {
    return { rule: selectInto, message: `${word} into ${targets.join(", ") || "a descriptor"}` };
  }
  return { rule: plainStatement, message: `${word} goes to PostgreSQL as written` };
}
