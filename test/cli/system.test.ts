// The command on a system that is against it: a kill, a limit on addresses, and disks that refuse.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { execute, folderWith, freshDatabase, migrate, type Migrated, mustExecute } from "../support/index.ts";
import { COMMAND } from "../support/process.ts";

const ONE_LINE = { "legacy/main.c": "int main(void) { return 0; }\n" };
const JOB = String.raw`
#include <stdio.h>
#include <unistd.h>
int main(int argc, char **argv) {
  EXEC SQL BEGIN DECLARE SECTION;
  int n;
  EXEC SQL END DECLARE SECTION;
  FILE *note;
  EXEC SQL CONNECT TO sales;
  EXEC SQL SELECT 6 * 7 INTO :n;
  if (argc == 1) return n;
  note = fopen(argv[1], "w");
  fprintf(note, "%d\n", getpid());
  fclose(note);
  /* With a third argument it only computes, and so could notice nothing. */
  for (;;)
    if (argc == 2) {
      EXEC SQL INSERT INTO entry VALUES (1);
      EXEC SQL COMMIT;
    }
}`;

let job: Migrated;
beforeAll(async () => (job = await migrate({ "job.pgc": JOB })));

describe("after kill -9 of the command", () => {
  const children: number[] = [];
  const textOf = (file: string): string => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "");
  // An orphan stays a zombie where nobody reaps it.
  const isRunning = (pid: number): boolean => /\) [^Z]/.test(textOf(`/proc/${pid}/stat`));
  afterAll(() => children.filter(isRunning).forEach((pid) => process.kill(pid, "SIGKILL")));

  /** Kills the command once its child has written its number to `note`, and waits for that child's end. */
  async function killAndOutlive(args: (note: string) => string[], env: NodeJS.ProcessEnv): Promise<void> {
    const note = path.join(folderWith(), "pid");
    const options = { env: { ...process.env, TMPDIR: folderWith(), NOTE: note, ...env }, stdio: "ignore" } as const;
    const command = spawn(process.execPath, [COMMAND, ...args(note)], options);
    const ended = once(command, "exit");
    while (!textOf(note).endsWith("\n") && command.exitCode === null) await setTimeout(20);
    const child = Number(textOf(note));
    children.push(child);
    expect(isRunning(child)).toBe(true);
    command.kill("SIGKILL");
    await ended;
    for (let turn = 0; isRunning(child) && turn < 1000; turn++) await setTimeout(20);
    expect(isRunning(child)).toBe(false);
  }

  test.each([
    ["commits", []],
    ["only computes", ["spin"]],
  ])("run's program that %s ends", async (_, more) => {
    const { env } = await freshDatabase("create table entry (n int)");
    await killAndOutlive((note) => ["run", job.out, "--", note, ...more], env);
  });

  test("verify's program ends", async () => {
    const { url } = await freshDatabase();
    await killAndOutlive((note) => ["verify", job.legacy, "--server", url, "--", note, "spin"], {});
  });

  test("the process that migrates a large tree ends", async () => {
    const cwd = folderWith({
      "legacy/main.c": `/* ${"padding ".repeat(20_000)}*/\n`,
      "hang.cjs": `if (process.env.ECPG2TS_PARENT_STDERR) {
        require("fs").writeFileSync(process.env.NOTE, process.pid + "\\n");
        for (;;);
      }`,
    });
    const env = { NODE_OPTIONS: `--max-old-space-size=200 --require "${cwd}/hang.cjs"` };
    await killAndOutlive(() => ["migrate", `${cwd}/legacy`, "--out", `${cwd}/out`], env);
  });
});

describe("under ulimit -v", () => {
  const limited = (gigabytes: number, args: string[], cwd = folderWith(ONE_LINE), env = {}) => {
    const script = `ulimit -c 0; ulimit -v ${gigabytes * 2 ** 20}; exec "$@"`;
    return execute(["bash", "-c", script, "-", process.execPath, COMMAND, ...args], { cwd, env });
  };

  test.each([
    [12, ["migrate", "legacy"], "1 migrated"],
    [4, ["report", "legacy"], "1 migrated"],
    [4, ["verify", "legacy", "--server", "embedded"], "1 scenario"],
    [4, ["explain"], "ecpg/connect"],
  ])("of %d GB, %j works", async (gigabytes, args, words) => {
    expect(await limited(gigabytes, args)).toMatchObject({ status: 0, stdout: expect.stringContaining(words) });
  });

  test("run starts the embedded database", async () => {
    expect((await limited(6, ["run", job.out])).status).toBe(42);
  });

  test("running out is put down to the limit", async () => {
    const greedy =
      "if (process.env.ECPG2TS_PARENT_STDERR) for (const all = []; ; ) all.push(new ArrayBuffer(2 ** 28));";
    const cwd = folderWith({ ...ONE_LINE, "greedy.cjs": greedy });
    const { status, stderr } = await limited(4, ["migrate", "legacy"], cwd, { NODE_OPTIONS: "-r ./greedy.cjs" });
    const message = "ecpg2ts: This needs more than the 4096 MB of address space that ulimit -v allows.";
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

describe("a disk that refuses is named with its cause", () => {
  const REFUSING_MKDIR = `
    #include <errno.h>
    #include <fcntl.h>
    #include <string.h>
    #include <sys/stat.h>
    int mkdir(const char *path, mode_t mode) {
      if (!strstr(path, "read-only") && !strstr(path, "full")) return mkdirat(AT_FDCWD, path, mode);
      errno = strstr(path, "full") ? ENOSPC : EROFS;
      return -1;
    }`;
  let library: string;
  beforeAll(async () => {
    const cwd = folderWith({ "mkdir.c": REFUSING_MKDIR });
    await mustExecute(["gcc", "-shared", "-fPIC", "-o", "mkdir.so", "mkdir.c"], { cwd });
    library = path.join(cwd, "mkdir.so");
  });

  /** Runs the command beside a folder `closed` that may not be entered, even by root. */
  async function refusal(args: string[], env = {}): Promise<string> {
    const cwd = folderWith({ ...ONE_LINE, "closed/scenario/stdin": "" });
    const plainUser = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
    const command = [...plainUser, process.execPath, COMMAND, ...args.map((arg) => (arg === "JOB" ? job.out : arg))];
    fs.chmodSync(path.join(cwd, "closed"), 0);
    const { status, stderr } = await execute(command, { cwd, env: { LD_PRELOAD: library, ...env } });
    fs.chmodSync(path.join(cwd, "closed"), 0o700);
    expect(status).not.toBe(0);
    return stderr;
  }

  test.each([
    ["migrate legacy --out read-only/out", "Cannot write to read-only/out: read-only file system."],
    ["migrate legacy --out full", "Cannot write to full: no space left on device."],
    ["report legacy -o read-only/report.html", "Cannot write read-only/report.html: read-only file system."],
    ["run JOB --data read-only", "Cannot use read-only: read-only file system."],
    ["run closed", "Cannot use closed/.ecpg2ts/manifest.json: permission denied."],
    ["report legacy -I closed/scenario", "Cannot use closed/scenario: permission denied."],
    ["verify legacy --scenarios closed", "Cannot use closed/scenario.json: permission denied."],
    ["verify legacy --output closed/scenario/out.json", "Cannot use closed/scenario: permission denied."],
  ])("%s", async (command, message) => {
    expect(await refusal(command.split(" "))).toContain(message);
  });

  test("a TMPDIR that is not there", async () => {
    expect(await refusal(["run", "JOB"], { TMPDIR: "absent" })).toContain("Cannot make a folder in absent: no such");
  });
});
