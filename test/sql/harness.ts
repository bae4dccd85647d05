import { expect, jest } from "@jest/globals";
import { sql, sqlca } from "../../runtime/src/ecpg/index.ts";
import { char, ptr, textOf } from "../../runtime/src/index.ts";
import { Wire } from "../../runtime/src/sql/wire.ts";
import { type Database, freshDatabase } from "../support/index.ts";

/** Whole numbers below `limit`, the same for the same seed. */
export function seeded(seed: number): (limit: number) => number {
  let state = seed * 7919 + 1;
  return (limit) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % limit;
  };
}

export function status(): string {
  const { sqlcode, sqlstate, sqlerrd, sqlwarn, sqlerrm } = sqlca;
  return [sqlcode, textOf(sqlstate), sqlerrd[2], sqlwarn[0], textOf(sqlerrm.sqlerrmc)].join("|");
}

/** How a story logs in and out, and reads its status. */
export interface Dialect {
  connect(): Promise<void>;
  disconnect(): Promise<void>;
  status(): string;
}

const ECPG: Dialect = { connect: () => sql.connect("any"), disconnect: () => sql.disconnect("ALL"), status };

export interface Played {
  readonly seen: readonly string[];
  readonly roundTrips: number;
  /** The statements that the server was asked to parse. */
  readonly parsed: readonly string[];
}

export const wentAsSet = ({ parsed }: Played): boolean => parsed.some((text) => text.includes("unnest((select $1))"));

/** `see` notes `sqlca`, and anything else that the program could look at. */
export type Story = (see: (...values: unknown[]) => void, database: Database) => Promise<void>;

export async function play(database: Database, off: string, story: Story, dialect = ECPG): Promise<Played> {
  Object.assign(process.env, { ECPG2TS_DATABASE_URL: database.url, ECPG2TS_FAST_PATHS_OFF: off });
  await dialect.connect();
  expect(dialect.status()).toMatch(/^0\|/);
  const [send, parse] = [jest.spyOn(Wire.prototype, "send"), jest.spyOn(Wire.prototype, "parse")];
  const seen: string[] = [];
  try {
    await story((...values) => seen.push([dialect.status(), ...values].join(" ")), database);
    return { seen, roundTrips: send.mock.calls.length, parsed: parse.mock.calls.map((call) => call[2]) };
  } finally {
    jest.restoreAllMocks();
    await dialect.disconnect();
  }
}

let shared: Promise<Database> | undefined;

/** Plays a story on a new schema, without the fast paths that `off` names. */
export async function playAfresh(schema: string, off: string, story: Story, dialect = ECPG): Promise<Played> {
  const database = await (shared ??= freshDatabase());
  await database.query(`drop schema public cascade; create schema public; ${schema}`);
  return play(database, off, story, dialect);
}

/** Plays a story with the fast paths and without, and expects it to see the same. */
export async function expectUnobservable(schema: string, story: Story, dialect = ECPG) {
  const [fast, plain] = [await playAfresh(schema, "", story, dialect), await playAfresh(schema, "all", story, dialect)];
  expect(plain.seen.length).toBeGreaterThan(0);
  expect(fast.seen).toEqual(plain.seen);
  return { fast, plain };
}

/** A query's result as one text, read in the program's own transaction. */
export async function dump(query: string): Promise<string> {
  const text = ptr(char).cell();
  await sql.prepare("dump", `select coalesce(string_agg(q::text, ' '), '') from (${query}) q`);
  await sql.execute("dump", { into: [text] });
  return sqlca.sqlcode === 0 ? textOf(text.value) : status();
}

/** SQL that gives each later session of the database these settings, as an administrator would. */
export const forDatabase = (...settings: string[]): string =>
  settings
    .map((setting) => `do $$ begin execute format($f$alter database %I set ${setting}$f$, current_database()); end $$`)
    .join("; ");
