import { randomBytes } from "node:crypto";
import pg from "pg";

export interface Database {
  readonly name: string;
  readonly url: string;
  /** Sends a migrated program here whatever it connects to, and a native one that says `CONNECT TO DEFAULT`. */
  readonly env: Readonly<Record<string, string>>;
  /** The rows of the last statement, as the server's text. */
  query(sql: string): Promise<(string | null)[][]>;
}

async function query(url: string, text: string): Promise<(string | null)[][]> {
  const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => String } });
  await client.connect();
  try {
    const results = await client.query<(string | null)[]>({ text, rowMode: "array" });
    return [results].flat().at(-1)!.rows;
  } finally {
    await client.end();
  }
}

/** A new database on the scratch server or on `port`, after `schema` has run in it. */
export async function freshDatabase(schema = "", port = Number(process.env["PGPORT"])): Promise<Database> {
  const name = `test_${randomBytes(6).toString("hex")}`;
  const server = `postgresql://testuser@127.0.0.1:${port}`;
  const url = `${server}/${name}`;
  await query(`${server}/postgres`, `create database ${name} template template0`);
  if (schema) await query(url, schema);
  return {
    name,
    url,
    env: { ECPG2TS_DATABASE_URL: url, PGPORT: String(port), PGDATABASE: name, PG_DBPATH: name },
    query: (sql) => query(url, sql),
  };
}
