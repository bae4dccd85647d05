import type { ValueKind } from "../../../oracle/contract.ts";

/** What one of Oracle's external datatypes looks like in a host variable's bytes. */
export type Layout =
  | {
      readonly form: "text";
      readonly kind: ValueKind;
      /** A NUL follows the text. */
      readonly terminated: boolean;
      /** Output is filled with blanks. */
      readonly padded: boolean;
      /** Input loses its trailing blanks. */
      readonly trimmed: boolean;
      /** A NULL leaves the bytes as they were. */
      readonly keptOnNull: boolean;
    }
  /** Bytes, after a length of `prefix` bytes if that is not 0. */
  | { readonly form: "counted"; readonly kind: "text" | "raw"; readonly prefix: 0 | 2 | 4 | 8 }
  | { readonly form: "integer"; readonly kind: "integer"; readonly signed: boolean }
  | { readonly form: "float"; readonly kind: "number" }
  | { readonly form: "number"; readonly kind: "number"; readonly prefix: 0 | 1 }
  | { readonly form: "date"; readonly kind: "date" }
  | { readonly form: "cursor"; readonly kind: "cursor" };

const TEXT = {
  form: "text",
  kind: "text",
  terminated: false,
  padded: true,
  trimmed: false,
  keptOnNull: false,
} as const;
const VARCHAR2 = { ...TEXT, trimmed: true };
const CHARF = { ...TEXT, kind: "char", keptOnNull: true } as const;
const RAW = { form: "counted", kind: "raw", prefix: 0 } as const;
const STRING = { ...TEXT, terminated: true, padded: false };
const FLOAT = { form: "float", kind: "number" } as const;

/** By their names in `EXEC SQL VAR` and `EXEC SQL TYPE`. */
export const LAYOUTS = {
  charz: { ...TEXT, kind: "char", terminated: true },
  string: STRING,
  charf: CHARF,
  char: CHARF,
  varchar2: VARCHAR2,
  long: VARCHAR2,
  display: VARCHAR2,
  rowid: STRING,
  varchar: { form: "counted", kind: "text", prefix: 2 },
  "long varchar": { form: "counted", kind: "text", prefix: 4 },
  raw: RAW,
  "long raw": RAW,
  varraw: { ...RAW, prefix: 2 },
  "long varraw": { ...RAW, prefix: 4 },
  integer: { form: "integer", kind: "integer", signed: true },
  unsigned: { form: "integer", kind: "integer", signed: false },
  float: FLOAT,
  binary_float: FLOAT,
  binary_double: FLOAT,
  number: { form: "number", kind: "number", prefix: 0 },
  varnum: { form: "number", kind: "number", prefix: 1 },
  date: { form: "date", kind: "date" },
  cursor: { form: "cursor", kind: "cursor" },
} as const satisfies Record<string, Layout>;

export type LayoutName = keyof typeof LAYOUTS;
export type CharMap = "charz" | "string" | "charf" | "varchar2";

export const isLayoutName = (name: string): name is LayoutName => Object.hasOwn(LAYOUTS, name);

const BY_ORACLE_CODE: Readonly<Record<number, LayoutName>> = {
  1: "varchar2",
  2: "number",
  3: "integer",
  4: "float",
  5: "string",
  6: "varnum",
  8: "long",
  9: "varchar",
  11: "rowid",
  12: "date",
  15: "varraw",
  21: "binary_float",
  22: "binary_double",
  23: "raw",
  24: "long raw",
  68: "unsigned",
  94: "long varchar",
  95: "long varraw",
  96: "charf",
  97: "charz",
};

const BY_ANSI_CODE: Readonly<Record<number, LayoutName>> = {
  1: "charf",
  2: "number",
  3: "number",
  4: "integer",
  5: "integer",
  6: "float",
  7: "float",
  8: "float",
  9: "date",
  12: "varchar2",
};

/** Among ANSI's type codes, Oracle's own are negative. */
export function layoutOfCode(code: number, ansi: boolean): LayoutName | undefined {
  return ansi && code > 0 ? BY_ANSI_CODE[code] : BY_ORACLE_CODE[Math.abs(code)];
}
