import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import pg from "pg";
import { Fault } from "../fault.ts";
import { onProgramEnd } from "../program-end.ts";
import { currentTask } from "../task.ts";
import { dataEncoding } from "../text/encoding.ts";
import { Connection } from "./connection.ts";
import { enabledFastPaths } from "./fast-paths.ts";
import { isBehindPooler } from "./pooler.ts";
import { Query } from "./query.ts";
import { watchForSilence } from "./silence.ts";
import { QuickSocket } from "./socket.ts";
import { StatementCache } from "./statement-cache.ts";
import { type Destination, replacingVariable, resolveTarget, type Target } from "./target.ts";
import { Wire } from "./wire.ts";

export interface ConnectFailure {
  /** A SQLSTATE, or a system error such as "ECONNREFUSED". */
  readonly code: string;
  readonly message: string;
}

/** PostgreSQL's names for the data encodings. */
const CLIENT_ENCODINGS: Record<string, string> = {
  latin1: "LATIN1",
  "iso-8859-2": "LATIN2",
  "iso-8859-5": "ISO_8859_5",
  "iso-8859-7": "ISO_8859_7",
  "iso-8859-15": "LATIN9",
  "koi8-r": "KOI8R",
  "koi8-u": "KOI8U",
  ibm866: "WIN866",
  gbk: "GBK",
  gb18030: "GB18030",
  big5: "BIG5",
  "euc-jp": "EUC_JP",
  "euc-kr": "UHC",
  shift_jis: "SJIS",
};

const ROLLBACK_WAIT_MS = 5000;

/** Each open connection of this process, and the task that used it last. */
const users = new Map<Connection, object>();
let closesAtEnd = false;

/** Holds a client's place in `pg`'s queue, and reads its socket until the returned function gives it back. */
function borrow(client: pg.ClientBase): Promise<{ wire: Wire; stream: Duplex; giveBack(): Promise<void> }> {
  return new Promise((resolve, reject) => {
    let returned: (() => void) | undefined;
    const lease = {
      submit({ stream }: pg.Connection) {
        const wire = new Wire(stream);
        const lose = (): void => wire.lose();
        const readers = stream.listeners("data") as ((chunk: Buffer) => void)[];
        stream.removeAllListeners("data").on("data", wire.receive).on("close", lose);
        client.on("error", lose);
        watchForSilence(wire, stream as Socket);
        const giveBack = (): Promise<void> =>
          new Promise((done) => {
            if (wire.lost) return done();
            returned = done;
            stream.off("data", wire.receive).off("close", lose);
            client.off("error", lose);
            for (const reader of readers) stream.on("data", reader);
            // The answer to this Sync tells `pg` that our turn is over.
            wire.sync();
            wire.flush();
            wire.lose();
          });
        resolve({ wire, stream, giveBack });
      },
      handleReadyForQuery: () => returned?.(),
      handleError: (error: Error) => (returned ?? reject)(error),
    };
    client.query(lease);
  });
}

async function logIn(destination: Destination, settings: Map<string, string>): Promise<pg.Client> {
  const { attempts, timeoutSeconds, keepAliveSeconds } = destination;
  for (let attempt = 0; ; attempt++) {
    const connectionString = attempts[attempt];
    const client = new pg.Client({
      connectionString,
      stream: () => new QuickSocket(),
      keepAlive: keepAliveSeconds !== undefined,
      keepAliveInitialDelayMillis: (keepAliveSeconds ?? 0) * 1000,
      connectionTimeoutMillis: timeoutSeconds * 1000,
    });
    client.on("error", () => undefined);
    client.connection.on("parameterStatus", (status: { parameterName: string; parameterValue: string }) => {
      settings.set(status.parameterName, status.parameterValue);
    });
    try {
      await client.connect();
      return client;
    } catch (error) {
      client.connection.stream.destroy();
      const { code, message } = failureOf(error);
      const aboutSsl = code === "28000" || /SSL|TLS/.test(message + code);
      if (!aboutSsl || attempt === attempts.length - 1) throw error;
    }
  }
}

function failureOf(error: unknown): ConnectFailure {
  const { code = "08001", message } = error as { code?: string; message: string };
  return { code, message: message || code };
}

/** The embedded database has one backend, so a second connection would wait for ever on the first's transaction. */
function refuseSecondTransaction(connection: Connection | undefined): void {
  for (const [other, task] of users) {
    if (other === connection || other.idle || task !== currentTask()) continue;
    const remedy = "set ECPG2TS_DATABASE_URL to a PostgreSQL server";
    throw new Fault(`the embedded database cannot hold transactions on two connections at once; ${remedy}`, "SIGABRT");
  }
  if (connection) users.set(connection, currentTask());
}

async function useEncoding(connection: Connection, named: string | undefined): Promise<ConnectFailure | undefined> {
  const { settings } = connection.wire;
  const ofData = CLIENT_ENCODINGS[dataEncoding()] ?? dataEncoding().replace("windows-", "WIN");
  // Like libpq, take bytes as the database holds them, unless the program's own are known to differ.
  const wanted = named ?? (ofData === "utf-8" ? (settings.get("server_encoding") ?? "UTF8") : ofData);
  if (wanted === (settings.get("client_encoding") ?? "UTF8") || wanted === "auto") return undefined;
  return (await connection.run(new Query("select set_config('client_encoding', $1, false)"), [wanted])).error;
}

/**
 * Opens a session, which is closed when the program ends. Where an `ECPG2TS_DATABASE_URL` leads nowhere,
 * stderr says so, since the program's own message would name the target in its source. `place` is for that note.
 */
export async function connect(target: Target, place = ""): Promise<Connection | ConnectFailure> {
  const fastPaths = enabledFastPaths();
  const variable = replacingVariable(target.names);
  const embedded = variable === "ECPG2TS_DATABASE_URL" && process.env.ECPG2TS_EMBEDDED === "1";
  if (embedded) refuseSecondTransaction(undefined);
  let shown = "the database";
  try {
    const destination = resolveTarget(target);
    shown = destination.shown;
    const settings = new Map<string, string>();
    const client = await logIn(destination, settings);
    const { wire, stream } = await borrow(client);
    if (stream instanceof QuickSocket) stream.reader = wire.receive;
    for (const [name, value] of settings) wire.settings.set(name, value);
    const connection: Connection = new Connection({
      wire,
      fastPaths,
      statements: new StatementCache(!embedded && (await isBehindPooler(client, wire))),
      beforeUse: embedded ? () => refuseSecondTransaction(connection) : undefined,
      close: () => hangUp(connection, stream),
    });
    users.set(connection, currentTask());
    if (!closesAtEnd) onProgramEnd(closeAll);
    closesAtEnd = true;
    const failure = await useEncoding(connection, destination.clientEncoding);
    if (!failure) return connection;
    await connection.close();
    throw Object.assign(new Error(failure.message), { code: failure.code });
  } catch (error) {
    const failure = failureOf(error);
    if (variable)
      process.stderr.write(`ecpg2ts: cannot connect to ${shown} (${variable})${place}: ${failure.message}\n`);
    return failure;
  }
}

async function hangUp(connection: Connection, stream: Duplex): Promise<void> {
  const { wire } = connection;
  if (!users.delete(connection)) return;
  if (wire.unsynced) await wire.send();
  // The next program must not find this one's locks, nor the embedded database its transaction.
  if (!wire.busy && !connection.idle && !wire.lost) {
    wire.query("rollback");
    // The C would not wait at all, and the server rolls back whatever happens.
    const patience = setTimeout(() => wire.lose(), ROLLBACK_WAIT_MS);
    await wire.send();
    clearTimeout(patience);
  }
  if (!wire.lost) stream.write(Buffer.from("X\0\0\0\x04", "latin1"));
  wire.lose();
  stream.destroy();
}

async function closeAll(): Promise<void> {
  closesAtEnd = false;
  await Promise.all([...users.keys()].map((connection) => connection.close()));
}

/** The part of a `pg.Pool` that is needed. */
export interface ClientPool {
  connect(): Promise<pg.PoolClient>;
}

const pooledCaches = new WeakMap<object, { statements: StatementCache; epoch: number }>();

/** Takes a client from the caller's pool. Closing rolls back what is not committed, and gives the client back. */
export async function connectThrough(pool: ClientPool): Promise<Connection | ConnectFailure> {
  const fastPaths = enabledFastPaths();
  let client: pg.PoolClient | undefined;
  try {
    const taken = (client = await pool.connect());
    const { wire, giveBack } = await borrow(taken);
    const { statements, epoch } = pooledCaches.get(taken) ?? {
      statements: new StatementCache(await isBehindPooler(taken, wire)),
      epoch: 0,
    };
    let closed = false;
    const close = async (): Promise<void> => {
      if (closed) return;
      closed = true;
      if (wire.unsynced) await wire.send();
      if (!wire.busy) wire.query(`${connection.idle ? "" : "rollback; "}close all`);
      await wire.send();
      // Unless it is as the pool's other users expect it, the client is thrown away.
      const spoilt = wire.lost || !connection.idle || (wire.settings.get("client_encoding") ?? "UTF8") !== "UTF8";
      if (!spoilt) await giveBack();
      pooledCaches.set(taken, { statements, epoch: connection.epoch + 1 });
      taken.release(spoilt);
    };
    const connection: Connection = new Connection({ wire, fastPaths, statements, close });
    connection.epoch = epoch;
    const failure = await useEncoding(connection, undefined);
    if (failure) await close();
    return failure ?? connection;
  } catch (error) {
    client?.release(true);
    return failureOf(error);
  }
}
