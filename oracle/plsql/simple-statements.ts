import { parseExpression } from "../parse/expression.ts";
import { parsePrimary } from "../parse/primary.ts";
import type { Expr } from "../parse/tree.ts";
import { descendants, dotted, folded } from "../parse/walk.ts";
import { isBuiltIn } from "../rewrite/call.ts";
import { translateEach } from "../rewrite/expression.ts";
import { translateControl } from "../rewrite/session.ts";
import { identifierText } from "../rewrite/source-text.ts";
import { asNumber, asText, storedAs } from "../rewrite/value.ts";
import { translateExecute, translateFetch, translateOpen } from "./cursors.ts";
import { raising } from "./handlers.ts";
import { scopeOf, targetOf, valueOf, type Frame } from "./program.ts";
import { translateSql, type Simple } from "./sql-statements.ts";

/** A routine may write to any host variable that is passed to it as it stands. */
function callsRoutine(frame: Frame, expr: Expr): boolean {
  const calls = descendants(expr).filter(
    (inner) => inner.kind === "call" && !isBuiltIn(inner) && !frame.variables.has(dotted(inner.name)),
  );
  for (const arg of calls.flatMap((call) => (call.kind === "call" ? call.args : []))) {
    const value = arg.kind === "named" ? arg.value : arg;
    if (value.kind === "host") frame.program.context.assigned.add(value.reference.name);
  }
  return calls.length > 0;
}

function translateProcedureCall(frame: Frame, call: Expr): Simple {
  const { context } = frame.program;
  if (call.kind !== "call" && call.kind !== "name") return context.reader.fail(":=");
  const name = dotted(call.name).replace(/^sys\./, "");
  const args = call.kind === "call" ? call.args : [];
  if (name.startsWith("dbms_output.")) {
    context.note("block", call, "emulated", "DBMS_OUTPUT is left out: nothing shows it to a Pro*C program");
    return /^dbms_output\.get/.test(name) ? context.refuse(call, name.toUpperCase()) : { sql: "NULL;" };
  }
  if (name === "raise_application_error") {
    const values = args.slice(0, 2).map((arg, index) => (index === 0 ? asNumber : asText)(valueOf(frame, arg)).sql);
    return { sql: `PERFORM ora.application_error(${values.join(", ")});`, raises: true };
  }
  if (name === "dbms_lock.sleep" || name === "dbms_session.sleep") {
    const seconds = translateEach(context, scopeOf(frame), args);
    return { sql: `PERFORM ${context.print(call, [[call.name, "pg_sleep"], ...seconds])};` };
  }
  const [head, method] = call.name.parts;
  if (head && frame.variables.get(folded(head))?.isArray) {
    if (method?.key === "DELETE" && args.length === 0) return { sql: `${identifierText(head)} := NULL;` };
    if (method?.key === "EXTEND" && args.length === 0)
      return { sql: `${identifierText(head)} := array_append(${identifierText(head)}, NULL);` };
    context.refuse(call, `the collection method ${name.toUpperCase()}`);
  }
  callsRoutine(frame, call);
  return { sql: `CALL ${valueOf(frame, call).sql};`, writes: true };
}

function translateRaise(frame: Frame): Simple {
  const { reader } = frame.program.context;
  if (!reader.sees(";")) return { sql: raising(frame, reader.name()), raises: true };
  return { sql: `RAISE '%', ${frame.failure ?? reader.fail("an exception")};`, raises: true };
}

function translateControlStatement(frame: Frame): Simple | undefined {
  const { context } = frame.program;
  const start = context.reader.position;
  const control = translateControl(context);
  if (!control) return undefined;
  const ending = (["commit", "rollback"] as const).find((word) => word.toUpperCase() === control.sql);
  if (ending) return { sql: `PERFORM set_config('ora.ending', '${ending}', true);`, ending };
  if (!control.sql.startsWith("LOCK")) context.reader.refuse(`${context.reader.at(start).key} inside a block`, start);
  return { sql: `${control.sql};`, writes: true };
}

/** A statement with no others inside it, up to its semicolon. */
export function translateSimple(frame: Frame): Simple {
  const { context } = frame.program;
  const { reader } = context;
  const start = reader.position;
  if (reader.accept("NULL")) return { sql: "NULL;" };
  if (reader.accept("RETURN")) return { sql: "RETURN;" };
  if (reader.accept("RAISE")) return translateRaise(frame);
  if (reader.accept("EXECUTE", "IMMEDIATE")) return translateExecute(frame);
  if (reader.accept("OPEN")) return translateOpen(frame);
  if (reader.accept("FETCH")) return translateFetch(frame);
  if (reader.accept("CLOSE")) return { sql: `CLOSE ${valueOf(frame, parsePrimary(reader)).sql};` };
  if (reader.sees("GOTO")) reader.refuse("GOTO");
  if (reader.acceptOneOf("EXIT", "CONTINUE")) {
    if (reader.seesIdentifier()) reader.identifier();
    const condition = reader.accept("WHEN") ? [parseExpression(reader)] : [];
    return { sql: `${context.print(reader.from(start), translateEach(context, scopeOf(frame), condition))};` };
  }
  const other = translateSql(frame) ?? translateControlStatement(frame);
  if (other) return other;
  const first = parsePrimary(reader);
  if (!reader.accept(":=")) return translateProcedureCall(frame, first);
  const source = parseExpression(reader);
  const target = targetOf(frame, first);
  const value = storedAs(valueOf(frame, source, target.type), target.type, first.kind === "host");
  return {
    sql: `${context.print(reader.from(start), [
      [first, target.sql],
      [source, value.sql],
    ])};`,
    writes: callsRoutine(frame, source),
  };
}
