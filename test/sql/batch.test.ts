import { describe, expect, test } from "@jest/globals";
import { bytea, sql, varchar } from "../../runtime/src/ecpg/index.ts";
import { double, int, short, struct } from "../../runtime/src/index.ts";
import { batchOfRows } from "../../runtime/src/sql/batch-values.ts";
import { runBatch } from "../../runtime/src/sql/batch.ts";
import { connect } from "../../runtime/src/sql/connect.ts";
import { Connection } from "../../runtime/src/sql/connection.ts";
import { Query } from "../../runtime/src/sql/query.ts";
import { dump, expectUnobservable, seeded, wentAsSet } from "./harness.ts";

const SEEDS = [1, 2, 3, 4, 5, 6];
const SIZE = 120;
const TEXTS = ["", "plain", 'a "quote"', "back\\slash", "NULL", " {x,y} ", "O'Neil", "caf\u00e9"];
const ITEMS = `create table item (id int primary key, qty int check (qty >= 0), price numeric(8,2), note varchar(14))`;
const STOCKED = `${ITEMS}; insert into item select g, 20, 1, 'old' from generate_series(1, 400) g`;

const row = struct({ id: int, qty: int, price: double, note: varchar(14) });
const nulls = struct({ id: short, qty: short, price: short, note: short });

function rowsFor(seed: number, idOf: (index: number, random: (limit: number) => number) => number) {
  const random = seeded(seed);
  const [rows, indicators] = [row.array(SIZE), nulls.array(SIZE)];
  for (let i = 0; i < SIZE; i++) {
    const note = TEXTS[random(TEXTS.length)]!;
    row.write(rows.$block, rows[i]!.$at, { id: idOf(i, random), qty: random(9), price: random(9999) / 8 });
    row.write(rows.$block, rows[i]!.$at, { note: { len: Buffer.byteLength(note), arr: note } });
    indicators[i]!.note = random(5) === 0 ? -1 : 0;
  }
  return { rows, indicators, random };
}

describe("FOR :n INSERT", () => {
  test.each(SEEDS)("with NULLs, awkward text, and sometimes a failing element (seed %i)", async (seed) => {
    const { rows, indicators, random } = rowsFor(seed, (i) => i);
    if (seed % 3 === 1) rows[10 + random(100)]!.id = 3;
    if (seed % 3 === 2) rows[10 + random(100)]!.qty = -1;
    const { fast, plain } = await expectUnobservable(ITEMS, async (see) => {
      await sql.for(SIZE)`insert into item values (${rows}:${indicators})`;
      see();
      see(await dump("select * from item"));
    });
    expect(fast.seen[0]).toMatch([/^0\|00000\|120\|/, /^-403\|23505\|\d\d/, /^-400\|23514\|\d\d/][seed % 3]!);
    expect(wentAsSet(fast)).toBe(true);
    expect(wentAsSet(plain)).toBe(false);
  });

  test("takes one round trip for each batch after the first", async () => {
    const { fast } = await expectUnobservable(ITEMS, async (see) => {
      for (let batch = 0; batch < 10; batch++) {
        const { rows } = rowsFor(batch, (i) => batch * SIZE + i);
        await sql`insert into item values (${rows})`;
        see();
      }
    });
    expect(fast.roundTrips).toBe(12);
  });

  test("carries bytes, and constants beside the elements", async () => {
    const data = bytea(3).array(40);
    for (let i = 0; i < 40; i++) [data[i]!.len, data[i]!.arr[0], data[i]!.arr[2]] = [i % 4, i * 6, 0x5c];
    const { fast } = await expectUnobservable("create table blob (day date, n int, data bytea)", async (see) => {
      await sql.for(40)`insert into blob values ('2020-02-03', ${7} + 1, ${data})`;
      see(await dump("select * from blob"));
    });
    expect(wentAsSet(fast)).toBe(true);
  });

  test.each([
    [
      "a trigger",
      `${ITEMS}; create table seen (n bigint); create function f() returns trigger language plpgsql as
       'begin insert into seen select count(*) from item; return null; end';
       create trigger t after insert on item for each row execute function f()`,
      "select * from seen",
    ],
    ["a sequence", `${ITEMS}; alter table item add serial_no serial`, "select nextval('item_serial_no_seq')"],
    ["a reference to its own table", `${ITEMS}; alter table item add foreign key (qty) references item`, "table item"],
  ])("goes element by element where %s could tell", async (name, schema, query) => {
    const { rows } = rowsFor(1, (i) => i);
    if (name === "a sequence") rows[50]!.id = 0;
    const { fast } = await expectUnobservable(schema, async (see) => {
      await sql`insert into item (id, qty, price, note) values (${rows})`;
      see();
      await sql.commit();
      see(await dump(query));
    });
    expect(wentAsSet(fast)).toBe(false);
    expect(fast.roundTrips).toBeLessThan(10);
  });
});

describe("FOR :n UPDATE and DELETE", () => {
  test.each(SEEDS)("with keys that come twice, miss, or break a check (seed %i)", async (seed) => {
    const random = seeded(seed);
    const ids = int.array(
      SIZE,
      Array.from({ length: SIZE }, () => random(450)),
    );
    const deltas = int.array(
      SIZE,
      Array.from({ length: SIZE }, () => random(seed % 2 ? 5 : 19)),
    );
    const { fast } = await expectUnobservable(STOCKED, async (see) => {
      await sql.for(SIZE)`update item i set qty = qty - ${deltas}, note = note || '+' where i.id = ${ids}`;
      see();
      see(await dump("select * from item order by id"));
      await sql.for(SIZE)`delete from item where ${ids} = id and qty > ${deltas} * 4`;
      see();
      see(await dump("select * from item order by id"));
    });
    expect(wentAsSet(fast)).toBe(true);
  });

  const from = int.array(
    SIZE,
    Array.from({ length: SIZE }, (_, i) => i + 1),
  );
  const to = int.array(
    SIZE,
    Array.from({ length: SIZE }, (_, i) => i + 2),
  );
  test.each([
    ["changes what WHERE looks at", () => sql.for(SIZE)`update item set qty = ${to} where qty = ${from}`],
    ["changes a unique column", () => sql.for(SIZE)`update item set id = ${to} where price = ${from}`],
    ["has no key", () => sql.for(SIZE)`update item set qty = qty + 1 where id < ${from}`],
    ["has OR", () => sql.for(SIZE)`update item set qty = qty + 1 where id = ${from} or id = ${to}`],
    ["reads the table", () => sql.for(SIZE)`update item set qty = (select max(qty) + 1 from item) where id = ${from}`],
  ])("go element by element where the statement %s", async (_, statement) => {
    const { fast } = await expectUnobservable(STOCKED, async (see) => {
      await statement();
      see();
      see(await dump("select * from item order by id"));
    });
    expect(wentAsSet(fast)).toBe(false);
  });

  test.each([
    ["a large table", "insert into item select g, 0 from generate_series(401, 20000) g", true],
    ["a small one", "delete from item where id > 130", false],
  ])("store rows in the order of the elements, in %s", async (_, sizing, asSet) => {
    const ids = int.array(
      SIZE,
      Array.from({ length: SIZE }, (_, i) => 1 + ((i * 37) % SIZE)),
    );
    const { fast } = await expectUnobservable(`${STOCKED}; ${sizing}; analyze item`, async (see) => {
      await sql.for(SIZE)`update item set note = 'new' where id = ${ids}`;
      see(await dump("select id from item where note = 'new' order by ctid"));
    });
    expect(fast.parsed.some((text) => text.startsWith("update") && text.includes("unnest"))).toBe(asSet);
  });

  test("meet a trigger that another session adds between two transactions", async () => {
    const keys = Array.from({ length: 200 }, (_, i) => i + 1);
    const ids = int.array(keys.length, keys);
    const large = `${STOCKED}; insert into item select g, 0 from generate_series(401, 20000) g; analyze item`;
    const { fast } = await expectUnobservable(large, async (see, database) => {
      for (const round of [1, 2, 3]) {
        if (round === 3)
          await database.query(`create function f() returns trigger language plpgsql as
            'begin insert into item values (-new.id, (select count(*) from item where qty = 23)); return new; end';
            create trigger t after update on item for each row execute function f()`);
        await sql.for(keys.length)`update item set qty = qty + 1 where id = ${ids}`;
        await sql.commit();
      }
      see(await dump("select id, qty from item where id < 0 order by id"));
    });
    expect(wentAsSet(fast)).toBe(true);
  });

  test("in autocommit, keep the elements before a failing one", async () => {
    const { fast } = await expectUnobservable(STOCKED, async (see) => {
      await sql.setAutocommit(true);
      await sql.for(SIZE)`update item set qty = qty - ${from} where id = ${to}`;
      see(await dump("select count(*) from item where qty < 20"));
    });
    expect(fast.seen[0]).toMatch(/ \(20\)$/);
  });

  test("RETURNING fills arrays in the order of the elements", async () => {
    const { fast } = await expectUnobservable(STOCKED, async (see) => {
      const got = int.array(3);
      await sql.for(3)`update item set qty = qty + ${to} where id = ${from} returning qty into ${got}`;
      see(got[0], got[1], got[2]);
    });
    expect(fast.seen).toEqual(["0|00000|3|0| 22 23 24"]);
  });
});

test.each(SEEDS)("with isolation, the elements before a failing one stay (seed %i)", async (seed) => {
  const bad = 1 + seeded(seed)(SIZE - 1);
  const batch = Array.from({ length: seed % 2 ? SIZE : bad + 1 }, (_, i) => [String(i === bad ? 0 : i), "1"]);
  const { fast } = await expectUnobservable(ITEMS, async (see) => {
    const connection = await connect({ names: [], keywords: {} });
    if (!(connection instanceof Connection)) throw new Error(connection.message);
    const query = new Query("insert into item (id, qty) values ($1, $2)");
    const { done, count, error } = await runBatch(connection, query, batchOfRows(batch), {
      begin: true,
      isolate: true,
    });
    see(done, count, error?.code, await connection.ask(new Query("select count(*) from item")));
    await connection.close();
  });
  expect(fast.seen[0]).toContain(` ${bad} ${bad} 23505 ${bad}`);
});
