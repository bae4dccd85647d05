import { parse } from "csv-parse/sync";
import { causeOf, UserError } from "../../transpiler/user-error.ts";
import type { Cell, Row, Table } from "../behaviour.ts";

// As in PostgreSQL's COPY, nothing is NULL and "" is the empty string.
const field = (cell: Cell): string =>
  cell === null ? "" : cell === "" || /[",\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

const line = (row: Row): string => `${row.map(field).join(",")}\n`;
const inReadingOrder = new Intl.Collator("en", { numeric: true }).compare;

export const csvOf = ({ columns, rows }: Table): string => line(columns) + rows.map(line).sort(inReadingOrder).join("");

export function parseCsv(bytes: Buffer, file: string): Table {
  let records: Cell[][];
  try {
    const cast = (value: string, { quoting }: { quoting: boolean }): Cell => (value === "" && !quoting ? null : value);
    records = parse(bytes, { bom: true, cast });
  } catch (error) {
    throw new UserError(`${file}: this is not valid CSV: ${causeOf(error)}.`);
  }
  const [header, ...rows] = records;
  if (!header || header.includes(null)) throw new UserError(`${file}: the first line must name each column.`);
  return { columns: header.map(String), rows };
}
