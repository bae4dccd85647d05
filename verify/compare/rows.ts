import { groupBy } from "../../reports/grouping.ts";
import type { Cell, Difference, Row, Table } from "../behaviour.ts";
import type { Masking } from "./masks.ts";
import { plainSpelling } from "./supplied-values.ts";
import { firstLines, type Sides } from "./text.ts";

export interface TableRules {
  readonly masks: Sides<Masking>;
  ignores(column: string): boolean;
  /** The original's rows came from another database, perhaps with only some of the columns. */
  readonly supplied: boolean;
}

const shown = (cell: Cell | undefined): string =>
  cell === null || cell === undefined ? "NULL" : /^-?[\d.]+$/.test(cell) ? cell : JSON.stringify(cell);

/** The rows that have no equal among the others; equal rows pair off one to one. */
function without(rows: readonly Row[], others: readonly Row[]): Row[] {
  const unpaired = groupBy(others, (row) => JSON.stringify(row));
  return rows.filter((row) => unpaired.get(JSON.stringify(row))?.pop() === undefined);
}

function describeRows(columns: readonly string[], key: readonly number[], rows: Sides<readonly Row[]>) {
  const named = (row: Row, indexes: readonly number[]): string =>
    indexes.map((index) => `${columns[index]}=${shown(row[index])}`).join(", ");
  const all = columns.map((_, index) => index);
  const extra = groupBy(without(rows.migrated, rows.original), (row) => named(row, key));
  const [changed, missing]: [string[], string[]] = [[], []];
  for (const row of without(rows.original, rows.migrated)) {
    const partner = key.length > 0 ? extra.get(named(row, key))?.pop() : undefined;
    const changes = all
      .filter((index) => partner && row[index] !== partner[index])
      .map((index) => `${columns[index]} is ${shown(partner?.[index])}, not ${shown(row[index])}`);
    if (partner) changed.push(`~ ${named(row, key)}: ${changes.join("; ")}`);
    else missing.push(`- ${named(row, all)}`);
  }
  return { changed, missing, extra: [...extra.values()].flat().map((row) => `+ ${named(row, all)}`) };
}

export function compareTable(name: string, { original, migrated }: Sides<Table>, rules: TableRules): Difference[] {
  const ownName = (column: string): string =>
    rules.supplied && !migrated.columns.includes(column) ? column.toLowerCase() : column;
  const wanted = original.columns.map(ownName);
  const fits = rules.supplied
    ? wanted.every((column) => migrated.columns.includes(column))
    : JSON.stringify(wanted) === JSON.stringify(migrated.columns);
  if (!fits) {
    const message = `table ${name} has the columns ${migrated.columns.join(", ")}, not ${wanted.join(", ")}`;
    return [{ kind: "table", name, message }];
  }
  const columns = wanted.filter((column) => !rules.ignores(column));
  const types = columns.map((column) => migrated.types?.[migrated.columns.indexOf(column)]);
  const project = (rows: readonly Row[], from: readonly string[], mask: Masking): Row[] => {
    const indexes = columns.map((column) => from.indexOf(column));
    const plain = (cell: Cell, at: number): Cell =>
      cell === null ? null : mask(rules.supplied ? plainSpelling(cell, types[at]) : cell);
    return rows.map((row) => indexes.map((index, at) => plain(row[index] ?? null, at)));
  };
  const key = (migrated.key ?? []).map((column) => columns.indexOf(column));
  const groups = describeRows(columns, key.includes(-1) ? [] : key, {
    original: project(original.rows, wanted, rules.masks.original),
    migrated: project(migrated.rows, migrated.columns, rules.masks.migrated),
  });
  const counts = Object.entries(groups)
    .filter(([, lines]) => lines.length > 0)
    .map(([how, lines]) => `${lines.length} ${lines.length === 1 ? "row" : "rows"} ${how}`);
  const detail = firstLines(Object.values(groups).flatMap((lines) => lines.sort()));
  return counts.length === 0 ? [] : [{ kind: "table", name, message: `table ${name}: ${counts.join(", ")}`, detail }];
}
