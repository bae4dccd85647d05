import type { Type } from "./types.ts";

export interface Column {
  /** In PostgreSQL's letter case. */
  readonly name: string;
  readonly type: Type;
}

export interface Key {
  readonly name?: string;
  readonly columns: readonly string[];
  readonly isPrimary: boolean;
}

export interface Table {
  readonly kind: "table" | "view";
  readonly columns: readonly Column[];
  /** Its primary and unique keys. */
  readonly keys: readonly Key[];
  readonly isTemporary?: boolean;
}

export interface Routine {
  readonly parameters: readonly Column[];
  /** None for a procedure. */
  readonly returns?: Type;
}

/** A name's parts, in PostgreSQL's letter case. */
export type Path = readonly string[];

/** What is known of a database. A name that it does not know may still exist. */
export interface Catalog {
  table(path: Path): Table | undefined;
  /** The overloads of a routine, in a package or on its own. */
  routines(path: Path): readonly Routine[];
}

export const NO_CATALOG: Catalog = { table: () => undefined, routines: () => [] };
