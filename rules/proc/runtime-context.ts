import type { Translated } from "../../transpiler/sql/dialect.ts";
import { addressOf, tagged, valueOf } from "../../transpiler/sql/operand.ts";
import type { Rule } from "../rule.ts";
import { inMain } from "./example.ts";
import { cTextOf, expressionOf } from "./host-operands.ts";
import { inCaseOf, takeVariable } from "./lists.ts";
import type { Context } from "./state.ts";
import { tagFor, WITHOUT_NOT_FOUND } from "./tag.ts";

export const runtimeContext: Rule = {
  id: "proc/context",
  title: "Runtime context",
  status: "emulated",
  explanation:
    "Each context has its own connections, cursors and prepared statements. CONTEXT USE goes by position in the " +
    "source: every statement below it names the context. Threads that share one take turns.",
  basis: "documented",
  example: inMain("sql_context worker;", "EXEC SQL CONTEXT ALLOCATE :worker;", "EXEC SQL CONTEXT USE :worker;"),
};

export function readContext(context: Context): Translated | undefined {
  const { statement, state } = context;
  if (statement.accept("enable", "threads")) return { rule: runtimeContext, message: "threads need no preparation" };
  if (!statement.sees("context", "allocate|use|free")) return undefined;
  statement.accept("context");
  const verb = statement.next("a verb").key;
  const variable = verb === "use" && statement.accept("default") ? undefined : takeVariable(statement);
  statement.expectEnd();
  if (verb === "use" || !variable) {
    state.runtimeContext = variable;
    return {
      rule: runtimeContext,
      message: `from here on, statements run in ${variable ? cTextOf(variable) : "the default context"}`,
    };
  }
  const expr = expressionOf(context, cTextOf(variable), statement.placeOf(variable));
  const pieces = [inCaseOf(context, `${verb} context `), verb === "allocate" ? addressOf(expr) : valueOf(expr)];
  const message = `the context ${cTextOf(variable)} is ${verb === "free" ? "freed" : "allocated"}`;
  return {
    rule: runtimeContext,
    message,
    code: tagged(tagFor(context, { anyContext: true }), pieces),
    conditions: WITHOUT_NOT_FOUND,
  };
}
