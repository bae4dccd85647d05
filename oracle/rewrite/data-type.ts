import type { DataType } from "../parse/tree.ts";
import type { ColumnKind } from "../schema.ts";
import type { Context } from "./context.ts";

export interface PostgresType {
  readonly sql: string;
  readonly kind: ColumnKind;
}

/** Type names, what they become, and whether the size carries over. */
const TYPES: readonly (readonly [names: string, sql: string, kind: ColumnKind, sized?: true])[] = [
  ["VARCHAR2,NVARCHAR2,VARCHAR,STRING,CHARACTER VARYING,CHAR VARYING", "varchar", "text", true],
  ["CHAR,NCHAR,CHARACTER,BPCHAR", "char", "char", true],
  ["CLOB,NCLOB,LONG,TEXT,ROWID,UROWID", "text", "text"],
  ["BLOB,RAW,LONG RAW,BYTEA", "bytea", "raw"],
  ["INTEGER,INT,SMALLINT", "numeric(38)", "number"],
  ["PLS_INTEGER,BINARY_INTEGER,SIMPLE_INTEGER,NATURAL,POSITIVE,INT4,INT2,SERIAL", "integer", "integer"],
  ["BIGINT,INT8,BIGSERIAL", "bigint", "integer"],
  ["FLOAT,REAL,DOUBLE PRECISION", "numeric", "number"],
  ["BINARY_FLOAT,FLOAT4", "real", "float"],
  ["BINARY_DOUBLE,FLOAT8", "double precision", "float"],
  ["DATE", "timestamp(0)", "date"],
  ["TIMESTAMP,TIMESTAMP WITHOUT TIME ZONE", "timestamp", "date", true],
  ["TIMESTAMP WITH TIME ZONE,TIMESTAMP WITH LOCAL TIME ZONE,TIMESTAMPTZ", "timestamptz", "zoned", true],
  ["INTERVAL", "interval", "unknown"],
  ["SYS_REFCURSOR", "refcursor", "unknown"],
  ["XMLTYPE,SYS.XMLTYPE", "xml", "unknown"],
];

function numberType({ name, sizes: [precision, scale = "0"] }: DataType): PostgresType {
  if (precision === undefined) return { sql: name === "NUMBER" ? "numeric" : "numeric(38)", kind: "number" };
  // numeric(p) and not an integer type, so that a value with too many digits is still refused.
  if (precision === "*") return { sql: scale === "0" ? "numeric(38)" : `numeric(38,${scale})`, kind: "number" };
  return { sql: scale === "0" ? `numeric(${precision})` : `numeric(${precision},${scale})`, kind: "number" };
}

export function translateDataType(context: Context, type: DataType): PostgresType {
  if (["NUMBER", "NUMERIC", "DECIMAL", "DEC"].includes(type.name)) return numberType(type);
  if (type.name === "BFILE") context.refuse(type, "the type BFILE");
  const [, sql, kind = "unknown", sized] = TYPES.find(([names]) => names.split(",").includes(type.name)) ?? [];
  if (!sql) return { sql: context.print(type), kind };
  const [size] = type.sizes;
  if (!sized || size === undefined) return { sql, kind };
  return { sql: `${sql}(${sql.startsWith("timestamp") ? Math.min(Number(size), 6) : size})`, kind };
}

/** The kind of a type in PostgreSQL's own DDL, where some names mean something else. */
export function postgresKind(context: Context, type: DataType): ColumnKind {
  if (type.name === "DATE") return "day";
  if (["INTEGER", "INT", "SMALLINT"].includes(type.name)) return "integer";
  if (["FLOAT", "REAL", "DOUBLE PRECISION"].includes(type.name)) return "float";
  return translateDataType(context, type).kind;
}
