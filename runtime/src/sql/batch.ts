import { type Batch, rowAt } from "./batch-values.ts";
import type { Connection, RunOptions } from "./connection.ts";
import type { Query } from "./query.ts";
import type { Column, Reply, Row, ServerMessage } from "./reply.ts";
import { runAsSet } from "./set-based.ts";

export interface BatchResult {
  /** The elements that succeeded; after an error, this is the index of the one that failed. */
  readonly done: number;
  /** The rows that they touched. */
  readonly count: number;
  readonly error: ServerMessage | undefined;
  readonly notices: readonly ServerMessage[];
  /** Those of the element that failed. */
  readonly lastNotices?: readonly ServerMessage[] | undefined;
  /** What RETURNING gave, in order. */
  readonly rows: readonly Row[];
  readonly columns: readonly Column[] | undefined;
}

/** Sent in pieces of this size, so that the server works while the rest is written. */
const PIECE_BYTES = 16 * 1024;

/**
 * Runs a statement once per element, in order, up to the first error. With `isolate`, the elements before it
 * stay in the transaction.
 */
export async function runBatch(
  connection: Connection,
  query: Query,
  batch: Batch,
  options: RunOptions,
): Promise<BatchResult> {
  // In autocommit each element is a transaction, and the server would go on with the next after one has failed.
  const commitsEach = connection.idle && !options.begin;
  if (batch.length <= 1 || commitsEach || !connection.fastPaths.has("pipeline"))
    return oneByOne(connection, query, batch, options);
  const asSet = connection.fastPaths.has("set-based") ? await runAsSet(connection, query, batch, options) : undefined;
  return asSet ?? pipelined(connection, query, batch, options);
}

async function oneByOne(connection: Connection, query: Query, batch: Batch, options: RunOptions): Promise<BatchResult> {
  const replies: Reply[] = [];
  for (let element = 0; element < batch.length; element++) {
    replies.push(await connection.run(query, rowAt(batch, element), options));
    if (replies.at(-1)!.error) break;
  }
  return summarize(replies, replies[0]?.columns);
}

async function pipelined(
  connection: Connection,
  query: Query,
  batch: Batch,
  options: RunOptions,
): Promise<BatchResult> {
  await connection.foresight.study(query);
  const replies = await sendElements(connection, query, batch, 0, options);
  const returns = replies.some((reply) => reply.rows.length > 0) && connection.wire.status !== "E";
  return summarize(replies, returns ? (await connection.describe(query)).columns : undefined);
}

async function sendElements(
  connection: Connection,
  query: Query,
  batch: Batch,
  from: number,
  options: RunOptions,
): Promise<readonly Reply[]> {
  const { wire } = connection;
  const isolated = options.isolate === true && (wire.status === "T" || (connection.idle && options.begin === true));
  const replies = await connection.flight({ ...options, isolate: false }, () =>
    Array.from({ length: batch.length - from }, (_, element) => {
      if (isolated) connection.savepoint();
      const reply = connection.queue(query, rowAt(batch, from + element));
      if (isolated) connection.release();
      if (wire.backlog > PIECE_BYTES) wire.flush();
      return reply;
    }),
  );
  if (!isolated) return replies;
  await connection.undo();
  const premature = replies.findIndex((reply) => connection.isPremature(reply));
  if (premature < 0) return replies;
  connection.checkLate(query);
  return replies.slice(0, premature).concat(await sendElements(connection, query, batch, from + premature, options));
}

function summarize(replies: readonly Reply[], columns: readonly Column[] | undefined): BatchResult {
  const failed = replies.findIndex((reply) => reply.error);
  const succeeded = failed < 0 ? replies : replies.slice(0, failed);
  return {
    done: succeeded.length,
    count: succeeded.reduce((sum, reply) => sum + reply.count, 0),
    error: replies[failed]?.error,
    notices: replies.flatMap((reply) => reply.notices ?? []),
    lastNotices: replies[failed]?.notices,
    rows: succeeded.flatMap((reply) => reply.rows),
    columns,
  };
}
