import { type Code, helper, joined, sql, written } from "../../print/code.ts";
import { identifier } from "../../print/names.ts";
import type { Step, StepOf } from "../../syntax/plsql-tree.ts";
import type { ControlStatement, Expr } from "../../syntax/tree.ts";
import { descendants, withoutParentheses } from "../../syntax/walk.ts";
import { asTypedText } from "../concatenation.ts";
import { rewriteControl } from "../control.ts";
import { asAmount, asInteger } from "../convert.ts";
import { rewrite } from "../expression.ts";
import type { Rewriter } from "../rewriter.ts";
import { NULL_VALUE } from "../value.ts";
import { rewriteClose, rewriteFetch, rewriteOpen } from "./cursors.ts";
import { rewriteData } from "./data-steps.ts";
import { shaping } from "./declarations.ts";
import { rewriteExecute } from "./dynamic.ts";
import type { Simple } from "./guard.ts";
import { raising } from "./handlers.ts";
import { blockOf } from "./state.ts";
import { labelOf, nameOf, targetOf } from "./variable.ts";

export type SimpleStep = Exclude<Step, { kind: "block" | "if" | "case" | "loop" | "forall" }>;

/** A routine may write to any host variable that is passed to it as it stands. */
export function callsRoutine(rewriter: Rewriter, expr: Expr): boolean {
  const calls = descendants(expr).filter((inner) => rewriter.binding.meanings.get(inner)?.kind === "routine");
  for (const arg of calls.flatMap((call) => (call.kind === "call" ? call.args : []))) {
    const value = arg.kind === "named" ? arg.value : arg;
    if (value.kind === "host") rewriter.assigned.add(value.reference.name);
  }
  return calls.length > 0;
}

function invokeBuiltIn(rewriter: Rewriter, call: Expr, name: string, args: readonly Expr[]): Simple {
  const [first = NULL_VALUE, second = NULL_VALUE] = args.map((arg) =>
    rewrite(rewriter, arg.kind === "named" ? arg.value : arg),
  );
  if (name === "RAISE_APPLICATION_ERROR") {
    return {
      code: sql`PERFORM ${helper("application_error")}(${asAmount(first).code}, ${asTypedText(second).code});`,
      raises: true,
    };
  }
  if (name.endsWith(".SLEEP")) return { code: sql`PERFORM pg_sleep(${first.code});` };
  if (!name.startsWith("DBMS_OUTPUT.")) return rewriter.reject(call, `${name} is no procedure`);
  rewriter.note("block", call, "emulated", "DBMS_OUTPUT becomes a DEBUG message, which a Pro*C program does not show");
  if (name.endsWith("ABLE")) return { code: "NULL;" };
  const text = sql`concat(${asTypedText(first).code}${name.endsWith("PUT") ? "" : ", chr(10)"})`;
  return { code: sql`RAISE DEBUG '%', ${text};`, writes: args.some((arg) => callsRoutine(rewriter, arg)) };
}

function invoke(rewriter: Rewriter, call: Expr): Simple {
  const meaning = rewriter.binding.meanings.get(call);
  const args = call.kind === "call" ? call.args : [];
  if (meaning?.kind === "built-in") return invokeBuiltIn(rewriter, call, meaning.name, args);
  if (meaning?.kind === "routine")
    return { writes: callsRoutine(rewriter, call), code: sql`CALL ${rewrite(rewriter, call).code};` };
  if (meaning?.kind !== "method") return rewriter.reject(call, "this is no procedure");
  const array = nameOf(rewriter, meaning.variable);
  const [count, second] = args;
  if (meaning.method === "DELETE" && !count) return { code: `${array} := NULL;` };
  if (meaning.method !== "EXTEND" || second)
    rewriter.refuse(call, `the collection method ${meaning.method} in this form`);
  const added = count ? asInteger(rewrite(rewriter, count)).code : "1";
  return { code: sql`${array}[COALESCE(array_upper(${array}, 1), 0) + ${added}] := NULL;` };
}

/** A record that the block gave its shape keeps it, whatever is assigned to it. */
function assignRecord(rewriter: Rewriter, { target, value }: StepOf<"assign">): Code | undefined {
  const declared = rewriter.binding.variableOf(target)?.declared;
  if (declared?.form !== "record" && declared?.form !== "query-row") return undefined;
  const name = targetOf(rewriter, target);
  if (withoutParentheses(value).kind === "null") return shaping(rewriter, name, declared, false);
  const source = rewriter.binding.variableOf(value)?.declared;
  if (declared.form !== "record" || !source || source === declared) return undefined;
  const fields = declared.fields.map((field) => sql`${name}.${identifier(field.name)}`);
  return sql`SELECT ${rewrite(rewriter, value).code}.* INTO ${joined(fields)};`;
}

function assign(rewriter: Rewriter, step: StepOf<"assign">): Simple {
  const { target, value } = step;
  const plain = (): Code =>
    sql`${written({ start: target.start, end: value.end }, [
      [target, targetOf(rewriter, target)],
      [value, rewrite(rewriter, value).code],
    ])};`;
  return { code: assignRecord(rewriter, step) ?? plain(), writes: callsRoutine(rewriter, value) };
}

function control(rewriter: Rewriter, statement: ControlStatement): Simple {
  const { kind } = statement;
  if (kind === "lock-table" && statement.seconds === undefined)
    return { code: [rewriteControl(rewriter, statement).code, ";"], writes: true };
  if (kind !== "commit" && (kind !== "rollback" || statement.savepoint)) {
    rewriter.refuse(statement, `this form of ${rewriter.source.at(statement.start).key} inside a block`);
  }
  const { rowCount } = blockOf(rewriter);
  return {
    code: `PERFORM set_config('ora.ending', '${kind}', true);${rowCount ? ` ${rowCount} := 0;` : ""}`,
    ending: kind,
  };
}

function jump(rewriter: Rewriter, step: StepOf<"exit" | "continue">): Simple {
  const loop = rewriter.binding.loops.get(step);
  const { kind, condition } = step;
  const when = condition ? [" WHEN ", rewrite(rewriter, condition).code] : "";
  const code = sql`${kind.toUpperCase()}${loop ? ` ${labelOf(loop)}` : ""}${when};`;
  return { code, writes: condition && callsRoutine(rewriter, condition) };
}

/** A statement with no others inside it. */
export function rewriteSimple(rewriter: Rewriter, step: SimpleStep): Simple {
  switch (step.kind) {
    case "null":
      return { code: "NULL;" };
    case "return":
      return { code: "RETURN;" };
    case "raise": {
      if (step.exception) return { code: raising(rewriter, step.exception), raises: true };
      const failure = blockOf(rewriter).failure ?? rewriter.reject(step, "RAISE outside a handler needs an exception");
      return { code: `RAISE '%', ${failure};`, raises: true };
    }
    case "assign":
      return assign(rewriter, step);
    case "invoke":
      return invoke(rewriter, step.call);
    case "exit":
    case "continue":
      return jump(rewriter, step);
    case "open":
      return rewriteOpen(rewriter, step);
    case "fetch":
      return rewriteFetch(rewriter, step);
    case "close":
      return rewriteClose(rewriter, step);
    case "execute":
      return rewriteExecute(rewriter, step);
    case "data":
      return rewriteData(rewriter, step.statement);
    case "control":
      return control(rewriter, step.statement);
    case "goto":
      return rewriter.refuse(step, "GOTO");
  }
}
