import { setTimeout as pause } from "node:timers/promises";
import { expect, test } from "@jest/globals";
import pg from "pg";
import { char, int, textOf } from "../../runtime/src/index.ts";
import { proc, sqlca } from "../../runtime/src/proc/index.ts";
import { type Dialect, expectUnobservable, forDatabase, play, type Story, wentAsSet } from "../sql/harness.ts";
import { freshDatabase } from "../support/index.ts";

const sql = proc();
const PRO_C: Dialect = {
  connect: () => sql.connect("/"),
  disconnect: () => sql.rollback({ release: true }),
  status: () => `${sqlca.sqlcode}|`,
};

const NUMBERS = `create table t (n int primary key, v int, note varchar(3));
  insert into t select g, 0 from generate_series(1, 9000) g; analyze t`;
const SLOWLY = `create function slowly(n bigint) returns int immutable language plpgsql as
  $$ begin perform pg_sleep(0.035); return n; end $$`;
const upTo = (count: number) =>
  int.array(
    count,
    Array.from({ length: count }, (_, i) => i + 1),
  );
const compare = (schema: string, story: Story) => expectUnobservable(schema, story, PRO_C);

async function playUnder(settings: string[], story: Story) {
  const database = await freshDatabase(`${NUMBERS}; ${SLOWLY}; ${forDatabase(...settings)}`);
  return play(database, "", story, PRO_C);
}

test("a value that meets no row is no error, at any run and by any path", async () => {
  const { fast } = await compare(NUMBERS, async (see, database) => {
    for (let run = 0; run < 8; run++) {
      await sql`update t set note = ${"long"} where n = ${0}`;
      see();
    }
    await sql`update t set note = ${"long"} where n = ${1}`;
    see();
    for (let n = 0; n < 5; n++) await sql.ahead`update t set v = v + 12 / ${n % 2} where n = ${n % 2}`;
    await sql.commit();
    see();
    const some = int.array(4, [1, 0, 2, 0]);
    await sql`update t set v = v + 12 / ${some} where n = ${some}`;
    see(sqlca.sqlerrd[2]);
    await sql.commit();
    see(await database.query("select sum(v) from t"));
  });
  expect(fast.seen).toEqual([...Array(8).fill("1403|"), "-12899|", "0|", "0| 2", "0| 42"]);
});

test("a failure behind statements that take from a sequence does not run them again", async () => {
  const { fast } = await compare(`${NUMBERS}; create table log (no serial, n int)`, async (see, database) => {
    for (let n = -5; n < 5 && sqlca.sqlcode === 0; n++) {
      await sql.ahead`insert into log (n) values (${n})`;
      await sql.ahead`insert into t values (${n})`;
      if (n === 1 && sqlca.sqlcode === 0) await sql`select 1 into ${int.cell()}`;
    }
    await sql.commit();
    see(await database.query("select count(*), max(no) from log"));
  });
  expect(fast.seen).toEqual(["0| 7,7"]);
});

test("a cursor takes from a sequence only for the rows that are fetched", async () => {
  const { fast } = await compare(`${NUMBERS}; create sequence s`, async (see, database) => {
    await sql`open c for select nextval('s') from t`;
    for (let row = 0; row < 10; row++) await sql`fetch c into ${int.cell()}`;
    await sql`close c`;
    see(await database.query("select last_value from s"));
  });
  expect(fast.seen).toEqual(["0| 10"]);
});

test("a setting that changes does not divide a cursor's rows by where they were", async () => {
  await compare(NUMBERS, async (see) => {
    const text = char.array(9);
    await sql`open c for select concat(current_setting('ora.nls_date_format', true), '.') from t where n < 99`;
    await sql.alterSession`set ora.nls_date_format = 'YYYY'`;
    for await (const _ of sql.rowsUntilError`fetch c into ${text}`) see(textOf(text).trim());
  });
});

test("each row and each element has the statement timeout to itself", async () => {
  const { seen, ...played } = await playUnder(["statement_timeout = '1s'"], async (see) => {
    await sql`open c for select slowly(n) from t where n <= 35`;
    for await (const _ of sql.rowsUntilError`fetch c into ${int.cell()}`);
    see(sqlca.sqlerrd[2]);
    await sql`update t set v = slowly(${upTo(35)}) where n = ${upTo(35)}`;
    see(sqlca.sqlerrd[2]);
  });
  expect([seen, wentAsSet({ seen, ...played })]).toEqual([["1403| 35", "0| 35"], true]);
});

test("a program that is slow between fetches or statements is not taken for idle", async () => {
  const { seen } = await playUnder(["idle_in_transaction_session_timeout = '1s'"], async (see) => {
    await sql`open c for select n from t where n <= 6`;
    for await (const _ of sql.rowsUntilError`fetch c into ${int.cell()}`) await pause(200);
    see();
    for (let n = 1; n <= 7; n++) await sql.ahead`update t set v = 1 where n = ${n}`.then(() => pause(200));
    await sql.commit();
    see();
  });
  expect(seen).toEqual(["1403|", "0|"]);
});

test("an array keeps the elements before one whose lock times out, and the timeout stays as it was", async () => {
  const { seen } = await playUnder(["lock_timeout = '150ms'"], async (see, database) => {
    const other = new pg.Client(database.url);
    await other.connect();
    await other.query("begin; update t set v = 1 where n = 51");
    await sql`update t set v = 2 where n = ${upTo(60)}`;
    see(sqlca.sqlerrd[2]);
    await other.end();
    await sql`update t set v = 2 where n = ${upTo(50)}`;
    const text = char.array(6);
    await sql`select current_setting('lock_timeout') into ${text}`;
    see(textOf(text));
  });
  expect(seen).toEqual(["-54| 50", "0| 150ms"]);
});
