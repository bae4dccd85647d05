import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import pg from "pg";
import {
  buildNative,
  type Database,
  execute,
  folderWith,
  freshDatabase,
  migrate,
  type Outcome,
  PROJECT_ROOT,
} from "../../support/index.ts";
import { throughPort } from "../../support/pgbouncer.ts";
import type { RunOptions } from "../../support/programs.ts";
import { seeded } from "../harness.ts";
import { dataFor, ROWS, TABLES } from "./data.ts";

type Program = (options: RunOptions) => Promise<Outcome>;

/** RUN_AHEAD_SEEDS=200 tries more. */
const SEEDS = Array.from({ length: Number(process.env["RUN_AHEAD_SEEDS"] ?? 2) }, (_, at) => at + 1);
const read = (name: string): string => fs.readFileSync(path.join(PROJECT_ROOT, "test/sql/run-ahead", name), "utf8");
const BOOKS = { "books.h": read("books.h"), "books.c": read("books.c") };
const ALL_ROWS = `select ${Object.keys(TABLES).map((table) => `(select string_agg(t::text, ' ' order by t::text) from ${table} t)`)},
  (select last_value from journal_entry_seq), (select last_value from tickets)`;
const BLOCKED = `select pid from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'
  and query_start < clock_timestamp() - interval '0.1 s' and query not like '%unnest%'`;

let database: Database;
let flights = 0;
/** Runs once, before the first stretch's changes reach the server. */
let beforeChanges: (() => Promise<unknown>) | undefined;
/** Passes all on to the server, and counts how often the client speaks after it. */
const counter = net.createServer((client) => {
  const server = net.connect(Number(process.env["PGPORT"]), "127.0.0.1").setNoDelay();
  let isAnswered = true;
  let sent: Promise<unknown> = Promise.resolve();
  client.setNoDelay().on("data", (bytes) => {
    if (isAnswered) flights++;
    isAnswered = false;
    if (beforeChanges && bytes.includes("ecpg2ts_ahead")) [sent, beforeChanges] = [sent.then(beforeChanges), undefined];
    sent = sent.then(() => server.write(bytes));
  });
  server.on("data", () => (isAnswered = true));
  client.on("error", () => server.destroy()).on("end", () => sent.then(() => server.end()));
  server.on("error", () => client.destroy()).pipe(client);
});

beforeAll(async () => {
  database = await freshDatabase();
  await new Promise<void>((resolve) => counter.listen(0, "127.0.0.1", resolve));
});
afterAll(() => void counter.close());

const throughCounter = () => ({
  ECPG2TS_DATABASE_URL: throughPort(database.url, (counter.address() as net.AddressInfo).port),
});

async function migrated(files: Record<string, string>, flags: string[], loops: number): Promise<Program> {
  const output = await migrate({ ...BOOKS, ...files }, flags);
  expect(output.outcome.status).toBe(0);
  expect(output.report.findings.filter(({ rule }) => rule === "sql/run-ahead").length).toBe(loops);
  await output.build();
  const script = path.join(output.out, "dist/jobs.js");
  // The shell gives it a file as its input, as Node would give it a socket.
  return ({ args = [], env, cwd }) =>
    execute(
      [
        "sh",
        "-c",
        'ulimit -f ${FILE_BLOCKS:-unlimited}; exec "$@" < more-invoices',
        "sh",
        process.execPath,
        script,
        ...args,
      ],
      {
        env: { ...database.env, ...env },
        cwd,
      },
    );
}

const fileIn = (folder: string, name: string): string | undefined =>
  fs.existsSync(path.join(folder, name)) ? fs.readFileSync(path.join(folder, name), "utf8") : undefined;

interface Story {
  readonly seed: number;
  readonly faults: number;
  readonly args?: readonly string[];
  readonly env?: Record<string, string>;
  /** Another session runs `first`, which takes a lock. Once the program waits for it, that session runs `then`. */
  readonly lock?: { readonly first: string; readonly then: string };
}

/** All that can be seen of a run. */
async function play(program: Program, { seed, faults, args, env, lock }: Story) {
  const { schema, invoices } = dataFor(seed, faults);
  await database.query(schema);
  const cwd = folderWith({ invoices: invoices[0], "more-invoices": invoices[1] });
  const other = new pg.Client(database.url);
  await other.connect();
  if (lock) await other.query(`begin; ${lock.first}`);
  const running = program({ database, cwd, args, env, stdin: invoices[1] });
  let whileBlocked: unknown;
  if (lock) {
    let waiter: string | null | undefined;
    while (!(waiter = (await database.query(BLOCKED))[0]?.[0])) await pause(40);
    // This is also what a kill would leave.
    whileBlocked = [fileIn(cwd, "report"), await database.query(ALL_ROWS)];
    await other.query(lock.then.replace("$waiter", waiter));
  }
  const { stdout, stderr, status } = await running;
  await other.end();
  const files = ["report", "rejects"].map((name) => fileIn(cwd, name));
  return { stdout, stderr, status, files, whileBlocked, rows: await database.query(ALL_ROWS) };
}

const INTERFERENCE = {
  "a second writer": { then: "update phone_call set zone_no = zone_no + 100; commit" },
  "a request to cancel": { then: "select pg_cancel_backend($waiter)" },
  "an end of its session": { then: "select pg_terminate_backend($waiter)" },
  "a timeout": { then: "select", env: { PGOPTIONS: "-c statement_timeout=1500" } },
};

/** Nothing here can build Pro*C, so that is set against itself with each statement waited for. */
async function bothWays(source: string, dialect: string, loops: number): Promise<[Program, Program]> {
  const asProC = source
    .replace("CONNECT TO DEFAULT", "CONNECT :plan")
    .replace("EXEC SQL RELEASE SAVEPOINT one_row;", "")
    .replace(" INTO :found;", " INTO :found FROM DUAL;")
    .replaceAll("nextval('tickets')", "tickets.NEXTVAL");
  const files = dialect === "ecpg" ? { "jobs.pgc": source } : { "jobs.pc": asProC };
  const program = await migrated(files, ["--dialect", dialect], loops);
  const waiting: Program = (options) => program({ ...options, env: { ...options.env, ECPG2TS_FAST_PATHS_OFF: "all" } });
  return [program, dialect === "ecpg" ? await buildNative({ ...BOOKS, ...files }) : waiting];
}

describe.each([
  ["ecpg", ["statements", "tickets", "sift"]],
  ["proc", ["statements", "tickets"]],
])("more jobs in %s", (dialect, jobs) => {
  let program: Program;
  let original: Program;

  beforeAll(async () => {
    [program, original] = await bothWays(read("more-jobs.pgc"), dialect, jobs.length + 1);
  }, 300_000);

  test.each(jobs.flatMap((job) => SEEDS.map((seed) => [job, seed] as const)))(
    "%s does the same in far fewer round trips (seed %i)",
    async (job, seed) => {
      const story = { seed, faults: 1 + (seed % 3), args: [job] };
      flights = 0;
      expect(await play(program, { ...story, env: throughCounter() })).toEqual(await play(original, story));
      // Each has three statements or more for each row.
      expect(flights).toBeLessThan(2 * ROWS);
    },
  );

  const troubles = ["a second writer", "a request to cancel", "a timeout"] as const;
  test.each(jobs.flatMap((job) => troubles.map((trouble) => [job, trouble] as const)))(
    "%s waits for a lock at the same row, and then meets %s",
    async (job, trouble) => {
      // Each job inserts every tenth call, and waits for another session's row with the same key.
      const call = 10 * (10 + seeded(job.length + trouble.length + SEEDS.length)(25));
      const row = { statements: "journal (entry, call_no)", tickets: "ticket (ticket_no, call_no)" }[job];
      const first = `insert into ${row ? `${row} values (-1, ${call})` : `sifted values (${call})`}`;
      const how = INTERFERENCE[trouble];
      const then = trouble === "a second writer" ? "commit" : how.then;
      const story = { seed: 1, faults: 0, args: [job], ...how, lock: { first, then } };
      expect(await play(program, story)).toEqual(await play(original, story));
    },
  );
});

describe.each(["ecpg", "proc"])("%s", (dialect) => {
  let program: Program;
  let original: Program;

  beforeAll(async () => {
    [program, original] = await bothWays(read("jobs.pgc"), dialect, 8);
  }, 300_000);

  test("where nothing fails, most statements need no round trip", async () => {
    const env = throughCounter();
    flights = 0;
    const fast = await play(program, { seed: 0, faults: 0, env });
    expect(fast).toEqual(await play(original, { seed: 0, faults: 0 }));
    expect(fast.status).toBe(0);
    // The statements are over 20 for each row.
    expect(flights).toBeLessThan(4 * ROWS);
  });

  test.each(SEEDS)("failures and missing rows show where they would (seed %i)", async (seed) => {
    const story = { seed, faults: 1 + (seed % 4) ** 2 };
    const expected = await play(original, story);
    expect(await play(program, story)).toEqual(expected);
    expect(expected.stderr).toMatch(/load of[^]*journal of/);
  });

  test.each(Object.entries(INTERFERENCE))(
    "it waits for a lock at the same row, and then meets %s",
    async (name, how) => {
      const account = 40 + seeded(name.length + SEEDS.length)(ROWS - 40);
      const first = `update account set balance = 500 where account_no = ${account}`;
      const story = { seed: 1, faults: 0, args: ["post"], ...how, lock: { first, then: how.then } };
      const expected = await play(original, story);
      expect(await play(program, story)).toEqual(expected);
      expect(expected.files[0]).toMatch(name === "a second writer" ? /gets 10\d\n$/ : `stopped at ${account} `);
    },
  );

  test("look-ups that another session has changed meanwhile are read again", async () => {
    beforeChanges = () => database.query("update phone_call set zone_no = zone_no + 100");
    const { files } = await play(program, { seed: 1, faults: 0, args: ["post"], env: throughCounter() });
    // The first 17 turns wait for each statement.
    expect(files[0]).toContain("account 17 gets 9\naccount 18 gets 106\n");
  });

  test("a file that fills up fails the write of the same row", async () => {
    const story = { seed: 1, faults: 0, args: ["post"], env: { FILE_BLOCKS: "14" } };
    const waiting = await play(program, { ...story, env: { ...story.env, ECPG2TS_FAST_PATHS_OFF: "all" } });
    expect(await play(program, story)).toEqual(waiting);
    expect([waiting.status, waiting.files[0]?.length]).toEqual([9, 14 * 512]);
  });
});
