import fs from "node:fs";
import net from "node:net";
import { afterAll, expect, test } from "@jest/globals";
import { type Database, freshDatabase, migrate } from "../support/index.ts";

const source = (connect: string): string => String.raw`
#include <stdio.h>
#include <string.h>
EXEC SQL INCLUDE sqlca;
int main(int argc, char **argv) {
  EXEC SQL BEGIN DECLARE SECTION;
  char *login = "clerk/secret", *last = argv[1];
  EXEC SQL END DECLARE SECTION;
  ${connect};
  if (sqlca.sqlcode < 0) return 2;
  EXEC SQL INSERT INTO entry VALUES ('first');
  EXEC SQL COMMIT;
  EXEC SQL INSERT INTO entry VALUES (:last);
  printf("%d", sqlca.sqlcode < 0);
  if (!strcmp(last, "leave")) return 0;
  EXEC SQL COMMIT;
  printf("%d", sqlca.sqlcode < 0);
  return 0;
}`;

const SCHEMA = "create table entry (word text)";
const programs = {
  ecpg: migrate({ "main.pgc": source("EXEC SQL CONNECT TO sales") }),
  proc: migrate({ "main.pc": source("EXEC SQL CONNECT :login") }),
};

const open: (net.Server | net.Socket)[] = [];
afterAll(() => open.forEach((one) => (one instanceof net.Server ? one.close() : one.destroy())));

/** The URL of a relay to the database. It stays open, and passes nothing on, once the program has sent `lastWord`. */
async function relayTo(
  database: Database,
  lastWord: string,
  onSilence?: (program: net.Socket) => void,
): Promise<string> {
  const url = new URL(database.url);
  const port = Number(url.port);
  const relay = net.createServer((program) => {
    const server = net.connect(port, url.hostname);
    let silent = false;
    for (const socket of [program, server]) open.push(socket.on("error", () => {}));
    server.pipe(program);
    program.on("data", (bytes) => {
      if (!silent && bytes.includes(lastWord)) onSilence?.(program);
      if (!(silent ||= bytes.includes(lastWord))) server.write(bytes);
    });
  });
  open.push(relay);
  await new Promise<void>((listening) => relay.listen(0, "127.0.0.1", listening));
  url.port = String((relay.address() as net.AddressInfo).port);
  return url.href;
}

async function runUntilSilence(dialect: keyof typeof programs, last: string, lastWord: string, seconds = "") {
  const database = await freshDatabase(SCHEMA);
  const env = { ECPG2TS_DATABASE_URL: await relayTo(database, lastWord), ECPG2TS_SILENCE_TIMEOUT: seconds };
  const { status, stdout } = await (await programs[dialect]).run({ args: [last], env });
  return { status, stdout, rows: (await database.query("select word from entry")).flat() };
}

test.concurrent.each(["ecpg", "proc"] as const)("an overdue answer loses the connection in %s", async (dialect) => {
  expect(await runUntilSilence(dialect, "unheard", "unheard", "3")).toEqual({
    status: 0,
    stdout: "11",
    rows: ["first"],
  });
});

test.concurrent("a server that says nothing at login is a failed CONNECT", async () => {
  expect(await runUntilSilence("ecpg", "unheard", "testuser", "1")).toEqual({ status: 2, stdout: "", rows: [] });
});

test.concurrent("a program that ends in a transaction does not wait for ever to roll it back", async () => {
  expect(await runUntilSilence("ecpg", "leave", "rollback")).toEqual({ status: 0, stdout: "0", rows: ["first"] });
});

/** The seconds until Linux probes the peer of the socket at this local port, or undefined if it never will. */
function secondsUntilProbe(port: number): number | undefined {
  const local = `0100007F:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  const sockets = fs.readFileSync("/proc/net/tcp", "utf8").split("\n");
  const [, , , , , timer = ""] = sockets.map((line) => line.trim().split(/ +/)).find(([, from]) => from === local)!;
  return timer.startsWith("02:") ? parseInt(timer.slice(3), 16) / 100 : undefined;
}

test.concurrent.each([
  ["", 60],
  ["?keepalives_idle=600", 600],
])("TCP looks for a peer that has vanished, with URL options '%s' after %d s", async (options, seconds) => {
  const database = await freshDatabase(SCHEMA);
  let untilProbe: number | undefined;
  const url = await relayTo(database, "unheard", (program) =>
    setTimeout(() => {
      untilProbe = secondsUntilProbe(program.remotePort!);
      program.resetAndDestroy();
    }, 1000),
  );
  const { stdout } = await (
    await programs.ecpg
  ).run({ args: ["unheard"], env: { ECPG2TS_DATABASE_URL: url + options } });
  expect(stdout).toBe("11");
  expect(untilProbe).toBeGreaterThan(seconds / 2);
  expect(untilProbe).toBeLessThanOrEqual(seconds);
});
