import type { Name } from "../parse/tree.ts";
import { dotted } from "../parse/walk.ts";
import type { CallSite } from "./built-in.ts";
import type { Context } from "./context.ts";
import type { Value } from "./value.ts";

const KEPT = /^(?:sys\.)?(all|dba|user)_(tables|indexes|tab_columns|views|sequences)$/;
const OTHERS =
  /^(?:sys\.)?(?:g?v\$\w+|(?:all|dba|user)_(?:objects|synonyms|constraints|cons_columns|ind_columns|tab_\w+|col_comments|segments|source|triggers|procedures|users|role_privs|sys_privs|tablespaces|data_files|free_space)|nls_\w+_parameters|global_name)$/;

/** What stands for one of Oracle's dictionary views; undefined for an ordinary table. */
export function dictionaryView(context: Context, table: Name): string | undefined {
  const name = dotted(table);
  if (name === "session_roles" || name === "user_role_privs") {
    context.note(
      "dictionary",
      table,
      "differs",
      `${name.toUpperCase()} lists the PostgreSQL roles that the user inherits from`,
    );
    return "ora.session_roles()";
  }
  const [, reach, view] = KEPT.exec(name) ?? [];
  if (!view) return OTHERS.test(name) ? context.refuse(table, `the dictionary view ${name.toUpperCase()}`) : undefined;
  context.note(
    "dictionary",
    table,
    "differs",
    `${name.toUpperCase()} is made from PostgreSQL's catalog, with its main columns only, and a schema as OWNER`,
  );
  return reach === "user"
    ? `(SELECT * FROM ora.all_${view}() WHERE owner = upper(current_schema))`
    : `ora.all_${view}()`;
}

/** SYS_CONTEXT and USERENV. */
export function sessionFact(site: CallSite): Value {
  const [namespace, name] =
    site.key === "USERENV" ? ["USERENV", site.first.literal] : site.args.map((arg) => arg.literal);
  const facts: Readonly<Record<string, string>> = {
    SESSION_USER: "upper(session_user)",
    CURRENT_USER: "upper(current_user)",
    CURRENT_SCHEMA: "upper(current_schema)",
    DB_NAME: "current_database()::text",
    INSTANCE_NAME: "current_database()::text",
    SESSIONID: "pg_backend_pid()::text",
    SID: "pg_backend_pid()::text",
    IP_ADDRESS: "host(inet_client_addr())",
    HOST: "host(inet_client_addr())",
    TERMINAL: "host(inet_client_addr())",
    MODULE: "NULLIF(current_setting('application_name'), '')",
  };
  const sql = namespace?.toUpperCase() === "USERENV" ? facts[name?.toUpperCase() ?? ""] : undefined;
  if (!sql) return site.context.refuse(site.call, `${site.key} of ${name ?? "a name that is not a literal"}`);
  site.context.note("dictionary", site.call, "differs", `${name} is PostgreSQL's nearest equivalent, ${sql}`);
  return { sql, type: "text" };
}
