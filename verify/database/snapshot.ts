import type pg from "pg";
import { statementsOf } from "../../database/psql-script.ts";
import { causeOf, UserError } from "../../transpiler/user-error.ts";
import type { Cell, DatabaseState, Table } from "../behaviour.ts";

// The embedded database has one session, in which a program may have left a transaction open.
const PLAIN_SESSION =
  "rollback; reset all; set client_encoding = utf8; set datestyle = iso; set timezone = utc; set lock_timeout = '10s'";

const TABLES = `
  select case n.nspname when 'public' then c.relname::text else n.nspname || '.' || c.relname end,
         format('%I.%I', n.nspname, c.relname),
         (select coalesce(json_agg(json_build_array(a.attname, t.typname, coalesce(a.attnum = any (k.conkey), false))
                                   order by a.attnum), '[]')
            from pg_attribute a join pg_type t on t.oid = a.atttypid
           where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped)
    from pg_class c
    join pg_namespace n on n.oid = c.relnamespace
    left join pg_constraint k on k.conrelid = c.oid and k.contype = 'p'
   where c.relkind in ('r', 'm') and c.relispopulated and n.nspname !~ '^(pg_|information_schema$)'
   order by 1`;

const SEQUENCES = `
  select case schemaname when 'public' then sequencename::text else schemaname || '.' || sequencename end, last_value
    from pg_sequences where schemaname !~ '^pg_' order by 1`;

const rowsOf = async <R extends Cell[]>(client: pg.Client, text: string): Promise<R[]> =>
  (await client.query<R>({ text, rowMode: "array" })).rows;

async function runCheck(client: pg.Client, script: string): Promise<string> {
  let printed = "";
  for (const { text } of statementsOf(script)) {
    const rows = await rowsOf(client, text).catch((error: unknown) => {
      throw new UserError(`check.sql failed: ${causeOf(error)}`, 1);
    });
    printed += rows.map((row) => `${row.join("|")}\n`).join("");
  }
  return printed;
}

/** Reads all that a program left committed. */
export async function takeSnapshot(client: pg.Client, check: string | undefined): Promise<DatabaseState> {
  await client.query(PLAIN_SESSION);
  const tables = new Map<string, Table>();
  for (const [name, quoted, described] of await rowsOf<[string, string, string]>(client, TABLES)) {
    const columns = JSON.parse(described) as [name: string, type: string, inKey: boolean][];
    tables.set(name, {
      columns: columns.map(([column]) => column),
      types: columns.map(([, type]) => type),
      key: columns.filter(([, , inKey]) => inKey).map(([column]) => column),
      rows: await rowsOf(client, `select * from only ${quoted}`),
    });
  }
  const sequences = new Map(await rowsOf<[string, Cell]>(client, SEQUENCES));
  return { tables, sequences, check: check === undefined ? undefined : await runCheck(client, check) };
}
