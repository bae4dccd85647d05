import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { expectSameAsNative, type Files } from "../support/index.ts";

const program = (name: string): Files =>
  Object.fromEntries(
    [`${name}.pgc`, "show.h"].map((file) => [
      file,
      fs.readFileSync(new URL(`programs/${file}`, import.meta.url), "utf8"),
    ]),
  );

test("host variables of every kind are converted, cut and allocated as libecpg does it", async () => {
  const { stdout } = await expectSameAsNative(program("host-variables"), { schema: "" });
  expect(stdout).toContain("bad date: -209 42804");
});

test("statements, cursors and connections leave sqlca as libecpg does, a lost connection too", async () => {
  const schema = "create table t (id int primary key); insert into t values (1), (2), (3)";
  const { stdout } = await expectSameAsNative(program("statements"), { schema, check: "select * from t order by 1" });
  expect(stdout).toContain("lost: -400");
});

test("SQL descriptors and SQLDA hold what they hold with libecpg", async () => {
  const { stdout } = await expectSameAsNative(program("descriptors"), { schema: "" });
  expect(stdout).toContain("descriptor index out of range on line");
});

test("the options in a makefile hold: -t, -C ORACLE and -r no_indicator", async () => {
  const ecpgFlags = ["-t", "-C", "ORACLE", "-r", "no_indicator"];
  const files = { ...program("options"), Makefile: `options.c: options.pgc\n\tecpg ${ecpgFlags.join(" ")} $<\n` };
  const { rows } = await expectSameAsNative(files, { schema: "create table t (n int)", check: "table t", ecpgFlags });
  expect(rows).toEqual([[null], [null], ["-32768"]]);
});
