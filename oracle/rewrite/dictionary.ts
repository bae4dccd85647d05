import { TEXT } from "../catalog/types.ts";
import { type Code, helper, sql } from "../print/code.ts";
import type { Name } from "../syntax/tree.ts";
import { lastPart } from "../syntax/walk.ts";
import type { CallSite } from "./built-in.ts";
import type { Rewriter } from "./rewriter.ts";
import type { Value } from "./value.ts";

const KEPT = /^(all|dba|user)_(tables|indexes|tab_columns|views|sequences)$/;

const SESSION_FACTS: ReadonlyMap<string, string> = new Map([
  ["SESSION_USER", "upper(session_user)"],
  ["CURRENT_USER", "upper(current_user)"],
  ["CURRENT_SCHEMA", "upper(current_schema)"],
  ["DB_NAME", "current_database()::text"],
  ["INSTANCE_NAME", "current_database()::text"],
  ["SESSIONID", "pg_backend_pid()::text"],
  ["SID", "pg_backend_pid()::text"],
  ["IP_ADDRESS", "host(inet_client_addr())"],
  ["HOST", "host(inet_client_addr())"],
  ["TERMINAL", "host(inet_client_addr())"],
  ["MODULE", "NULLIF(current_setting('application_name'), '')"],
]);

/** What stands for one of Oracle's dictionary views. */
export function dictionaryView(rewriter: Rewriter, table: Name): Code {
  const name = lastPart(table);
  const shown = name.toUpperCase();
  if (name === "session_roles" || name === "user_role_privs") {
    rewriter.note("dictionary", table, "differs", `${shown} lists the PostgreSQL roles that the user inherits from`);
    return sql`${helper("session_roles")}()`;
  }
  const [, reach, view] = KEPT.exec(name) ?? rewriter.refuse(table, `the dictionary view ${shown}`);
  const how = "is made from PostgreSQL's catalog, with its main columns only, and a schema as OWNER";
  rewriter.note("dictionary", table, "differs", `${shown} ${how}`);
  const all = sql`${helper(`all_${view}`)}()`;
  return reach === "user" ? sql`(SELECT * FROM ${all} WHERE owner = upper(current_schema))` : all;
}

/** SYS_CONTEXT and USERENV. */
export function sessionFact({ rewriter, call, name: caller, args }: CallSite): Value {
  const literals = args.map(({ literal }) => literal?.toUpperCase());
  const [namespace, name] = caller === "USERENV" ? ["USERENV", ...literals] : literals;
  const code = namespace === "USERENV" ? SESSION_FACTS.get(name ?? "") : undefined;
  if (!code) return rewriter.refuse(call, `${caller} of ${name ?? "a name that is not a literal"}`);
  rewriter.note("dictionary", call, "differs", `${name} is PostgreSQL's nearest equivalent, ${code}`);
  return { code, type: TEXT };
}
