/** A value as PostgreSQL prints it. */
export type Cell = string | null;
export type Row = readonly Cell[];

export interface Table {
  readonly columns: readonly string[];
  /** In no particular order. */
  readonly rows: readonly Row[];
  /** The primary key's columns, and each column's type. A recording knows neither. */
  readonly key?: readonly string[];
  readonly types?: readonly string[];
}

export interface DatabaseState {
  readonly tables: ReadonlyMap<string, Table>;
  /** The last value that each sequence gave; null if it gave none. */
  readonly sequences: ReadonlyMap<string, Cell>;
  /** The rows of the scenario's check.sql, as `psql -At` prints them. */
  readonly check: string | undefined;
}

/** All that is compared of one run. */
export interface Behaviour extends DatabaseState {
  readonly stdout: Buffer;
  /** The exit code, or the name of the signal that ended it. */
  readonly exit: number | string;
  /** What it wrote in its working folder; null for a file that it removed. */
  readonly files: ReadonlyMap<string, Buffer | null>;
  readonly pid: number | undefined;
  /** Whether every table and sequence is here, and not only those that somebody supplied. */
  readonly wholeDatabase: boolean;
}

export interface Difference {
  readonly kind: "stdout" | "exit" | "file" | "table" | "sequence" | "check" | "run";
  /** Of the file, table or sequence. */
  readonly name?: string;
  readonly message: string;
  /** A unified diff, or a line for each row. */
  readonly detail?: string;
}

export const NO_DATABASE: DatabaseState = { tables: new Map(), sequences: new Map(), check: undefined };
