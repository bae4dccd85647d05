import { randomBytes } from "node:crypto";
import os from "node:os";
import pg from "pg";
import type { SchemaStatement } from "../../database/schema-script.ts";
import { causeOf, UserError } from "../../transpiler/user-error.ts";
import type { Stage } from "../play.ts";
import { withClient } from "./client.ts";
import { loadSchema } from "./load-schema.ts";

export interface ScratchDatabase {
  readonly url: string;
  /** Sends a program, and any libpq client that it starts, to this database. */
  readonly env: Readonly<Record<string, string>>;
}

/** Makes databases that last for one piece of work, one at a time. */
export interface ScratchServer {
  /** Without any password. */
  readonly shown: string;
  withDatabase<T>(schema: readonly SchemaStatement[], work: (database: ScratchDatabase) => Promise<T>): Promise<T>;
}

const TLS_VARIABLES = ["PGSSLMODE", "PGSSLCERT", "PGSSLKEY", "PGSSLROOTCERT"];

/** Spells out where `url` leads with the PG* variables taken in, so that `pg` and libpq agree on it. */
function locate(url: string, name?: string): ScratchDatabase {
  const { host, port, user = os.userInfo().username, password, database } = new pg.Client(url);
  const options = new URLSearchParams(url.split("?")[1]);
  for (const key of ["host", "port", "user", "password", "dbname", "uselibpqcompat"]) options.delete(key);
  for (const variable of TLS_VARIABLES) {
    const key = variable.slice("PG".length).toLowerCase();
    if (process.env[variable] && !options.has(key)) options.set(key, process.env[variable]);
  }
  const dbname = name ?? database ?? "postgres";
  const fields = [
    ["host", host],
    ["port", String(port)],
    ["user", user],
    ...(password ? [["password", password]] : []),
    ...options,
  ];
  const query = fields.map(([key, value]) => `${key}=${encodeURIComponent(value!)}`).join("&");
  const full = `postgresql:///${encodeURIComponent(dbname)}?${query}`;
  const secret = password ? { PGPASSWORD: password } : undefined;
  return {
    url: full,
    env: {
      ECPG2TS_DATABASE_URL: full,
      PGHOST: host,
      PGPORT: String(port),
      PGUSER: user,
      PGDATABASE: dbname,
      ...secret,
    },
  };
}

/** They outlive their session, and a database that has any cannot be dropped. */
async function abandonPreparedTransactions(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ gid: string }>(
    "select gid from pg_prepared_xacts where database = current_database()",
  );
  for (const { gid } of rows) await client.query(`rollback prepared ${pg.escapeLiteral(gid)}`);
}

function realServer(url: string, signal: AbortSignal): ScratchServer {
  const existing = locate(url);
  const shown = `the server at ${existing.env["PGHOST"]}:${existing.env["PGPORT"]}`;
  // Both sides get the same name, in case a program prints it.
  const name = `ecpg2ts_verify_${randomBytes(8).toString("hex")}`;
  const database = locate(url, name);
  const command = (text: string) => withClient(existing.url, (client) => client.query(text));
  const dropNow = () => command(`drop database ${name} with (force)`);
  const drop = () => dropNow().catch(() => withClient(database.url, abandonPreparedTransactions).then(dropNow));
  return {
    shown,
    async withDatabase(schema, work) {
      signal.throwIfAborted();
      await command(`create database ${name} template template0`).catch((error: unknown) => {
        const remedy = "Give --server a URL whose user may create databases, or use --server embedded.";
        const cause = causeOf(error) || (error as NodeJS.ErrnoException).code;
        throw new UserError(`Cannot create a scratch database on ${shown}: ${cause}.\n${remedy}`, 1);
      });
      try {
        if (schema.length > 0) await withClient(database.url, (client) => loadSchema(client, schema), signal);
        return await work(database);
      } finally {
        await drop().catch((error: unknown) => {
          throw new UserError(
            `Cannot drop the scratch database ${name} on ${shown}: ${causeOf(error)}. Drop it yourself.`,
            1,
          );
        });
      }
    },
  };
}

function embeddedServer(tell: (message: string) => void): ScratchServer {
  return {
    shown: "the embedded database (PGlite)",
    async withDatabase(schema, work) {
      const { startEmbedded } = await import("../../database/embedded.ts");
      const embedded = await startEmbedded({ schema, withExtensions: true, tell });
      try {
        const { url, env } = locate(embedded.url);
        return await work({ url, env: { ...env, ECPG2TS_EMBEDDED: "1" } });
      } finally {
        await embedded.stop();
      }
    },
  };
}

/** `named` is a URL or "embedded". Without it, the environment names a server, or the embedded one is used. */
export function chooseServer(
  named: string | undefined,
  { signal, tell }: Pick<Stage, "signal" | "tell">,
): ScratchServer {
  const { ECPG2TS_DATABASE_URL, PGHOST, PGDATABASE } = process.env;
  const url = named ?? (ECPG2TS_DATABASE_URL || (PGHOST ? `postgresql:///${PGDATABASE ?? "postgres"}` : "embedded"));
  if (url === "embedded") return embeddedServer(tell);
  try {
    if (/^postgres(ql)?:\/\//.test(url)) return realServer(url, signal);
  } catch {
    // The parser's own message may quote a password.
  }
  throw new UserError('The server must be "embedded", or a URL such as postgresql://user@host/postgres.');
}
