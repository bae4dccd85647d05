import { afterAll, beforeAll, expect, test } from "@jest/globals";
import pg from "pg";
import { db, sql, sqlca, SqlError, withPool } from "../../runtime/src/ecpg/index.ts";
import { int } from "../../runtime/src/index.ts";
import { type Database, freshDatabase } from "../support/index.ts";

let database: Database;
let pool: pg.Pool;

beforeAll(async () => {
  database = await freshDatabase("create table t (id int primary key, name text, tags text[], data bytea)");
  pool = new pg.Pool({ connectionString: database.url, max: 3 });
});
afterAll(() => pool.end());

test("many clients share a pool, each with its own sqlca and transaction", async () => {
  const client = (id: number): Promise<string> =>
    withPool(pool, async () => {
      const quotient = int.cell();
      await sql.connect("ignored");
      await sql`insert into t (id) values (${id})`;
      await sql`select 60 / ${id % 4} into ${quotient}`;
      // Other clients run while this one waits.
      const rows = await database.query("select 1");
      const outcome = `${sqlca.sqlcode} ${quotient.value} ${rows.length}`;
      if (id % 4 !== 3) await sql.commit();
      return outcome;
    });
  const outcomes = await Promise.all(Array.from({ length: 12 }, (_, id) => client(id)));
  expect(outcomes).toEqual(Array.from({ length: 3 }, () => ["-400 0 1", "0 60 1", "0 30 1", "0 20 1"]).flat());
  expect((await pool.query("select array_agg(id order by id) as ids from t")).rows).toEqual([
    { ids: [1, 2, 5, 6, 9, 10] },
  ]);
  expect([pool.totalCount, pool.idleCount]).toEqual([3, 3]);
});

test("new code gets objects, batches, streams and exceptions", async () => {
  const people = Array.from({ length: 1200 }, (_, i) => ({ id: 100 + i, name: `Zo\u00eb "${i}"` }));
  await withPool(pool, async () => {
    const added = await db.transaction(
      () => db.batch(people)`insert into t (id, name) values (${({ id }) => id}, ${({ name }) => name})`,
    );
    expect(added).toBe(1200);
    expect(await db.run`update t set tags = ${["a,b", null]}, data = ${Buffer.from([0, 255])} where id = ${100}`).toBe(
      1,
    );
    const duplicate = db.transaction(() => db.run`insert into t (id) values (${100})`);
    await expect(duplicate).rejects.toBeInstanceOf(SqlError);
    await expect(duplicate).rejects.toMatchObject({ sqlstate: "23505", constraint: "t_pkey" });
    expect(await db.rows`select * from t where id = ${100}`).toEqual([
      { ...people[0], tags: ["a,b", null], data: Buffer.from([0, 255]) },
    ]);
    const streamed = [];
    for await (const row of db.stream`select id, name from t where id >= ${100} order by id`) streamed.push(row);
    expect(streamed).toEqual(people);
  });
  expect(await database.query("select count(*), count(tags) from t where id >= 100")).toEqual([["1200", "0"]]);
});

test("a transaction in which migrated code failed is not reported as committed", async () => {
  const work = withPool(pool, () => db.transaction(() => sql`insert into nowhere values (1)`));
  await expect(work).rejects.toMatchObject({ sqlstate: "25P02" });
});

test("a client whose connection is lost is not given back to the pool", async () => {
  await withPool(pool, async () => {
    await expect(db.run`select pg_terminate_backend(pg_backend_pid())`).rejects.toMatchObject({ sqlstate: "57P02" });
    await sql.commit();
    expect(sqlca.sqlcode).toBe(-400);
  });
  const answers = await Promise.all([1, 2, 3].map(() => withPool(pool, () => db.rows`select 1 as one`)));
  expect(answers.flat()).toEqual([{ one: 1 }, { one: 1 }, { one: 1 }]);
});

test("a client that ends with a COMMIT unanswered leaves no cursor behind", async () => {
  const single = new pg.Pool({ connectionString: database.url, max: 1 });
  await withPool(single, async () => {
    await sql`declare kept cursor with hold for select 1`;
    await sql.ahead.commit();
  });
  const { rows } = await single.query("select name from pg_cursors");
  await single.end();
  expect(rows).toEqual([]);
});
