import { expect, test } from "@jest/globals";
import { execute, migrate } from "../support/index.ts";

test("Node's source maps lead from a fault to its line of TypeScript", async () => {
  const migrated = await migrate({
    "main.c": "int main(int argc, char **argv) {\n  int zero;\n  zero = argc - 1;\n  return 7 / zero;\n}\n",
  });
  await migrated.build();
  const line =
    migrated
      .read("src/main.ts")
      .split("\n")
      .findIndex((text) => text.includes("return ")) + 1;
  const command = [process.execPath, "--enable-source-maps", "dist/main.js"];
  const { stderr } = await execute(command, { cwd: migrated.out, env: { ECPG2TS_STACK: "1" } });
  expect(stderr).toContain(`src/main.ts:${line}:`);
}, 120_000);
