import { type Client, clientOver, SqlError } from "../sql/client.ts";
import type { ClientPool } from "../sql/connect.ts";
import { asPoolClient } from "../sql/pool-client.ts";
import type { ClientOptions } from "../sql/turns.ts";
import { runAsTask } from "../task.ts";
import { Call } from "./call.ts";
import { disconnect } from "./connections.ts";
import { Failure } from "./failure.ts";
import { drain } from "./send-ahead.ts";
import { Session, sessionFor } from "./session.ts";
import { createTaskState, taskState } from "./task-state.ts";

/**
 * Runs `body` as a client of its own, with its own `sqlca`, cursors and descriptors, on a connection from the
 * caller's pool. Any CONNECT inside goes to the pool too. At the end, what is not committed is rolled back.
 */
export function withPool<Result>(
  pool: ClientPool,
  body: () => Promise<Result>,
  options: ClientOptions = {},
): Promise<Result> {
  return asPoolClient(pool, options, async (connection) => {
    const task = {};
    const session = new Session("DEFAULT", connection, false);
    const state = createTaskState(task, { open: [session], fallback: session, declared: new Map(), pool });
    try {
      return await runAsTask(task, body);
    } finally {
      await disconnect(new Call({}, state), "ALL");
    }
  });
}

/** SQL for new code, on the connection that `sql` would use. */
export const db: Client = /* @__PURE__ */ clientOver(async () => {
  const call = new Call({}, taskState());
  try {
    if (call.task.backlog) await drain(call);
    const { connection, autocommit } = sessionFor(call);
    return { connection, options: { begin: !autocommit } };
  } catch (error) {
    throw error instanceof Failure ? new SqlError({ code: error.state, message: error.message }) : error;
  }
});
