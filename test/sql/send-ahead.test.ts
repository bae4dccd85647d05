import net from "node:net";
import { expect, test } from "@jest/globals";
import { prepared, sql, sqlca } from "../../runtime/src/ecpg/index.ts";
import { int } from "../../runtime/src/index.ts";
import { freshDatabase, migrateAndRun, runNative } from "../support/index.ts";
import { throughPort } from "../support/pgbouncer.ts";
import { dump, expectUnobservable, play, playAfresh, seeded } from "./harness.ts";

const SCHEMA = `create table a (id int primary key, n int check (n < 90)); create table log (no serial, n int);
  insert into a select g, 0 from generate_series(1, 5) g`;

test.each([1, 2, 3, 4, 5, 6])("an error among them comes with its own line and sqlca (seed %i)", async (seed) => {
  const { fast, plain } = await expectUnobservable(SCHEMA, async (see, database) => {
    const random = seeded(seed);
    const balance = int.cell();
    for (let turn = 0; turn < 12; turn++) {
      const [id, other, amount, type] = [1 + random(5), 4 + random(12), random(60), random(2) ? "int" : "bigint"];
      const steps = [
        () => sql.line(1).ahead`insert into log (n) values (${amount})`,
        () => sql.line(2).ahead`update a set n = n + ${amount} where id = ${id}`,
        () => sql.line(3)`select n into ${balance} from a where id = ${id}`,
        () => sql.line(4).ahead`insert into a values (${other}, 0)`,
        () => sql.line(5).ahead`insert into log (n) values (${-amount})`,
        () => sql.line(6).commit(),
      ];
      for (const step of steps) {
        await step();
        if (sqlca.sqlcode < 0) break;
      }
      see(balance.value);
      await sql`select 1 into ${balance}`;
      see();
      await sql.rollback();
      if (turn % 3 === 2) await database.query(`alter table a alter n type ${type}`);
    }
    see(await dump("table a order by id"), await dump("table log"));
  });
  expect(fast.seen.join()).toMatch(/on line [24]/);
  expect(fast.roundTrips).toBeLessThan(plain.roundTrips);
});

test.each([-1, 17, 2100, 2499])("a loop of one statement becomes batches (failing at %i)", async (bad) => {
  const { fast } = await expectUnobservable(SCHEMA, async (see) => {
    for (let i = 0; i < 2500 && sqlca.sqlcode >= 0; i++) {
      await sql.line(7).ahead`insert into a values (${i + 10}, ${i === bad ? 99 : 0})`;
    }
    if (sqlca.sqlcode >= 0) await sql.line(8).commit();
    see();
    await sql.rollback();
    see(await dump("select count(*) from a"));
  });
  expect(fast.seen[0]).toMatch(bad < 0 ? /^0\|/ : /^-400\|23514\|0\|0\|new row .* on line 7$/);
  expect(fast.roundTrips).toBeLessThan(15);
});

test("with autocommit, each statement is waited for", async () => {
  const { fast } = await expectUnobservable(SCHEMA, async (see) => {
    await sql.setAutocommit(true);
    await sql.ahead`insert into a values (${1}, 0)`;
    see();
  });
  expect(fast.seen[0]).toMatch(/^-403/);
});

test("a statement that fails before it is sent reports an earlier failure first", async () => {
  const { fast } = await expectUnobservable(SCHEMA, async (see) => {
    for (const id of [1, 6]) {
      await sql.ahead`insert into a values (${id}, 0)`;
      if (sqlca.sqlcode === 0) await sql`declare c cursor for ${prepared("unknown")}`;
      see();
      await sql.rollback();
      see();
    }
  });
  expect(fast.seen.map((line) => line.split("|")[0])).toEqual(["-403", "0", "-230", "0"]);
});

const LEDGER = `${SCHEMA}; create table late (id int unique deferrable initially deferred)`;

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "nothing behind a failure is committed, and all before it is (seed %i)",
  async (seed) => {
    const { fast, plain } = await expectUnobservable(LEDGER, async (see, database) => {
      const random = seeded(seed);
      const balance = int.cell();
      for (let round = 0; round < 6; round++) {
        const steps = Array.from({ length: 8 }, () => {
          const [id, amount, late] = [1 + random(5), random(25), random(90)];
          return [
            () => sql.line(1).ahead`insert into log (n) values (${amount})`,
            () => sql.line(2).ahead`update a set n = n + ${amount} where id = ${id}`,
            () => sql.line(3)`select n into ${balance} from a where id = ${id}`,
            () => sql.line(4).ahead`insert into late values (${late})`,
            () => sql.line(5).ahead.commit(),
          ].filter(() => random(4) > 0);
        });
        for (const step of [...steps.flat(), () => sql.line(6)`select 1 into ${balance}`]) {
          await step();
          if (sqlca.sqlcode < 0) break;
        }
        see(balance.value);
        await sql.rollback();
        see(
          await database.query("select (select sum(n * id) from a), (select sum(n * no) from log), count(*) from late"),
        );
        await database.query(`alter table a alter n type ${random(2) ? "int" : "bigint"}`);
      }
    });
    expect(fast.seen.join()).toMatch(/on line [25]/);
    expect(fast.roundTrips).toBeLessThan(plain.roundTrips / 2);
  },
);

test("a COMMIT reaches the server although nothing waits for it, and its failure is kept for later", async () => {
  const { seen } = await playAfresh(LEDGER, "", async (see, database) => {
    await sql.ahead`insert into late values (${1})`;
    await sql.ahead.commit();
    while ((await database.query("table late")).length === 0);
    await sql.ahead`insert into late values (${1})`;
    await sql.line(3).ahead.commit();
    while (
      (
        await database.query(
          "select from pg_stat_activity where datname = current_database() and query = 'commit' and xact_start is null and pid <> pg_backend_pid()",
        )
      ).length === 0
    );
    await sql.ahead`insert into late values (${2})`;
    await sql.ahead.commit();
    await sql.commit();
    see(await database.query("table late"));
  });
  expect(seen).toEqual([expect.stringMatching(/^-403.* on line 3 1$/)]);
});

test("where the network loses the answers, the error names the COMMIT that may have run", async () => {
  const database = await freshDatabase(LEDGER);
  const sockets: net.Socket[] = [];
  const proxy = net.createServer((program) => {
    const server = net.connect(Number(process.env["PGPORT"]), "127.0.0.1");
    sockets.push(program.pipe(server).pipe(program), server);
    for (const socket of sockets) socket.on("error", () => undefined);
  });
  await new Promise<void>((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  const url = throughPort(database.url, (proxy.address() as net.AddressInfo).port);
  const { seen } = await play({ ...database, url }, "", async (see) => {
    await sql.line(1).ahead`insert into late values (${1})`;
    await sql.line(2).ahead.commit();
    while ((await database.query("table late")).length === 0);
    for (const socket of sockets) socket.destroy();
    await sql.line(3).commit();
    see();
  });
  proxy.close();
  expect(seen).toEqual([expect.stringMatching(/57P02.* on line 2$/)]);
});

test.each([
  ["fails", "id = i == 2300 ? 7 : i", true],
  ["crashes", "id = i == 2300 ? *nowhere : i", false],
])("a loop of transactions that %s has committed what the C has", async (_, step, isTold) => {
  const source = String.raw`#include <stdio.h>
int main(int argc, char **argv) {
  EXEC SQL BEGIN DECLARE SECTION;
  int id;
  EXEC SQL END DECLARE SECTION;
  int i, *nowhere = argc > 5 ? &argc : NULL;
  EXEC SQL WHENEVER SQLERROR GOTO failed;
  EXEC SQL CONNECT TO testdb;
  for (i = 0; i < 2500; i++) {
    ${step};
    EXEC SQL INSERT INTO late VALUES (:id);
    EXEC SQL COMMIT;
  }
  EXEC SQL DISCONNECT;
  return 0;
failed:
  printf("%ld %s\n", sqlca.sqlcode, sqlca.sqlerrm.sqlerrmc);
  return 1;
}
`;
  const scenario = { schema: LEDGER, check: "select count(*) from late", typeCheck: false };
  const files = { "main.pgc": source };
  const [native, { rows, migrated, stdout }] = await Promise.all([
    runNative(files, scenario),
    migrateAndRun(files, scenario),
  ]);
  expect([stdout, rows]).toEqual([native.stdout, native.rows]);
  expect(migrated.read("src/main.ts")).toContain(".ahead.commit()");
  expect([rows, stdout.startsWith("-403")]).toEqual([[["2300"]], isTold]);
});
