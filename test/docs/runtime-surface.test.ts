import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { PROJECT_ROOT } from "../support/index.ts";

// Migrated code imports these for ever. A new export is added to the list on purpose, and none is taken out.
const promised = JSON.parse(fs.readFileSync(new URL("runtime-exports.json", import.meta.url), "utf8"));
const { exports: entries } = JSON.parse(fs.readFileSync(path.join(PROJECT_ROOT, "runtime/package.json"), "utf8"));

test("the runtime exports what it has promised, and no more", async () => {
  const found: Record<string, string> = {};
  for (const subpath of Object.keys(entries)) {
    const module = await import(path.join(PROJECT_ROOT, "runtime/src", subpath, "index.ts"));
    found[subpath] = Object.keys(module).sort().join(" ");
  }
  expect(found).toEqual(promised);
});
