import { expect, test } from "@jest/globals";
import pg from "pg";
import { char, int, textOf } from "../../runtime/src/index.ts";
import { proc, sqlca, withPool } from "../../runtime/src/proc/index.ts";
import { freshDatabase } from "../support/index.ts";

test("each client of a pool has its own status, transaction and settings", async () => {
  const database = await freshDatabase("create table seat (id int primary key); insert into seat values (0)");
  const pool = new pg.Pool({ connectionString: database.url, max: 2 });
  const sql = proc({ charMap: "string" });
  const book = (id: number): Promise<string> =>
    withPool(pool, async () => {
      const [day, count] = [char.array(12), int.cell()];
      if (id === 1) await sql.alterSession`set ora.nls_date_format = 'YYYY'`;
      await sql`select ora.to_char(timestamp '2021-03-09') into ${day}`;
      await sql`select count(*) into ${count} from seat`;
      await sql`insert into seat values (${id % 2 ? id : 0})`;
      await new Promise(setImmediate);
      return `${textOf(day)} ${count.value} ${sqlca.sqlcode}`;
    });
  try {
    expect(await Promise.all([1, 2, 3, 4].map(book))).toEqual([
      "2021 1 0",
      "09-MAR-21 1 -1",
      "09-MAR-21 1 0",
      "09-MAR-21 1 -1",
    ]);
  } finally {
    await pool.end();
  }
});
