import { expect, test } from "@jest/globals";
import { execute, migrate } from "../support/index.ts";

test("a fault leads to its line of TypeScript, and the report from there to the legacy line", async () => {
  const migrated = await migrate({
    "main.c": `#include <string.h>
int main(int argc, char **argv) {
  int zero, unused;
  char bytes[2];
  zero = argc - 1;
  memset(bytes + 1, 1, 1 / zero);
  return bytes[0];
}
`,
  });
  await migrated.build();
  const lines = migrated.read("src/main.ts").split("\n");
  const lineOf = (text: string): number => lines.findIndex((line) => line.includes(text)) + 1;
  const command = [process.execPath, "--enable-source-maps", "dist/main.js"];
  const { stderr } = await execute(command, { cwd: migrated.out, env: { ECPG2TS_STACK: "1" } });
  expect(stderr).toContain(`src/main.ts:${lineOf("memset(")}:`);
  expect((await execute([process.execPath, "dist/main.js"], { cwd: migrated.out })).stderr).toContain("main.c:6");

  // The declaration has moved down to its first use.
  expect(migrated.report.findings.find(({ rule }) => rule === "c/text-buffer")).toMatchObject({
    line: 4,
    became: { file: "src/main.ts", line: lineOf("char.array(2)") },
  });
}, 120_000);
