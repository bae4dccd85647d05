import { SqlError } from "../sql/client.ts";
import { type ClientPool, connectThrough } from "../sql/connect.ts";
import { type ClientOptions, inTurn } from "../sql/turns.ts";
import { runAsTask } from "../task.ts";
import { encode } from "../text/encoding.ts";
import { Context, useContext } from "./context.ts";
import { Session } from "./session.ts";
import { useOwnSqlca } from "./sqlca.ts";

/**
 * Runs `body` as a client of its own, with its own `sqlca`, cursors and prepared statements, on a connection from
 * the caller's pool. Any CONNECT inside goes to the pool too. At the end, what is not committed is rolled back.
 */
export function withPool<Result>(
  pool: ClientPool,
  body: () => Promise<Result>,
  options: ClientOptions = {},
): Promise<Result> {
  return inTurn(options, () => asClient(pool, body));
}

async function asClient<Result>(pool: ClientPool, body: () => Promise<Result>): Promise<Result> {
  const connection = await connectThrough(pool);
  if ("code" in connection) throw new SqlError({ code: connection.code, message: encode(connection.message) });
  const [task, context, session] = [{}, new Context(pool), new Session(connection, true)];
  context.sessions.set("", session);
  useContext(task, context);
  useOwnSqlca(task);
  try {
    await session.start();
    return await runAsTask(task, body);
  } finally {
    await context.releaseAll();
  }
}
