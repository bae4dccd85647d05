import { helperScript } from "../helpers/index.ts";
import { numbered, rewrite } from "../rewrite.ts";
import type { Schema, Table } from "../schema.ts";
import { fitExportedScript } from "./exported-script.ts";
import { learnFrom } from "./knowledge.ts";

export interface TranslatedScript {
  /** PostgreSQL's text for the script; the script itself where it was PostgreSQL's already. */
  readonly sql: string;
  readonly dialect: "oracle" | "postgresql";
  readonly schema: Schema;
  /** The statements that were left out. */
  readonly problems: readonly { readonly line: number; readonly message: string }[];
}

interface Statement {
  readonly text: string;
  readonly offset: number;
}

const OPAQUE = String.raw`--[^\n]*|/\*[^]*?\*/|'[^']*'|"[^"]*"|(\$(?:[A-Za-z_]\w*)?\$)[^]*?\1`;
const BLANKS_AND_COMMENTS = /(?:\s+|--[^\n]*|\/\*[^]*?\*\/)*/y;
const CLIENT_COMMAND =
  /(?:\/|@|\\|(?:rem|remark|prompt|spool|exit|quit|whenever|define|column|show|conn|connect|set(?!\s+(?:transaction|role|constraint)))\b)[^\n]*/iy;
const STORED_CODE =
  /(?:declare|begin|create\s+(?:or\s+replace\s+)?(?:(?:non)?editionable\s+)?(?:procedure|function|package|trigger|type))\b/iy;

/** What only Oracle's scripts hold, outside strings and comments. */
const ORACLE_SIGNS =
  /\w"?\s+(?:n?varchar2|number|n?clob|blob|raw\s*\(|binary_(?:float|double))(?!\w)(?!\s+(?:int|integer|bigint|smallint|text|varchar|char|numeric|bytea|from|as)\b)\s*(?:[(,);]|not\b|null\b|default\b|primary\b|constraint\b|references\b|generated\b)|\bsysdate\b|\bsystimestamp\b|\bno(?:cache|cycle|maxvalue|order|logging)\b|\bpctfree\b|\bfrom\s+dual\b|\.nextval\b|\bcascade\s+constraints\b|^\s*\/\s*$/im;
const POSTGRESQL_SIGNS = /::|\$\$|\b(?:bigint|(?:big)?serial|bytea|timestamptz|plpgsql)\b/i;

function isOracle(script: string): boolean {
  const bare = script.replace(new RegExp(String.raw`^(?:prompt|rem)\b.*|${OPAQUE}`, "gim"), (whole) =>
    whole.startsWith("$") ? " $$ " : whole.startsWith('"') ? "name" : " ",
  );
  return (
    ORACLE_SIGNS.test(bare.replace(/\b(?:select|by|where|and|or|key|on|set)\s+number\b/gi, "")) &&
    !POSTGRESQL_SIGNS.test(bare)
  );
}

function endOfMatch(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** In SQL*Plus a line with only a slash ends any statement, and is the only thing that ends stored code. */
function splitScript(script: string, oracle: boolean): Statement[] {
  const statements: Statement[] = [];
  const boundary = new RegExp(String.raw`${OPAQUE}|;|^[ \t]*/[ \t\r]*$`, "gm");
  for (let offset = 0; (offset = endOfMatch(BLANKS_AND_COMMENTS, script, offset) ?? offset) < script.length;) {
    const afterCommand = endOfMatch(CLIENT_COMMAND, script, offset);
    if (afterCommand !== undefined && (oracle || script[offset] === "\\")) {
      offset = afterCommand;
      continue;
    }
    const enders = oracle && endOfMatch(STORED_CODE, script, offset) !== undefined ? ["/"] : [";", "/"];
    boundary.lastIndex = offset;
    let found: RegExpExecArray | null;
    while ((found = boundary.exec(script)) && !enders.includes(found[0].trim()));
    statements.push({ text: script.slice(offset, found?.index), offset });
    offset = found ? boundary.lastIndex : script.length;
  }
  return statements.filter(({ text }) => text.trim());
}

/** Reads a script of DDL and rows, in Oracle's dialect or PostgreSQL's. */
export function translateScript(script: string): TranslatedScript {
  const schema = new Map<string, Table>();
  if (!isOracle(script)) {
    for (const { text } of splitScript(script, false))
      if (/^(create|alter|drop)\b/i.test(text)) learnFrom(text, schema);
    return { sql: script, dialect: "postgresql", schema, problems: [] };
  }
  const statements: string[] = [];
  const problems: { line: number; message: string }[] = [];
  let needsHelpers = false;
  for (const { text, offset } of splitScript(script, true)) {
    const result = rewrite(text, { schema });
    if (!result.ok || result.plsql || result.slots.length > 0) {
      const line = script.slice(0, offset + (result.ok ? 0 : result.offset)).split("\n").length;
      problems.push({
        line,
        message: result.ok ? "PL/SQL and placeholders in a script are not translated" : result.message,
      });
    } else if (result.kind !== "transaction") {
      const sql = numbered(result);
      needsHelpers ||= result.helpers.length > 0;
      if (result.kind === "ddl") learnFrom(sql, schema);
      // SQL*Plus goes on after an error, and scripts rely on that to drop what may not be there.
      statements.push(sql.replace(/^DROP (TABLE|VIEW|SEQUENCE|INDEX)\b/i, "$& IF EXISTS"));
    }
  }
  const text = fitExportedScript(statements).map((sql) => `${sql};\n`);
  return { sql: (needsHelpers ? helperScript() : "") + text.join(""), dialect: "oracle", schema, problems };
}
