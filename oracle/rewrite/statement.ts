import { parseDataStatement } from "../parse/data-statement.ts";
import { parsePrimary } from "../parse/primary.ts";
import { parseInto } from "../parse/query.ts";
import type { Expr } from "../parse/tree.ts";
import { translateBlock } from "../plsql/block.ts";
import { translateDefinition } from "../ddl/definition.ts";
import { translateDataStatement } from "./change.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import { EMPTY_SCOPE } from "./scope.ts";
import { translateControl, type Translated } from "./session.ts";

export interface TranslatedStatement extends Translated {
  readonly ending?: "recorded";
}

/** Records the targets of an INTO clause, which leaves the text. */
function takeTargets(context: Context, targets: readonly Expr[]): string {
  for (const target of targets)
    context.into.push(target.kind === "host" ? target.reference : context.refuse(target, "this INTO target"));
  return "";
}

/** Translates the statement at the reader's position, up to its semicolon. */
export function translateStatement(context: Context): TranslatedStatement {
  const { reader } = context;
  if (["BEGIN", "DECLARE", "<<"].includes(reader.peek().key)) return translateBlock(context);
  if (reader.accept("CALL")) {
    const call = parsePrimary(reader);
    if (call.kind !== "call" && call.kind !== "name") context.refuse(call, "CALL of anything but a routine");
    const into = parseInto(reader);
    takeTargets(context, into?.targets ?? []);
    return { kind: "call", sql: `${into ? "SELECT" : "CALL"} ${translate(context, EMPTY_SCOPE, call).sql}` };
  }
  const statement = parseDataStatement(reader);
  if (!statement) return translateControl(context) ?? translateDefinition(context) ?? reader.fail("an SQL statement");
  const use = {
    into: (targets: readonly Expr[]) => takeTargets(context, targets),
    delivered: true,
    withRowid: context.options.withRowid,
  };
  const sql = translateDataStatement(context, EMPTY_SCOPE, statement, use);
  return {
    kind: statement.kind === "query" ? "select" : statement.kind === "multi-insert" ? "insert" : statement.kind,
    sql,
  };
}
