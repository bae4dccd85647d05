import { describe, expect, test } from "@jest/globals";
import { char, double, int, long, short, struct, textOf } from "../../runtime/src/index.ts";
import { proc, sqlca, varchar } from "../../runtime/src/proc/index.ts";
import { type Dialect, expectUnobservable, seeded, type Story, wentAsSet } from "../sql/harness.ts";

const SEEDS = [1, 2, 3, 4, 5, 6];
const SIZE = 120;
const sql = proc();

const PRO_C: Dialect = {
  connect: () => sql.connect("/"),
  disconnect: () => sql.rollback({ release: true }),
  status: () => [sqlca.sqlcode, sqlca.sqlcode < 0 ? textOf(sqlca.sqlerrm.sqlerrmc).trim() : ""].join("|"),
};

const compare = (schema: string, story: Story) => expectUnobservable(schema, story, PRO_C);

describe("arrays", () => {
  const ITEMS = "create table item (id int primary key, big bigint, price numeric check (price <> 7), note varchar(9))";
  const TEXTS = ["", "plain", 'a "quote"', "back\\", "NULL", " {x,y} ", "caf\u00e9"];
  const PRICES = [0, -0, 1, -0.25, 0.0001, 10_000, 12_345_678.9, -99_999_999_999.9999, 1e8, 3.14, 0.125];
  const ODD_PRICES = [0.1 + 0.2, 1 / 3, 1e-7, 1e15, 2 ** 53, 1e22];
  const row = struct({ id: int, big: long, price: double, note: varchar(12) });
  const nulls = struct({ id: short, big: short, price: short, note: short });

  function rowsFor(seed: number) {
    const random = seeded(seed);
    const [rows, indicators] = [row.array(SIZE), nulls.array(SIZE)];
    const prices = seed % 2 ? PRICES : [...PRICES, ...ODD_PRICES];
    for (let i = 0; i < SIZE; i++) {
      const note = TEXTS[random(TEXTS.length)]!;
      const big = BigInt(random(2001) - 1000) * 7n ** BigInt(random(seed % 3 ? 14 : 19));
      const price = prices[random(prices.length)]!;
      row.write(rows.$block, rows[i]!.$at, { id: i, big, price, note: { len: Buffer.byteLength(note), arr: note } });
      for (const column of ["big", "price", "note"] as const) indicators[i]![column] = random(6) === 0 ? -1 : 0;
    }
    return { rows, indicators, random };
  }

  const insertAll =
    (rows: ReturnType<typeof rowsFor>["rows"], indicators: ReturnType<typeof rowsFor>["indicators"]): Story =>
    async (see, database) => {
      await sql.for(SIZE)`insert into item values (${rows}:${indicators})`;
      see(sqlca.sqlerrd[2]);
      await sql.commit();
      see(await database.query("table item"));
    };

  test.each(SEEDS)("store what single rows store, with NULLs and awkward numbers (seed %i)", async (seed) => {
    const { rows, indicators } = rowsFor(seed);
    const { fast } = await compare(`${ITEMS}; create table single (like item)`, async (see, database) => {
      await insertAll(rows, indicators)(see, database);
      for (let i = 0; i < SIZE; i++) await sql`insert into single values (${rows[i]!}:${indicators[i]!})`;
      await sql.commit();
      expect(await database.query("table item")).toEqual(await database.query("table single"));
    });
    expect([fast.seen[0], wentAsSet(fast)]).toEqual([`0| ${SIZE}`, true]);
  });

  test.each([
    ["a key that came before", { id: 3 }, -1],
    ["a failing check", { price: 7 }, -2290],
    ["a number that is none", { price: Number.NaN }, -1722],
    ["a text too long for its column", { note: { len: 11, arr: "elevenbytes" } }, -12899],
    ["a length beyond its variable", { note: { len: 13 } }, -1458],
  ])("keep the elements before %s", async (_, fault, sqlcode) => {
    const { rows, indicators, random } = rowsFor(-sqlcode);
    const bad = 40 + random(70);
    row.write(rows.$block, rows[bad]!.$at, fault);
    nulls.write(indicators.$block, indicators[bad]!.$at, { big: 0, price: 0, note: 0 });
    const { fast } = await compare(ITEMS, insertAll(rows, indicators));
    expect(fast.seen[0]).toMatch(new RegExp(`^${sqlcode}\\|.* ${bad}$`, "s"));
  });

  test("go element by element through a trigger", async () => {
    const { rows, indicators } = rowsFor(1);
    const trigger = `create function f() returns trigger language plpgsql as
      'begin new.big := (select count(*) from item); return new; end';
      create trigger t before insert on item for each row execute function f()`;
    expect(wentAsSet((await compare(`${ITEMS}; ${trigger}`, insertAll(rows, indicators))).fast)).toBe(false);
  });

  test.each(SEEDS)("update and delete with keys that come twice, miss or are NULL (seed %i)", async (seed) => {
    const random = seeded(seed);
    const filled = (make: () => number): number[] => Array.from({ length: SIZE }, make);
    const ids = int.array(
      SIZE,
      filled(() => random(450)),
    );
    const missing = short.array(
      SIZE,
      filled(() => (random(40) ? 0 : -1)),
    );
    const steps = double.array(
      SIZE,
      filled(() => random(seed % 2 ? 3 : 15) / 2),
    );
    const notes = varchar(4).array(
      SIZE,
      filled(() => random(3)).map((n) => ({ len: 1 + (n % 2), arr: `${n} ` })),
    );
    const stocked = `${ITEMS}; insert into item select g, 0, 1, (g % 3)::text from generate_series(1, 400) g`;
    const { fast } = await compare(stocked, async (see, database) => {
      await sql.for(SIZE)`update item set price = price + ${steps} where id = ${ids}:${missing}`;
      see(sqlca.sqlerrd[2]);
      await sql.for(SIZE)`delete from item where id = ${ids} and note = ${notes}`;
      see(sqlca.sqlerrd[2]);
      await sql.commit();
      see(await database.query("select * from item order by id"));
    });
    expect(wentAsSet(fast)).toBe(true);
  });
});

test("a block takes each run's own indicator for a variable that it names twice", async () => {
  const { fast } = await compare("", async (see) => {
    const [n, isNull] = [int.cell(5), int.cell()];
    for (const flag of [-1, 0]) {
      await sql.block(isNull)`begin ${isNull} := (${n} is null and ${n}:${short.cell(flag)} is null)::int; end`;
      see(isNull.value);
    }
  });
  expect(fast.seen).toEqual(["0| 1", "0| 0"]);
});

const NUMBERS = "create table t (n int primary key, v int); insert into t select g, 0 from generate_series(1, 300) g";

test.each(SEEDS)("a cursor keeps its rows when the table changes, and fails at its bad row (seed %i)", async (seed) => {
  const { fast, plain } = await compare(NUMBERS, async (see, database) => {
    const random = seeded(seed);
    const [n, bad] = [int.cell(), 150 + random(300)];
    const events = [
      () => sql`update t set v = v + 1 where n % 7 = ${random(7)}`,
      () => sql`delete from t where n % 5 = ${random(5)}`,
      () => database.query("insert into t values (-1, 0) on conflict do nothing"),
      () => sql`insert into t values (${2}, 0)`,
    ];
    await sql`open c for select v + 1000 / (n - ${bad}) from t`;
    for await (const _ of sql.rowsUntilError`fetch c into ${n}`) {
      see(n.value, sqlca.sqlerrd[2]);
      if (random(20) === 0) await events[random(events.length)]!();
    }
    see(sqlca.sqlerrd[2]);
  });
  expect(fast.seen.at(-1)).toMatch(/^(-1476|1403)\|/);
  expect(fast.roundTrips).toBeLessThan(plain.roundTrips / 3);
});

test.each(SEEDS)("the schema changes under a prepared statement (seed %i)", async (seed) => {
  await compare(`${NUMBERS}; create table work (n int)`, async (see, database) => {
    const random = seeded(seed);
    const text = char.array(12);
    for (let round = 0; round < 8; round++) {
      const type = ["bigint", "text", "numeric", "int"][random(4)];
      await database.query(`alter table t alter v type ${type} using 1`);
      if (random(2)) await sql`insert into work values (${round})`;
      await sql`update t set v = ${random(99)} where n = ${1}`;
      see();
      await sql`select v into ${text} from t where n = ${1}`;
      see(textOf(text));
      await sql.commit();
    }
    see(await database.query("table work"));
  });
});

test.each([...SEEDS, 7, 8])(
  "a failure among statements and COMMITs sent ahead undoes only itself (seed %i)",
  async (seed) => {
    const schema = `create table a (id int primary key, n int check (n < 90)); create table log (n int);
    create table late (id int unique deferrable initially deferred); insert into a select generate_series(1, 5), 0`;
    const { fast, plain } = await compare(schema, async (see, database) => {
      const random = seeded(seed);
      const balance = int.cell();
      for (let round = 0; round < 6; round++) {
        const steps = Array.from({ length: 8 }, () => {
          const [id, amount, late] = [1 + random(5), random(25), random(90)];
          return [
            () => sql.ahead`insert into log values (${amount})`,
            () => sql.ahead`update a set n = n + ${amount} where id = ${id}`,
            () => sql`select n into ${balance} from a where id = ${id}`,
            () => sql.ahead`insert into late values (${late})`,
            () => sql.ahead.commit(),
          ].filter(() => random(4) > 0);
        });
        for (const step of [...steps.flat(), () => sql`select 1 into ${balance}`]) {
          await step();
          if (sqlca.sqlcode < 0) break;
        }
        see(balance.value, sqlca.sqlerrd[2]);
        await (random(2) ? sql.commit() : sql.rollback());
        see(await database.query("select (select sum(n * id) from a), (select sum(n) from log), count(*) from late"));
        await database.query(`alter table a alter n type ${random(2) ? "int" : "bigint"}`);
      }
    });
    expect(fast.seen.join()).toMatch(/-2290|-2091/);
    expect(fast.roundTrips).toBeLessThan(plain.roundTrips);
  },
);

test.each([2, 50, 2001, 2002])(
  "after COMMIT, the row count is that of the last of %i statements sent ahead",
  async (turns) => {
    const { fast } = await compare(
      "create table t (n int, v int); insert into t values (0, 0), (0, 0)",
      async (see) => {
        for (let n = turns - 1; n >= 0; n--) await sql.ahead`update t set v = v + 1 where n = ${n}`;
        await sql.commit();
        see(sqlca.sqlerrd[2]);
      },
    );
    expect(fast.seen).toEqual(["0| 2"]);
  },
);

const LATE = `create table t (n numeric, note text); insert into t values (0), (0), (0);
  create table late (id int unique deferrable initially deferred)`;

test("a COMMIT that fails leaves the row count of the statement before it, also from an earlier flight", async () => {
  const { fast } = await compare(LATE, async (see) => {
    for (let turn = 0; turn < 2; turn++) {
      await sql.ahead`insert into late values (${1}), (${1})`;
      await sql.ahead`update t set n = ${turn}`;
      await sql.control`lock table t in share mode`;
      await sql.ahead.commit();
      if (sqlca.sqlcode === 0) await sql`select 1 into ${int.cell()}`;
      see(sqlca.sqlerrd[2]);
    }
  });
  expect(fast.seen.join()).toMatch(/^-2091.* 3,-2091.* 3$/s);
});

test("a statement whose input cannot be read has changed no rows", async () => {
  const { fast } = await compare(LATE, async (see) => {
    for (const n of [1, 2, Number.NaN]) await sql.ahead`update t set n = ${double.cell(n)}`;
    see(sqlca.sqlerrd[2]);
  });
  expect(fast.seen[0]).toMatch(/^-1722.* 0$/);
});

test("an array is not sent ahead as its first element", async () => {
  const { fast } = await compare(LATE, async (see, database) => {
    for (const count of [1, 0, 3]) await sql.for(count).ahead`insert into t values (${int.array(3, [1, 2, 4])})`;
    await sql.commit();
    see(await database.query("select sum(n) from t"));
  });
  expect(fast.seen).toEqual(["0| 8"]);
});

test("a statement's first run does not trip over a stale one that was sent ahead", async () => {
  const { fast } = await compare(LATE, async (see, database) => {
    for (const type of ["text", "int"]) {
      await database.query(`alter table t alter note type ${type} using null`);
      await sql.ahead`update t set note = ${"12"}`;
      await sql.ahead.commit();
      if (type === "int") await sql`update t set n = 1 where note = ${"12"}`;
      see(sqlca.sqlerrd[2] === 3 || type);
      await sql.commit();
    }
  });
  expect(fast.seen.at(-1)).toBe("0| true");
});

test("an array keeps the elements before a row that another session has changed", async () => {
  const { fast } = await compare(NUMBERS, async (see, database) => {
    const keys = Array.from({ length: SIZE }, (_, i) => i + 1);
    await sql`set transaction isolation level serializable`;
    await database.query("update t set v = 5 where n = 51");
    await sql`update t set v = 1 where n = ${int.array(SIZE, keys)}`;
    see(sqlca.sqlerrd[2]);
    await sql.commit();
    see(await database.query("select sum(v) from t"));
  });
  expect(fast.seen).toEqual([expect.stringMatching(/^-8177.* 50$/), "0| 55"]);
});

test("an array keeps the elements before one that is too large for an index", async () => {
  const schema = `create table t (note text); create index on t (note); alter table t alter note set storage plain`;
  const { fast } = await compare(schema, async (see) => {
    const random = seeded(1);
    const noise = Array.from({ length: 3900 }, () => String.fromCharCode(40 + random(80))).join("");
    const texts = Array.from({ length: 40 }, (_, i) => (i === 35 ? noise : "short"));
    const notes = texts.map((arr) => ({ len: arr.length, arr }));
    await sql`insert into t values (${varchar(4000).array(notes.length, notes)})`;
    see(sqlca.sqlerrd[2]);
  });
  expect(fast.seen[0]).toMatch(/^-\d+.* 35$/s);
});
