import type { Name } from "../parse/tree.ts";
import { dotted } from "../parse/walk.ts";
import type { Context } from "./context.ts";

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
