import pg from "pg";
import { decode, encode } from "../text/encoding.ts";
import { batchOfRows } from "./batch-values.ts";
import { runBatch } from "./batch.ts";
import type { Connection, RunOptions } from "./connection.ts";
import { Cursor } from "./cursor.ts";
import type { Parameter } from "./outbox.ts";
import { arrayText, hexText, Query } from "./query.ts";
import type { Reply, ServerMessage } from "./reply.ts";

export type Value = string | number | bigint | boolean | Date | Uint8Array | null | readonly Value[];

/** An error from the server, or a connection that is missing or lost. */
export class SqlError extends Error {
  readonly sqlstate: string;
  readonly detail: string | undefined;
  readonly constraint: string | undefined;

  constructor({ code, message, detail, constraint }: ServerMessage) {
    super(decode(message));
    this.name = "SqlError";
    this.sqlstate = code;
    this.detail = detail && decode(detail);
    this.constraint = constraint && decode(constraint);
  }
}

/** SQL for new code: plain values in, objects out, and errors thrown. It shares migrated code's transaction. */
export interface Client {
  rows<Row = Record<string, unknown>>(strings: TemplateStringsArray, ...values: Value[]): Promise<Row[]>;
  /** Resolves to the number of rows that were touched. */
  run(strings: TemplateStringsArray, ...values: Value[]): Promise<number>;
  /** Runs a statement for each item, in one round trip. A function in a `${…}` gives an item's value. */
  batch<Item>(
    items: readonly Item[],
  ): (strings: TemplateStringsArray, ...values: (Value | ((item: Item) => Value))[]) => Promise<number>;
  /** The rows through a cursor, in constant memory. It needs a transaction, and opens one if there is none. */
  stream<Row = Record<string, unknown>>(strings: TemplateStringsArray, ...values: Value[]): AsyncGenerator<Row>;
  /** Commits if `body` returns, and rolls back if it throws. Inside an open transaction it uses a savepoint. */
  transaction<Result>(body: () => Promise<Result>): Promise<Result>;
}

/** The running task's connection, and how its dialect runs statements. */
export type CurrentConnection = () => Promise<{ readonly connection: Connection; readonly options: RunOptions }>;

const ROWS_PER_FETCH = 500;
const queries = new WeakMap<readonly string[], Query>();
let cursorsOpened = 0;

function queryOf(strings: readonly string[]): Query {
  let query = queries.get(strings);
  if (!query)
    queries.set(strings, (query = new Query(encode(strings.reduce((text, part, i) => `${text}$${i}${part}`)))));
  return query;
}

function textOf(value: Exclude<Value, null>): string {
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return hexText(value);
  if (typeof value !== "object") return String(value);
  if (value.some(Array.isArray)) return `{${value.map((inner) => textOf(inner ?? [])).join()}}`;
  return arrayText(value.map((element) => (element === null ? null : textOf(element))));
}

const parameterOf = (value: Value): Parameter => (value === null ? null : encode(textOf(value)));

function checked<Outcome extends { readonly error: ServerMessage | undefined }>(outcome: Outcome): Outcome {
  if (outcome.error) throw new SqlError(outcome.error);
  return outcome;
}

/** Columns become what `pg` makes of them, with any parsers that the program has given it. */
function objectsOf<Row>({ columns = [], rows }: Reply): Row[] {
  const names = columns.map(({ name }) => decode(name));
  const parsers = columns.map(({ type }) => pg.types.getTypeParser(type) as (text: string) => unknown);
  return rows.map(
    (row) =>
      Object.fromEntries(row.map((text, i) => [names[i], text === null ? null : parsers[i]!(decode(text))])) as Row,
  );
}

export function clientOver(current: CurrentConnection): Client {
  const run = async (strings: readonly string[], values: readonly Value[]): Promise<Reply> => {
    const { connection, options } = await current();
    return checked(await connection.run(queryOf(strings), values.map(parameterOf), options));
  };
  return {
    rows: async (strings, ...values) => objectsOf(await run(strings, values)),
    run: async (strings, ...values) => (await run(strings, values)).count,
    batch:
      (items) =>
      async (strings, ...values) => {
        const { connection, options } = await current();
        const rows = items.map((item) =>
          values.map((value) => parameterOf(typeof value === "function" ? value(item) : value)),
        );
        return checked(await runBatch(connection, queryOf(strings), batchOfRows(rows), options)).count;
      },
    async *stream<Row>(strings: TemplateStringsArray, ...values: Value[]) {
      const { connection, options } = await current();
      const opens = connection.idle && !options.begin;
      const name = `ecpg2ts_stream_${++cursorsOpened}`;
      try {
        const declaration = new Query(`declare ${name} no scroll cursor for ${queryOf(strings).text}`);
        checked(await connection.run(declaration, values.map(parameterOf), { ...options, begin: true }));
        const cursor = new Cursor(connection, name);
        for (let more = true; more;) {
          const rows = objectsOf<Row>(checked(await cursor.fetch(ROWS_PER_FETCH, options)));
          more = rows.length === ROWS_PER_FETCH;
          yield* rows;
        }
      } finally {
        if (connection.wire.status === "T") await connection.ask(new Query(`close ${name}`));
        if (opens) checked(await connection.run(new Query("commit")));
      }
    },
    transaction: async (body) => inTransaction((await current()).connection, current, body),
  };
}

async function inTransaction<Result>(
  connection: Connection,
  current: CurrentConnection,
  body: () => Promise<Result>,
): Promise<Result> {
  const [start, keep, undo] = connection.idle
    ? ["begin", "commit", "rollback"]
    : ["savepoint nested", "release nested", "rollback to nested; release nested"];
  checked(await connection.run(new Query(start)));
  try {
    const result = await body();
    await current();
    // COMMIT would roll back and report success.
    if (connection.wire.status === "E")
      throw new SqlError({ code: "25P02", message: "a statement of the transaction has failed" });
    checked(await connection.run(new Query(keep)));
    return result;
  } catch (error) {
    await current().catch(() => undefined);
    if (!connection.idle) await connection.run(new Query(undo));
    throw error;
  }
}
