import { parseDataStatement } from "../parse/data-statement.ts";
import { parseExpression, parseValue } from "../parse/expression.ts";
import { parsePrimary } from "../parse/primary.ts";
import { parseInto, parseQuery, seesQuery } from "../parse/query.ts";
import type { Expr } from "../parse/tree.ts";
import { descendants, dotted } from "../parse/walk.ts";
import { numbered, rewrite } from "../rewrite.ts";
import { isBuiltIn } from "../rewrite/call.ts";
import { translateDataStatement } from "../rewrite/change.ts";
import { editsFor } from "../rewrite/expression.ts";
import { firstSelect, translateQuery } from "../rewrite/query.ts";
import { translateControl } from "../rewrite/session.ts";
import { asNumber, asText, storedAs } from "../rewrite/value.ts";
import { raising } from "./handlers.ts";
import { cursorState, scopeOf, targetOf, targetsOf, valueOf, type Frame } from "./program.ts";
import type { Step } from "./step.ts";

type Simple = Partial<Pick<Step, "writes" | "raises" | "ending">> & { readonly sql: string };

const intoList = (frame: Frame, targets: readonly Expr[]): string =>
  targetsOf(frame, targets)
    .map(({ sql }) => sql)
    .join(", ");

/** What keeps SQL%ROWCOUNT and SQL%FOUND up to date, if the block reads them. */
function counting(frame: Frame): string {
  const { tokens } = frame.program.context.reader;
  const start = tokens.findIndex((token, at) => token.key === "SQL" && tokens[at + 1]?.key === "%");
  if (start < 0 || !cursorState(frame, { start, end: start + 1 })) return "";
  return " GET DIAGNOSTICS sql_rowcount = ROW_COUNT; sql_found := sql_rowcount > 0;";
}

export function translateSql(frame: Frame): Simple | undefined {
  const { context } = frame.program;
  const statement = parseDataStatement(context.reader);
  if (!statement) return undefined;
  const isQuery = statement.kind === "query";
  const targets = isQuery
    ? (firstSelect(statement)?.into?.targets ?? context.refuse(statement, "a SELECT with no INTO in a block"))
    : [];
  const sql = translateDataStatement(context, scopeOf(frame), statement, {
    into: (places) => `INTO ${isQuery ? "STRICT " : ""}${intoList(frame, places)}`,
    targets: targetsOf(frame, targets).map(({ type }) => type),
    truncates: targets.every(({ kind }) => kind === "host"),
  });
  return { sql: `${sql};${counting(frame)}`, writes: !isQuery || statement.forUpdate !== undefined };
}

function parseUsing(frame: Frame): string {
  const { reader } = frame.program.context;
  if (!reader.accept("USING")) return "";
  const values = reader.commaSeparated(() => {
    reader.accept("IN");
    if (reader.sees("OUT")) reader.refuse("USING OUT");
    return valueOf(frame, parseValue(reader)).sql;
  });
  return ` USING ${values.join(", ")}`;
}

/** The text of a statement that the block runs dynamically. */
function dynamicText(frame: Frame): string {
  const { context } = frame.program;
  const text = parseValue(context.reader);
  if (text.kind !== "string") {
    context.note(
      "block",
      text,
      "differs",
      "SQL that the block builds goes to PostgreSQL as it is, without being rewritten, and DDL in it does not commit",
    );
    return asText(valueOf(frame, text)).sql;
  }
  const inner = rewrite(text.token.value, { schema: context.options.schema });
  if (!inner.ok) return context.refuse(text, `this dynamic statement (${inner.message})`);
  if (inner.plsql || inner.kind === "transaction" || inner.into.length > 0 || text.token.value.includes("$sql$"))
    context.refuse(text, "this kind of dynamic statement in a block");
  if (inner.kind === "ddl") context.note("block-transaction", text, "differs", "DDL inside a block does not commit");
  for (const { id, status, message } of inner.constructs) context.note(id, text, status, message);
  for (const use of ["reads", "writes", "routines"] as const) for (const name of inner[use]) context[use].add(name);
  const positions = inner.slots.map((slot) =>
    "index" in slot ? slot.index + 1 : context.refuse(text, "CURRENT OF in a dynamic statement"),
  );
  return `$sql$${numbered(inner, positions)} $sql$`;
}

function translateExecute(frame: Frame): Simple {
  const text = dynamicText(frame);
  const into = parseInto(frame.program.context.reader);
  return {
    sql: `EXECUTE ${text}${into ? ` INTO STRICT ${intoList(frame, into.targets)}` : ""}${parseUsing(frame)};${counting(frame)}`,
    writes: true,
  };
}

/** A cursor with its arguments, after OPEN or FOR … IN. */
export function cursorCall(frame: Frame, cursor: Expr): string {
  const { context } = frame.program;
  if (cursor.kind !== "call") return targetOf(frame, cursor).sql;
  return context.print(
    cursor,
    cursor.args.map((arg) => [arg, valueOf(frame, arg).sql.replace("=>", arg.kind === "named" ? ":=" : "=>")]),
  );
}

function translateOpen(frame: Frame): Simple {
  const { context } = frame.program;
  const { reader } = context;
  const cursor = parsePrimary(reader);
  const name = cursorCall(frame, cursor);
  const stem = cursorState(frame, cursor);
  const reset = stem ? ` ${stem}_found := NULL; ${stem}_rowcount := 0;` : "";
  if (!reader.accept("FOR")) return { sql: `OPEN ${name};${reset}`, writes: true };
  const query = seesQuery(reader, reader.position)
    ? translateQuery(context, scopeOf(frame), parseQuery(reader), { delivered: true }).sql
    : `EXECUTE ${dynamicText(frame)}${parseUsing(frame)}`;
  // A cursor variable may be opened again without being closed.
  return { sql: `${name} := NULL; OPEN ${name} FOR ${query};${reset}`, writes: true };
}

function translateFetch(frame: Frame): Simple {
  const { reader } = frame.program.context;
  const cursor = parsePrimary(reader);
  const targets = targetsOf(frame, (parseInto(reader) ?? reader.fail("INTO")).targets);
  const stem = cursorState(frame, cursor);
  const state = stem ? ` ${stem}_found := FOUND; ${stem}_rowcount := ${stem}_rowcount + FOUND::integer;` : "";
  const fetch = `FETCH ${valueOf(frame, cursor).sql} INTO ${targets.map(({ sql }) => sql).join(", ")};`;
  // Past the last row Oracle leaves the targets alone, and PL/pgSQL sets them to NULL.
  const scalars = targets.filter(({ type }) => type !== "struct");
  if (scalars.length === 0) return { sql: fetch + state };
  frame.program.hoisted.add("before_fetch record;");
  const restore = scalars.map(({ sql }, index) => `${sql} := before_fetch.value_${index + 1};`).join(" ");
  const save = `SELECT ${scalars.map(({ sql }, index) => `${sql} AS value_${index + 1}`).join(", ")} INTO before_fetch;`;
  return { sql: `${save} ${fetch}${state} IF NOT FOUND THEN ${restore} END IF;` };
}

/** A routine may write to any host variable that is passed to it as it stands. */
export function callsRoutine(frame: Frame, expr: Expr): boolean {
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
    return {
      sql: `PERFORM ${context.print(call, [
        [call.name, "pg_sleep"],
        ...editsFor(
          args,
          args.map((arg) => valueOf(frame, arg)),
        ),
      ])};`,
    };
  }
  const [head, method] = call.name.parts;
  if (head && method?.key === "DELETE" && args.length === 0 && frame.variables.get(head.value.toLowerCase())?.isArray)
    return { sql: `${head.text} := NULL;` };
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
    return {
      sql: `${context.print(
        reader.from(start),
        editsFor(
          condition,
          condition.map((test) => valueOf(frame, test)),
        ),
      )};`,
    };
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
