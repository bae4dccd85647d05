import type { Translated } from "../../transpiler/sql/dialect.ts";
import { literal, member, method, tagged } from "../../transpiler/sql/operand.ts";
import type { Rule } from "../rule.ts";
import { inMain } from "./example.ts";
import { type HostVariable, variableOperand } from "./host-operands.ts";
import { analyse, type Analysed, detailsOf, holesOf, piecesOf, reportConstructs, restOf } from "./oracle-text.ts";
import type { Context } from "./state.ts";
import { tagFor } from "./tag.ts";

export const plsqlBlock: Rule = {
  id: "proc/plsql-block",
  title: "PL/SQL block",
  status: "emulated",
  explanation:
    "It runs as one statement, with host variables going in and coming back. An exception that it does not " +
    "handle undoes the whole block and becomes `sqlcode`.",
  basis: "documented",
  example: inMain("int n = 1;", "EXEC SQL EXECUTE BEGIN IF :n > 0 THEN :n := :n * 2; END IF; END; END-EXEC;"),
};

export const routineCall: Rule = {
  id: "proc/call",
  title: "Call of stored code",
  status: "emulated",
  explanation:
    "The routine must exist in PostgreSQL, with a package as a schema of that name. Which arguments it writes " +
    "to is read from the catalog at run time. A routine that commits fails, as it is called inside a transaction.",
  basis: "assumed",
  example: inMain("int id = 7;", "EXEC SQL CALL billing.close_account(:id);"),
};

export function translatePlsql(context: Context, analysed: Analysed): Translated {
  const { result, hosts } = analysed;
  const tag = tagFor(context, { options: { mayEnd: result.mayEnd ? literal(true) : undefined } });
  const details = detailsOf(analysed);
  if (result.kind === "call") {
    const pieces = piecesOf(
      context,
      analysed,
      holesOf(context, analysed, () => "out"),
    );
    return {
      rule: routineCall,
      message: `${result.routines[0] ?? "a routine"} is called`,
      details,
      code: tagged(member(tag, "call"), pieces),
    };
  }
  const isAssigned = (host: HostVariable): boolean => result.assigned.includes(host.name);
  const pieces = piecesOf(
    context,
    analysed,
    holesOf(context, analysed, (host) => (isAssigned(host) ? "out" : result.kind === "block" ? "exact" : "in")),
  );
  if (result.kind !== "block") {
    const message = "the block's assignments become one query";
    return { rule: plsqlBlock, message, details, code: tagged(member(tag, "assign"), pieces) };
  }
  const assigned = [...new Map(hosts.filter(isAssigned).map((host) => [host.name, host])).values()];
  const code = tagged(method(tag, "block", ...assigned.map((host) => variableOperand(context, host, "out"))), pieces);
  return { rule: plsqlBlock, message: "the block runs as a temporary PL/pgSQL function", details, code };
}

export function readBlock(context: Context): Translated | undefined {
  if (!context.statement.sees("execute", "begin|declare|<<")) return undefined;
  context.statement.accept("execute");
  const analysed = analyse(context, restOf(context));
  reportConstructs(context, analysed);
  return translatePlsql(context, analysed);
}
