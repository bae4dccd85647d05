/** `integer` is any whole-number type, `date` a date with a time, and `day` PostgreSQL's date without one. */
export type ColumnKind =
  | "integer"
  | "number"
  | "float"
  | "text"
  | "char"
  | "date"
  | "day"
  | "zoned"
  | "raw"
  | "unknown";

export interface Table {
  /** By lower-case name, in their order. */
  readonly columns: ReadonlyMap<string, ColumnKind>;
  readonly hasPrimaryKey: boolean;
}

/** Tables by lower-case name, without their schema. */
export type Schema = ReadonlyMap<string, Table>;
