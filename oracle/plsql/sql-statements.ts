import { parseDataStatement } from "../parse/data-statement.ts";
import type { Expr, Query } from "../parse/tree.ts";
import { dotted } from "../parse/walk.ts";
import { translateDataStatement } from "../rewrite/change.ts";
import { firstSelect, translateQuery } from "../rewrite/query.ts";
import { cursorState, scopeOf, targetsOf, type Frame } from "./program.ts";
import type { Step } from "./step.ts";

export type Simple = Partial<Pick<Step, "writes" | "raises" | "ending">> & { readonly sql: string };

export const intoList = (frame: Frame, targets: readonly Expr[]): string =>
  targetsOf(frame, targets)
    .map(({ sql }) => sql)
    .join(", ");

/** What keeps SQL%ROWCOUNT and SQL%FOUND up to date, if the block reads them. */
export function counting(frame: Frame): string {
  const { tokens } = frame.program.context.reader;
  const start = tokens.findIndex((token, at) => token.key === "SQL" && tokens[at + 1]?.key === "%");
  if (start < 0 || !cursorState(frame, { start, end: start + 1 })) return "";
  return " GET DIAGNOSTICS sql_rowcount = ROW_COUNT; sql_found := sql_rowcount > 0;";
}

function translateBulkCollect(frame: Frame, query: Query): Simple {
  const { context } = frame.program;
  const targets = firstSelect(query)?.into?.targets ?? [];
  const arrays = targets.map((target) => {
    const variable = target.kind === "name" ? frame.variables.get(dotted(target.name)) : undefined;
    return variable?.isArray
      ? variable
      : context.refuse(target, "BULK COLLECT into anything but the block's own collections");
  });
  const { sql } = translateQuery(context, scopeOf(frame), query, {
    into: () => "",
    targets: arrays.map(({ type }) => type),
    delivered: true,
  });
  const columns = targets.map((_, index) => `column_${index + 1}`);
  const collecting = `SELECT ${columns.map((column) => `array_agg(${column})`).join(", ")} INTO ${intoList(frame, targets)}`;
  const count =
    counting(frame) &&
    ` sql_rowcount := COALESCE(cardinality(${intoList(frame, targets.slice(0, 1))}), 0); sql_found := sql_rowcount > 0;`;
  return {
    sql: `${collecting} FROM (${sql}) collected (${columns.join(", ")});${count}`,
    writes: query.forUpdate !== undefined,
  };
}

export function translateSql(frame: Frame): Simple | undefined {
  const { context } = frame.program;
  const statement = parseDataStatement(context.reader);
  if (!statement) return undefined;
  const isQuery = statement.kind === "query";
  if (isQuery && firstSelect(statement)?.into?.bulk) return translateBulkCollect(frame, statement);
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
