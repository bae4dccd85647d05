import type pg from "pg";
import type { Wire } from "./wire.ts";

/**
 * Whether a pooler such as PgBouncer stands before the server, so that each transaction may get another backend.
 * A pooler gives out a process number of its own at login, as it has to route requests to cancel.
 */
export async function isBehindPooler(client: pg.ClientBase, wire: Wire): Promise<boolean> {
  const reply = wire.query("select pg_catalog.pg_backend_pid()");
  await wire.send();
  return reply.rows[0]?.[0] !== String((client as { processID?: number }).processID);
}
