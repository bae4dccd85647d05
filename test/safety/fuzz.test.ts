import { expect, test } from "@jest/globals";
import { execute, PROJECT_ROOT } from "../support/process.ts";

test("mutated corpus files end in output or a finding", async () => {
  const { stdout, stderr } = await execute([process.execPath, "scripts/fuzz.js", "200"], { cwd: PROJECT_ROOT });
  expect({ stdout, stderr }).toEqual({
    stdout: "200 sources and 200 SQL texts: 0 crashes or hangs, 0 distinct\n",
    stderr: "",
  });
});
