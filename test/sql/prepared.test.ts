import { expect, test } from "@jest/globals";
import { sql } from "../../runtime/src/ecpg/index.ts";
import { char, int, textOf } from "../../runtime/src/index.ts";
import { dump, expectUnobservable, seeded } from "./harness.ts";

const SCHEMA = "create table t (k int, v int); insert into t values (1, 1); create table work (n int)";
const TYPES = ["bigint", "text", "numeric", "int", "varchar(30)", "float8"];
const VALUES = ["7", "007", "3000000000", "1.50"];

test("a statement is parsed once, across transactions too", async () => {
  const { fast, plain } = await expectUnobservable(SCHEMA, async (see) => {
    for (let i = 0; i < 20; i++) {
      await sql`update t set v = v + ${i} where k = ${1}`;
      see();
      if (i % 5 === 4) await sql.commit();
    }
  });
  const updates = [fast, plain].map(({ parsed }) => parsed.filter((text) => text.startsWith("update")).length);
  expect(updates).toEqual([1, 20]);
});

test.each([1, 2, 3, 4, 5, 6])("the schema changes under it, in this session or another (seed %i)", async (seed) => {
  await expectUnobservable(SCHEMA, async (see, database) => {
    const random = seeded(seed);
    const text = char.array(40);
    for (let round = 0; round < 10; round++) {
      const type = TYPES[random(TYPES.length)];
      const change = `alter table t alter v type ${type} using 1`;
      if (random(2)) await database.query(change);
      else await sql.executeImmediate(change);
      // Work before the statement must not be lost to a stale plan.
      if (random(2)) await sql`insert into work values (${round})`;
      await sql`select v into ${text} from t where k = ${1}`;
      see(type, textOf(text));
      await sql`update t set v = ${VALUES[random(VALUES.length)]!}`;
      see();
      see(await dump("table t"));
      await (random(4) ? sql.commit() : sql.rollback());
    }
    see(await dump("table work"));
  });
});

test("'now' in a literal is not frozen, and DEALLOCATE ALL does no harm", async () => {
  const { fast } = await expectUnobservable("create table t (at timestamptz)", async (see) => {
    const count = int.cell();
    for (let i = 0; i < 3; i++) {
      await sql`insert into t values ('now')`;
      await sql`select count(distinct at) into ${count} from t`;
      see(count.value);
      await sql.commit();
      if (i === 1) await sql.executeImmediate("deallocate all");
    }
  });
  expect(fast.seen.at(-1)).toBe("0|00000|1|0| 3");
});

test("a function that deallocates everything does no harm to the next transaction", async () => {
  const wipe =
    "create function wipe() returns int language plpgsql as 'begin execute ''deallocate all''; return 1; end'";
  await expectUnobservable(`${SCHEMA}; ${wipe}`, async (see) => {
    for (let i = 0; i < 4; i++) {
      await sql`update t set v = v + ${i}`;
      see();
      await sql`select wipe() into ${int.cell()}`;
      await sql.commit();
    }
    see(await dump("table t"));
  });
});

test.each(["deallocate all", "alter table t alter v type text"])(
  "`%s` is noticed before another statement",
  async (text) => {
    await expectUnobservable(SCHEMA, async (see) => {
      const value = char.array(9);
      for (let i = 0; i < 2; i++) {
        await sql`select v into ${value} from t`;
        see(textOf(value));
        await sql.executeImmediate(`${text}; ${i ? "select 1" : "delete from work"}`);
      }
    });
  },
);

test("the server keeps a bounded number of them", async () => {
  await expectUnobservable(SCHEMA, async (see) => {
    for (let i = 0; i < 600; i++) await sql(Object.assign([`update t set v = ${i} where k = `, ""], { raw: [] }), 1);
    see(await dump("select count(*) < 260 from pg_prepared_statements"), await dump("table t"));
  });
});
