import type { ClientPool } from "../sql/connect.ts";
import { asPoolClient } from "../sql/pool-client.ts";
import type { ClientOptions } from "../sql/turns.ts";
import { runAsTask } from "../task.ts";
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
  return asPoolClient(pool, options, async (connection) => {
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
  });
}
