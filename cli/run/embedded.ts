import { setTimeout } from "node:timers/promises";
import type { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { notice } from "../command.ts";
import { createDatabase, openDataFolder } from "./data-folder.ts";
import { schemaLoader } from "./schema.ts";

export interface EmbeddedDatabase {
  readonly url: string;
  stop(): Promise<void>;
}

export interface EmbeddedOptions {
  readonly schemaFile?: string | undefined;
  readonly dataFolder?: string | undefined;
}

const MOST_CONNECTIONS = 100;
const TURNS_TO_CLOSE = 10;
const STALL_MS = 3000;

/** All connections share one backend. A connection that finds no other open must not inherit an earlier one's state. */
function startSessionsClean(database: PGlite, server: PGLiteSocketServer): void {
  const execute = database.execProtocolRawStream.bind(database);
  const query = (text: string): Buffer => {
    const message = Buffer.from(`Q0000${text}\0`);
    message.writeInt32BE(message.length - 1, 1);
    return message;
  };
  database.execProtocolRawStream = async (message, options) => {
    const isStartup = message[0] === 0;
    const isAlone = (): boolean => server.getStats().activeConnections <= 1;
    // A program that reconnects has already closed its old socket, but the server takes some turns to notice.
    for (let turn = 0; isStartup && !isAlone() && turn < TURNS_TO_CLOSE; turn++) await setTimeout(1);
    if (isStartup && isAlone()) await execute(query("discard all"), { onRawData() {} });
    return execute(message, options);
  };
}

/** The server holds back other connections while one has a transaction open, which may be for ever. */
function watchForStall(database: PGlite, server: PGLiteSocketServer): NodeJS.Timeout {
  let stalledBefore = false;
  const timer = setInterval(() => {
    const stalled = server.getStats().queuedQueries > 0 && database.isInTransaction();
    if (stalled && stalledBefore) {
      notice("a connection is waiting for another's transaction, as the embedded database runs one at a time.");
      notice("A program with two open transactions needs a server: set ECPG2TS_DATABASE_URL.");
      clearInterval(timer);
    }
    stalledBefore = stalled;
  }, STALL_MS);
  return timer;
}

async function openDatabase({
  schemaFile,
  dataFolder,
}: EmbeddedOptions): Promise<{ database: PGlite; unlock(): void }> {
  const load = schemaFile === undefined ? async () => {} : schemaLoader(schemaFile);
  if (dataFolder !== undefined) {
    const opened = await openDataFolder(dataFolder, load);
    if (!opened.isNew && schemaFile !== undefined)
      notice(`${dataFolder} already holds a database; --schema is not loaded again`);
    return opened;
  }
  const database = await createDatabase();
  await load(database).catch(async (error: unknown) => {
    await database.close();
    throw error;
  });
  return { database, unlock() {} };
}

/** Starts PGlite, and serves it on a free loopback port. */
export async function startEmbedded(options: EmbeddedOptions): Promise<EmbeddedDatabase> {
  const { database, unlock } = await openDatabase(options);
  const server = new PGLiteSocketServer({ db: database, host: "127.0.0.1", port: 0, maxConnections: MOST_CONNECTIONS });
  startSessionsClean(database, server);
  await server.start();
  const watch = watchForStall(database, server);
  return {
    url: `postgresql://postgres@${server.getServerConn()}/postgres?sslmode=disable`,
    async stop() {
      clearInterval(watch);
      await server.stop();
      await database.close();
      unlock();
    },
  };
}
