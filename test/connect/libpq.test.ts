import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import {
  buildNative,
  ecpg2ts,
  execute,
  folderWith,
  migrate,
  type Migrated,
  type Outcome,
  PROJECT_ROOT,
} from "../support/index.ts";
import { startPgBouncer } from "../support/pgbouncer.ts";
import { makeCertificates } from "./certificates.ts";
import { AS_LATER_LIBPQ, AS_LIBPQ, FAILS, REFUSED, type Row, type Scenario } from "./scenarios.ts";
import { type Servers, startServers } from "./servers.ts";

const SESSION = `concat_ws(' ', current_setting('cluster_name'), current_user, current_database(),
  case when inet_client_addr() is null then 'socket' else coalesce(s.version, 'plain') end, s.client_dn,
  'name=' || current_setting('application_name'), 'path=' || current_setting('search_path'),
  'geqo=' || current_setting('geqo'), current_setting('timezone'), current_setting('datestyle'),
  current_setting('client_encoding'))`;
const OWN_ROW = "from (select) one left join pg_stat_ssl s on s.pid = pg_backend_pid()";

/** For each `@target` on stdin it prints one line, and ends what is on stderr with a form feed. Other lines set variables. */
const ECPG = String.raw`
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void try_target(char *text) {
  EXEC SQL BEGIN DECLARE SECTION;
  char *target = text, session[500];
  EXEC SQL END DECLARE SECTION;
  EXEC SQL CONNECT TO :target;
  /* On a server, what was set at login outlasts this. */
  if (sqlca.sqlcode == 0 && !getenv("ECPG2TS_EMBEDDED")) EXEC SQL RESET ALL;
  if (sqlca.sqlcode == 0) EXEC SQL SELECT ${SESSION} INTO :session ${OWN_ROW};
  if (sqlca.sqlcode == 0) puts(session);
  else printf("%ld %.5s %s\n", sqlca.sqlcode, sqlca.sqlstate, sqlca.sqlerrm.sqlerrmc);
  fputc('\f', stderr);
  EXEC SQL DISCONNECT ALL;
}
int main(void) {
  char line[1000];
  while (scanf(" %999[^\n]", line) == 1) {
    char *equals = strchr(line, '=');
    if (line[0] == '@') try_target(line + 1);
    else if (!equals) unsetenv(line);
    else {
      *equals = 0;
      setenv(line, equals + 1, 1);
    }
  }
  return 0;
}`;

const PRO_C = String.raw`
#include <stdio.h>
EXEC SQL INCLUDE sqlca;
int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    char *login = argv[i];
    EXEC SQL CONNECT :login;
    printf("%d\n", sqlca.sqlcode);
  }
  return 0;
}`;

let servers: Servers;
let certificate: (name: string) => Buffer;
let programs: Migrated;
let native: ReadonlyMap<string, Seen>;
let migrated: ReadonlyMap<string, Seen>;

interface Seen {
  readonly line: string;
  readonly stderr: string;
}

const WITHOUT_URL = AS_LIBPQ.filter(([, { url }]) => !url);
const WITH_URL = AS_LIBPQ.filter(([, { url }]) => url);

const runMigrated = (program: string, args: readonly string[], options: Parameters<typeof execute>[1]) =>
  execute([process.execPath, `${programs.out}/dist/${program}.js`, ...args], options);

beforeAll(async () => {
  certificate = await makeCertificates();
  servers = await startServers(certificate);
  programs = await migrate({ "session.pgc": ECPG, "logins.pc": PRO_C });
  await programs.build();
  const runNative = await buildNative({ "session.pgc": ECPG });
  const rows = [...AS_LIBPQ, ...AS_LATER_LIBPQ, ...REFUSED];
  const scripts = new Map(rows.map(([name, scenario]) => [name, scriptOf(scenario)]));
  expect(scripts.size).toBe(rows.length);
  async function play(played: readonly Row[], run: (stdin: string) => Promise<Outcome>): Promise<Map<string, Seen>> {
    const { stdout, stderr } = await run(played.map(([name]) => scripts.get(name)).join(""));
    const lines = stdout.split("\n");
    const errors = stderr.split("\f");
    return new Map(played.map(([name], index) => [name, { line: lines[index] ?? "", stderr: errors[index] ?? "" }]));
  }
  [native, migrated] = await Promise.all([
    play(WITHOUT_URL, (stdin) => runNative({ stdin })),
    play(rows, (stdin) => runMigrated("session", [], { stdin })),
  ]);
});
afterAll(() => servers.stop());

/** Gives a scenario a HOME of its own, and an environment in which nothing is left to libpq's defaults. */
function stage({ options = "", target = `tcp:postgresql://?${options}`, url, env, files = {}, exposed }: Scenario) {
  const home = folderWith();
  const places: Record<string, unknown> = { ...servers, home, hash: certificate("hash") };
  const filled = (text: string): string => text.replace(/\{(\w+)\}/g, (_, name: string) => String(places[name]));
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(home, filled(name));
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text.startsWith("<") ? certificate(text.slice(1)) : filled(text));
    fs.chmodSync(file, name === exposed ? 0o644 : 0o600);
  }
  const variables = {
    HOME: home,
    PGSYSCONFDIR: `${home}/etc`,
    KRB5CCNAME: `FILE:${home}/no-tickets`,
    PGHOST: "127.0.0.1",
    PGPORT: "{primary}",
    PGDATABASE: "sales",
    ECPG2TS_DATABASE_URL: url,
    ...env,
  };
  const entries = Object.entries(variables).map(([name, value]) => [name, value && filled(value)] as const);
  return { target: filled(target), env: Object.fromEntries(entries) };
}

function scriptOf(scenario: Scenario): string {
  const { target, env } = stage(scenario);
  const settings = Object.entries(env).map(([name, value]) => (value === undefined ? name : `${name}=${value}`));
  return `${[...settings, `@${target}`, ...Object.keys({ ...scenario.env })].join("\n")}\n`;
}

const holding = (words: string) => expect.arrayContaining(words.split(" "));

test.each(WITHOUT_URL)("%s, as in libecpg", (name, _, words) => {
  expect(native.get(name)?.line.split(" ")).toEqual(holding(words));
  expect(migrated.get(name)).toEqual(native.get(name));
});

test.each(WITH_URL)("%s, as in psql", async (name, scenario, words) => {
  const { env } = stage(scenario);
  const psql = ["psql", "-XAtw", "-c", `select ${SESSION} ${OWN_ROW}`, env["ECPG2TS_DATABASE_URL"] ?? ""];
  const { stdout } = await execute(psql, { env });
  const seen = migrated.get(name);
  expect(seen?.line.split(" ")).toEqual(holding(words));
  expect(stdout.replace("name=psql", "name=")).toBe(words === FAILS ? "" : `${seen?.line}\n`);
  expect(seen?.stderr).toMatch(words === FAILS ? /^ecpg2ts: cannot connect to .*\n$/ : /^$/);
});

test.each(AS_LATER_LIBPQ)("%s", (name, _, words) => {
  const seen = migrated.get(name);
  expect([seen?.line.split(" "), seen?.stderr]).toEqual([holding(words), ""]);
});

test.each(REFUSED)("refuses %s, and says why", (name, _, words) => {
  const seen = migrated.get(name);
  expect([seen?.line.split(" "), seen?.stderr]).toEqual([holding(FAILS), expect.stringContaining(words)]);
  expect(seen?.stderr).not.toContain("hidden");
});

test("Pro*C tells failures apart by their codes, whatever their words", async () => {
  const { env } = stage({ files: { ".pgpass": "*:*:*:by_md5:secret" } });
  const logins = {
    "by_md5@sales": 0,
    "by_md5/wrong@sales": -1017,
    "by_scram@sales": -1017,
    "absent/secret@sales": -1017,
    "by_md5/secret@passwords": -12514,
    [`by_md5/secret@127.0.0.1:${servers.closed}/sales`]: -12541,
  };
  const { stdout, stderr } = await runMigrated("logins", Object.keys(logins), { env });
  expect([stdout, stderr]).toEqual([`${Object.values(logins).join("\n")}\n`, ""]);
});

test("Pro*C takes PgBouncer's refusal of a user for a bad login", async () => {
  const pooler = await startPgBouncer(1);
  const logins = [`absent/secret@127.0.0.1:${pooler.port}/postgres`];
  const { stdout } = await runMigrated("logins", logins, { env: stage({}).env }).finally(() => pooler.stop());
  expect(stdout).toBe("-1017\n");
});

test("pg has one exact version, here and in a migrated project", () => {
  const folders = [PROJECT_ROOT, `${PROJECT_ROOT}/runtime`, programs.out, `${programs.out}/runtime`];
  const read = (folder: string) => JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8"));
  const { version } = read(`${PROJECT_ROOT}/node_modules/pg`);
  expect(folders.map((folder) => read(folder).dependencies.pg)).toEqual(folders.map(() => version));
});

test("report and verify connect as programs do", async () => {
  const files = { ".pgpass": "*:*:*:by_md5:secret", ".pg_service.conf": "[checks]\nuser=by_md5\nsslmode=require" };
  const { env } = stage({ files });
  const cwd = folderWith({ "session.pgc": ECPG, input: "@sales" });
  const report = await ecpg2ts(["report", ".", "--database", "postgresql://?service=checks"], { cwd, env });
  expect([report.status, report.stderr]).toEqual([0, ""]);
  const server = `postgresql://by_md5@127.0.0.1:${servers.closed},127.0.0.1:${servers.primary}/sales`;
  const verify = await ecpg2ts(["verify", ".", "--server", server, "--stdin", "input"], { cwd, env });
  expect(verify).toMatchObject({ status: 0, stderr: expect.not.stringContaining("cannot connect") });
});

test("what the environment says of a server does not lead a run on the embedded database there", async () => {
  const ofServer = { PGSERVICE: "absent", PGSSLMODE: "require", PGCHANNELBINDING: "require" };
  const { env } = stage({ env: { ...ofServer, PGTZ: "Asia/Tokyo", PGOPTIONS: String.raw`-c search_path=a,\ b` } });
  const { stdout } = await programs.run({ program: "session", stdin: "@sales", env });
  expect(stdout).toMatch(/^ postgres postgres .* path=a, b .* Asia\/Tokyo /);
});
