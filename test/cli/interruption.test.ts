import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, test } from "@jest/globals";
import { finishInterrupted } from "../../transpiler/project/transaction.ts";
import { checkOutputFolder } from "../../transpiler/project/update.ts";
import { ecpg2ts, execute, folderWith, migrate, PROJECT_ROOT, writeFiles } from "../support/index.ts";
import { COMMAND } from "../support/process.ts";
import { contentOf, program, write } from "./output.ts";

const STOPPER = fileURLToPath(new URL("stop-at-write.cjs", import.meta.url));
const OLD = { "a.ts": "1\n2\n3\n4\n", "gone/b.ts": "b\n", "c.ts": "c\n" };
const NEW = { "a.ts": "1\n2\n3\nnew\n", "added/d.ts": "d\n", "c.ts": "c2\n" };

const WRITER = `
  import { planUpdate } from "${pathToFileURL(path.join(PROJECT_ROOT, "dist/transpiler/project/update.js")).href}";
  const files = Object.entries(${JSON.stringify(NEW)}).map(([path, text]) => ({ path, text }));
  planUpdate(process.argv[1], files, { programs: [] }).apply();`;

/** Writes NEW in a process of its own, which meets a mishap. */
const writeUntil = (out: string, stopAt: string) =>
  execute([process.execPath, "--require", STOPPER, "--input-type=module", "-e", WRITER, out], {
    env: { STOP_AT: stopAt },
  });

function editedOutput(): string {
  const out = folderWith();
  write(out, OLD);
  writeFiles(out, { "a.ts": "mine\n2\n3\n4\n" });
  return out;
}

test.each(["kill", "fill"])("a %s at any step leaves all of the earlier output, or all of the new", async (mishap) => {
  const finished = editedOutput();
  const earlier = contentOf(finished);
  write(finished, NEW);
  expect(contentOf(finished)["a.ts"]).toBe("mine\n2\n3\nnew\n");
  const ends = new Set<boolean>();
  for (let step = 1; ; step++) {
    const out = editedOutput();
    const { status, stderr } = await writeUntil(out, `${mishap} ${step}`);
    if (mishap === "kill") finishInterrupted(out);
    else if (status !== 0) expect(stderr).toContain("no space left on device. Nothing there is lost");
    const isNew = contentOf(out)["c.ts"] === NEW["c.ts"];
    expect([step, contentOf(out)]).toEqual([step, isNew ? contentOf(finished) : earlier]);
    ends.add(isNew);
    if (status === 0) break;
  }
  expect([...ends]).toEqual([false, true]);
});

test("a first migration that is killed at any step can be repeated", async () => {
  const finished = folderWith();
  write(finished, NEW);
  for (let step = 1, status; status !== 0; step++) {
    const out = path.join(folderWith(), "out");
    ({ status } = await writeUntil(out, `kill ${step}`));
    checkOutputFolder(out, []);
    finishInterrupted(out);
    write(out, NEW);
    expect([step, contentOf(out)]).toEqual([step, contentOf(finished)]);
  }
});

test("after a kill among the renames, the build refuses, a later edit is not lost, and run finishes the change", async () => {
  const { legacy, out, run, build } = await migrate({ "main.c": program("first", "last") });
  writeFiles(legacy, { "main.c": program("first", "new") });
  const module = path.join(out, "src/main.ts");
  const env = { NODE_OPTIONS: `--require "${STOPPER}"`, STOP_BEFORE: module };
  expect((await ecpg2ts(["migrate", legacy, "--out", out], { env })).status).toBe("SIGKILL");
  await expect(build()).rejects.toThrow("The last migration was interrupted");

  const generated = fs.readFileSync(module, "utf8");
  fs.writeFileSync(module, `// mine\n${generated}`);
  expect(await run()).toMatchObject({ status: 1, stderr: expect.stringContaining("main.ts has changed since") });
  expect(fs.readFileSync(module, "utf8")).toContain("// mine");
  fs.writeFileSync(module, generated);
  expect((await run()).stdout).toBe("first\nsecond\nthird\nnew\n");
});

test("a write that the system refuses leaves the earlier output whole", async () => {
  const { legacy, out } = await migrate({ "main.c": program("first", "last") });
  const before = contentOf(out);
  writeFiles(legacy, { "main.c": program("first", "new") });
  const command = [process.execPath, COMMAND, "migrate", legacy, "--out", out];
  const limited = await execute(["bash", "-c", 'ulimit -f 20; exec "$@"', "-", ...command]);
  expect(limited).toMatchObject({ status: 1, stderr: expect.stringContaining("Cannot write to") });
  expect(contentOf(out)).toEqual(before);
});
