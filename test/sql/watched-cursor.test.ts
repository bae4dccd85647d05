import { expect, test } from "@jest/globals";
import { readAheadReversibly, sql, sqlca } from "../../runtime/src/ecpg/index.ts";
import { char, int, textOf } from "../../runtime/src/index.ts";
import { dump, expectUnobservable, seeded } from "./harness.ts";

readAheadReversibly();

const onCursor = (name: string, action: string): string =>
  `create function ${name}(c refcursor) returns int language plpgsql as $$ begin ${action}; return 1; end $$`;
const SCHEMA = `create table t (n int primary key, v int, day date default '2024-02-03');
  insert into t select g, 0 from generate_series(1, 200) g;
  ${onCursor("skip", "move c")}; ${onCursor("back", "move backward 2 in c")};
  ${onCursor("mark", "update t set v = v + 1 where current of c")}`;
const QUERIES = [
  "select n, day from t",
  "select n, day from t where n < 38",
  "select n, day from t order by v, n desc limit 50",
  "select n, day from t union all select n, day from t",
  "select n, b.day from t a join t b using (n)",
];
const EVENTS = [
  "select skip('c')",
  "select back('c')",
  "select mark('c')",
  "set datestyle to german",
  "set local datestyle to sql",
  "set statement_timeout = '1min'",
  "savepoint s",
  "rollback to s",
  "select 1 / 0",
  "move 3 in c",
  "move absolute 9 in c",
  "move all in c",
  "update t set v = 5 where current of c",
  "delete from t where n % 9 = 0",
];

async function run(...statements: string[]): Promise<void> {
  for (const statement of statements) await sql.executeImmediate(statement);
}

async function fetchSome(see: (...values: unknown[]) => void, rows: number): Promise<void> {
  const [n, day] = [int.cell(), char.array(20)];
  for (let row = 0; row < rows && (row === 0 || sqlca.sqlcode === 0); row++) {
    await sql`fetch c into ${n}, ${day}`;
    see(n.value, textOf(day));
  }
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])("a cursor is moved back for whatever can tell (seed %i)", async (seed) => {
  await expectUnobservable(SCHEMA, async (see) => {
    const random = seeded(seed);
    await run(`declare c cursor for ${QUERIES[seed % QUERIES.length]}`, "savepoint s");
    for (let step = 0; step < 9; step++) {
      await fetchSome(see, 1 + random(30));
      for (let events = random(2); events >= 0; events--) {
        await run(EVENTS[random(EVENTS.length)]!);
        see();
      }
      if (sqlca.sqlcode < 0) await run("rollback to s");
    }
    see(await dump("select sum(n * v) from t"));
  });
});

test("a cursor that can be moved back still reads ahead, and loses a setting with its savepoint", async () => {
  const { fast, plain } = await expectUnobservable(SCHEMA, async (see) => {
    await run(`declare c cursor for ${QUERIES[0]}`, "savepoint s", "set datestyle to german");
    await fetchSome(see, 10);
    await run("select 1 / 0", "select skip('c')", "rollback to s");
    await fetchSome(see, 190);
  });
  expect(fast.roundTrips).toBeLessThan(plain.roundTrips / 3);
});
