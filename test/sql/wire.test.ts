import { createHash } from "node:crypto";
import { expect, test } from "@jest/globals";
import { db, sql } from "../../runtime/src/ecpg/index.ts";
import { freshDatabase } from "../support/index.ts";
import { play } from "./harness.ts";

test("values larger than the socket's buffers arrive whole, both ways", async () => {
  const text = Array.from({ length: 1_500_000 }, (_, i) => i).join("-");
  const md5 = (value: string): string => createHash("md5").update(value).digest("hex");
  const { seen } = await play(await freshDatabase("create table t (v text)"), "", async (see) => {
    await sql.ahead`insert into t values (${"first"})`;
    await sql`insert into t values (${text})`;
    const [row] = await db.rows<{ v: string; sum: string }>`select v, md5(v) as sum from t where v <> 'first'`;
    see(row?.sum, md5(row?.v ?? ""));
  });
  expect(seen).toEqual([`0|00000|1|0| ${md5(text)} ${md5(text)}`]);
});
