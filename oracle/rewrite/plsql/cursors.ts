import type { ResultColumn } from "../../bind/binding.ts";
import { type Code, joined, sql } from "../../print/code.ts";
import { quoteName } from "../../print/names.ts";
import type { StepOf } from "../../syntax/plsql-tree.ts";
import type { Expr, Into } from "../../syntax/tree.ts";
import { folded } from "../../syntax/walk.ts";
import { convert } from "../convert.ts";
import { rewrite } from "../expression.ts";
import { columnName, rewriteQuery } from "../query.ts";
import type { Rewriter } from "../rewriter.ts";
import { stateOf } from "./cursor-state.ts";
import { executing } from "./dynamic.ts";
import type { Simple } from "./guard.ts";
import { blockOf, clocked } from "./state.ts";
import { intoList, nameOf, placesOf, targetOf } from "./variable.ts";

/** A declared cursor with a value for each of its parameters, since PL/pgSQL's have no defaults. */
export function cursorCall(rewriter: Rewriter, expr: Expr): Code {
  const variable = rewriter.binding.variableOf(expr);
  if (!variable?.cursor) return rewriter.reject(expr, "this is no cursor");
  const args = expr.kind === "call" ? expr.args : [];
  const values = variable.cursor.parameters.map(({ name, initial }, index) => {
    const named = args.find((arg) => arg.kind === "named" && folded(arg.label) === folded(name));
    const given = named?.kind === "named" ? named.value : args[index]?.kind === "named" ? undefined : args[index];
    return rewrite(
      rewriter,
      given ?? initial ?? rewriter.reject(expr, `the cursor's parameter ${name.text} needs a value`),
    ).code;
  });
  return [nameOf(rewriter, variable), values.length > 0 ? sql`(${joined(values)})` : ""];
}

export function rewriteOpen(rewriter: Rewriter, { cursor, query, dynamic }: StepOf<"open">): Simple {
  const variable = rewriter.binding.variableOf(cursor);
  const opening = (): Code => {
    const rows = query ? rewriteQuery(rewriter, query, { delivered: true }) : dynamic && executing(rewriter, dynamic);
    if (!rows) return sql`OPEN ${cursorCall(rewriter, cursor)};`;
    // A cursor variable may be opened again without being closed.
    const name = targetOf(rewriter, cursor);
    return sql`${name} := NULL; OPEN ${name} FOR ${rows};`;
  };
  const state = stateOf(rewriter, variable);
  const reset = state ? ` ${state.found} := NULL; ${state.rowCount} := 0;` : "";
  return { code: [clocked(rewriter, opening, variable?.cursor), reset], writes: true };
}

export function rewriteClose(rewriter: Rewriter, { cursor }: StepOf<"close">): Simple {
  const state = stateOf(rewriter, rewriter.binding.variableOf(cursor));
  const reset = state ? ` ${state.found} := NULL; ${state.rowCount} := NULL;` : "";
  return { code: sql`CLOSE ${rewrite(rewriter, cursor).code};${reset}` };
}

/** A declared cursor's columns, if each can be reached by a name of its own. */
function namedColumns(rewriter: Rewriter, cursor: Expr): Required<ResultColumn>[] | undefined {
  const query = rewriter.binding.variableOf(cursor)?.cursor?.query;
  const { columns = [], complete = false } = query ? rewriter.binding.columnsOf(query) : {};
  const named = columns.map(({ name, type }, index) => ({ name: name ?? columnName(index), type }));
  return complete && new Set(named.map(({ name }) => name)).size === named.length ? named : undefined;
}

/** The assignments that hand a fetched row to its targets; undefined where its columns cannot be named. */
function handingOver(rewriter: Rewriter, cursor: Expr, into: Into, row: string): Code[] | undefined {
  const [first, second] = into.targets;
  const form = first && rewriter.binding.variableOf(first)?.declared.form;
  if (first && !second && (form === "row" || form === "query-row"))
    return [sql`${targetOf(rewriter, first)} := ${row};`];
  const columns = namedColumns(rewriter, cursor);
  if (!columns) return undefined;
  const places = into.targets.flatMap((target) => placesOf(rewriter, target));
  if (places.length !== columns.length) rewriter.reject(into, "the cursor has another number of columns");
  const conversions = rewriter.binding.fetches.get(into);
  return columns.map(({ name, type }, index) => {
    const field = /^[a-z_][a-z_0-9]*$/.test(name) ? name : quoteName(name);
    return sql`${places[index] ?? ""} := ${convert({ code: `${row}.${field}`, type }, conversions?.[index]).code};`;
  });
}

/** Past the last row Oracle leaves the targets alone, and PL/pgSQL sets them to NULL. */
export function rewriteFetch(rewriter: Rewriter, { cursor, into }: StepOf<"fetch">): Simple {
  if (into.bulk) rewriter.refuse(into, "BULK COLLECT in a FETCH");
  const row = blockOf(rewriter).shared("fetched", "record");
  const state = stateOf(rewriter, rewriter.binding.variableOf(cursor));
  const count = state
    ? ` ${state.found} := FOUND; ${state.rowCount} := COALESCE(${state.rowCount}, 0) + FOUND::integer;`
    : "";
  const fetch = (targets: Code): Code => sql`FETCH ${rewrite(rewriter, cursor).code} INTO ${targets};${count}`;
  const assignments = handingOver(rewriter, cursor, into, row);
  if (assignments) return { code: sql`${fetch(row)} IF FOUND THEN ${joined(assignments, " ")} END IF;` };
  const places = into.targets.flatMap((target) => placesOf(rewriter, target));
  const save = sql`SELECT ${joined(places.map((place, index) => sql`${place} AS ${columnName(index)}`))} INTO ${row};`;
  const restore = joined(
    places.map((place, index) => sql`${place} := ${row}.${columnName(index)};`),
    " ",
  );
  return { code: sql`${save} ${fetch(intoList(rewriter, into.targets))} IF NOT FOUND THEN ${restore} END IF;` };
}
