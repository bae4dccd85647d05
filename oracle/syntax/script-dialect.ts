import { type Dialect, scan, type Token } from "./scanner.ts";
import { splitScript } from "./script.ts";

const ORACLE_TYPES = new Set("VARCHAR2 NVARCHAR2 NUMBER CLOB NCLOB BLOB RAW BINARY_FLOAT BINARY_DOUBLE".split(" "));
const AFTER_TYPE = new Set("( , ) ; NOT NULL DEFAULT PRIMARY CONSTRAINT REFERENCES GENERATED UNIQUE CHECK".split(" "));
const BEFORE_COLUMN = new Set("SELECT BY WHERE AND OR KEY ON SET COLUMN".split(" "));
const ORACLE_WORDS = new Set(
  "SYSDATE SYSTIMESTAMP NOCACHE NOCYCLE NOMAXVALUE NOORDER NOLOGGING PCTFREE SYNONYM VARCHAR2".split(" "),
);
const ORACLE_PAIRS = new Set(["FROM DUAL", ". NEXTVAL", "CASCADE CONSTRAINTS", "PACKAGE BODY"]);
const POSTGRES_WORDS = new Set(":: BIGINT SERIAL BIGSERIAL BYTEA TIMESTAMPTZ PLPGSQL".split(" "));

function isOracleSign(tokens: readonly Token[], at: number): boolean {
  const [previous, token, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (!token || !previous) return false;
  if (ORACLE_WORDS.has(token.key) || ORACLE_PAIRS.has(`${previous.key} ${token.key}`)) return true;
  const followsName = previous.kind === "quoted" || (previous.kind === "word" && !BEFORE_COLUMN.has(previous.key));
  return ORACLE_TYPES.has(token.key) && followsName && (next?.kind === "end" || AFTER_TYPE.has(next?.key ?? ""));
}

const isPostgresSign = (token: Token, next: Token | undefined): boolean =>
  POSTGRES_WORDS.has(token.key) ||
  (token.key === "$" && next?.key === "$" && next.leading === "" && token.leading !== "");

/** A script is Oracle's if it has something that only Oracle's have, and nothing that only PostgreSQL's have. */
export function dialectOf(script: string): Dialect {
  let isOracle = false;
  for (const { kind, text } of splitScript(script, "oracle")) {
    if (kind === "command") {
      isOracle ||= text === "/";
      continue;
    }
    const tokens = scan(text);
    if (tokens.some((token, at) => isPostgresSign(token, tokens[at + 1]))) return "postgresql";
    isOracle ||= tokens.some((_, at) => isOracleSign(tokens, at));
  }
  return isOracle ? "oracle" : "postgresql";
}
