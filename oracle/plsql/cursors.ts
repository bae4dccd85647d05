import { parseValue } from "../parse/expression.ts";
import { parsePrimary } from "../parse/primary.ts";
import { parseInto, parseQuery, seesQuery } from "../parse/query.ts";
import type { Expr } from "../parse/tree.ts";
import { numbered, rewrite } from "../rewrite.ts";
import { translateQuery } from "../rewrite/query.ts";
import { asText } from "../rewrite/value.ts";
import { cursorState, scopeOf, targetOf, targetsOf, valueOf, type Frame } from "./program.ts";
import { counting, intoList, type Simple } from "./sql-statements.ts";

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

export function translateExecute(frame: Frame): Simple {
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

export function translateOpen(frame: Frame): Simple {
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

export function translateFetch(frame: Frame): Simple {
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
