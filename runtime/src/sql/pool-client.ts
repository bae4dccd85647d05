import { encode } from "../text/encoding.ts";
import { SqlError } from "./client.ts";
import { type ClientPool, connectThrough } from "./connect.ts";
import type { Connection } from "./connection.ts";
import { type ClientOptions, inTurn } from "./turns.ts";

/** Runs `client` in its turn, on a connection from the pool. It must close the connection. */
export function asPoolClient<Result>(
  pool: ClientPool,
  options: ClientOptions,
  client: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  return inTurn(options, async () => {
    const connection = await connectThrough(pool);
    if ("code" in connection) throw new SqlError({ code: connection.code, message: encode(connection.message) });
    return client(connection);
  });
}
