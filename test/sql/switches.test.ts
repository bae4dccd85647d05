import { expect, test } from "@jest/globals";
import { sql } from "../../runtime/src/ecpg/index.ts";
import { int } from "../../runtime/src/index.ts";
import { dump, playAfresh, type Played, type Story, wentAsSet } from "./harness.ts";

const ROWS = 100;
const SCHEMA = "create table t (n int)";

const usesEveryPath: Story = async (see) => {
  const numbers = int.array(ROWS, [...Array(ROWS).keys()]);
  const n = int.cell();
  await sql.for(ROWS)`insert into t values (${numbers})`;
  for (let i = 0; i < ROWS; i++) {
    await sql.ahead`update t set n = n + 1 where n = ${i}`;
    await sql.ahead.commit();
  }
  await sql`declare c cursor for select n from t order by n`;
  for await (const _ of sql.rows`fetch c into ${n}`) see(n.value);
  see(await dump("select sum(n) from t"));
};

const waitsForEachRow = (off: Played, on: Played): boolean => off.roundTrips > on.roundTrips + ROWS / 2;

test.each([
  ["prepare", ({ parsed }: Played) => parsed.filter((text) => text === "begin transaction").length > ROWS / 2],
  ["pipeline", waitsForEachRow],
  ["set-based", (off: Played, on: Played) => wentAsSet(on) && !wentAsSet(off)],
  ["read-ahead", waitsForEachRow],
  ["send-ahead", waitsForEachRow],
])("%s can be switched off alone", async (name, isOff) => {
  const [on, off] = [await playAfresh(SCHEMA, "", usesEveryPath), await playAfresh(SCHEMA, name, usesEveryPath)];
  expect(off.seen).toEqual(on.seen);
  expect([isOff(off, on), isOff(on, on)]).toEqual([true, false]);
});
