import fs from "node:fs";
import { test } from "@jest/globals";
import { expectSameAsNative } from "../support/index.ts";

test("the faults that generated programs found stay mended", async () => {
  await expectSameAsNative({ "reduced.c": fs.readFileSync(new URL("fixtures/reduced.c", import.meta.url), "utf8") });
});
