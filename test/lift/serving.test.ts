import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { freshDatabase, migrate, type Migrated, mustExecute } from "../support/index.ts";
import { PROJECT_ROOT } from "../support/process.ts";

const page = fs.readFileSync(path.join(PROJECT_ROOT, "docs/serving.md"), "utf8");
const example = (language: string): string => new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(page)![1]!;

const PURE = `static const int RATES[] = {1, 2};
static int scale = 3;
int balance_of(int account);
int rate(int i) { return RATES[i] * scale; }
int doubled(int account) { return 2 * balance_of(account); }
`;

const CLIENTS = `import type { AddressInfo } from "node:net";
import { pool, server } from "./server.ts";

server.listen(0, "127.0.0.1", async () => {
  const get = async (at: string) => (await fetch(\`http://127.0.0.1:\${(server.address() as AddressInfo).port}\${at}\`)).json();
  const balances = await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map((id) => get(\`/balance?account=\${id}\`)));
  console.log(JSON.stringify([balances, await get("/visits")]));
  server.close();
  server.closeAllConnections();
  await pool.end();
});
`;

let migrated: Migrated;
beforeAll(async () => void (migrated = await migrate({ "accounts.pgc": example("c"), "rates.c": PURE })), 120_000);

test("a function is reported if it reaches a global that can change", () => {
  const messages = migrated.report.findings
    .filter(({ rule }) => rule === "c/shared-state")
    .map(({ message }) => message);
  expect(messages).toEqual([
    "balance_of uses last_balance, so it serves one client at a time",
    "doubled uses last_balance, so it serves one client at a time",
  ]);
});

test("the page's server gives each of many clients its own balance", async () => {
  const database = await freshDatabase(`create table account (id int primary key, balance int, visits int default 0);
    insert into account select n, n * 100 from generate_series(1, 8) n;
    create function linger() returns trigger language plpgsql as 'begin perform pg_sleep(0.05); return new; end';
    create trigger linger before update on account for each row execute function linger();`);
  const { out } = migrated;
  fs.writeFileSync(path.join(out, "src/server.ts"), example("ts"));
  fs.writeFileSync(path.join(out, "src/clients.ts"), CLIENTS);
  await migrated.build();
  const bundle = ["src/clients.ts", "--bundle", "--platform=node", "--packages=bundle", "--outfile=clients.cjs"];
  await mustExecute([path.join(PROJECT_ROOT, "node_modules/.bin/esbuild"), ...bundle], { cwd: out });
  const env = { ...database.env, PGDATABASE: database.name };
  const { stdout } = await mustExecute([process.execPath, "clients.cjs"], { cwd: out, env });
  expect(JSON.parse(stdout)).toEqual([[100, 200, 300, 400, 500, 600, 700, 800], [{ visits: "8" }]]);
}, 120_000);
