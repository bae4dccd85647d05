import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { freePort, NOBODY } from "./global-setup.ts";
import { writeFiles } from "./process.ts";
import { findPgBouncer } from "./tools.ts";

export interface PgBouncer {
  readonly port: number;
  stop(): Promise<void>;
}

/** A PgBouncer in transaction mode on loopback, with `backends` connections to each scratch database. */
export async function startPgBouncer(backends: number): Promise<PgBouncer> {
  const program = findPgBouncer();
  if (!program) throw new Error("PgBouncer is not installed. Install it, or set PGBOUNCER.");
  const port = await freePort();
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "ecpg2ts-pgbouncer-"));
  const settings = [
    "[databases]",
    `* = host=127.0.0.1 port=${process.env["PGPORT"]}`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = trust",
    "auth_file = users.txt",
    "pool_mode = transaction",
    `default_pool_size = ${backends}`,
    // So that a client's next transaction is likely to find another backend.
    "server_round_robin = 1",
  ];
  writeFiles(home, { "pgbouncer.ini": `${settings.join("\n")}\n`, "users.txt": '"testuser" ""\n' });
  fs.chmodSync(home, 0o755);
  // PgBouncer refuses to run as root.
  const owner = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const child = spawn(program, ["pgbouncer.ini"], { ...owner, cwd: home, stdio: ["ignore", "ignore", "pipe"] });
  const ended = once(child, "close").finally(() => fs.rmSync(home, { recursive: true, force: true }));
  await new Promise<void>((resolve, reject) => {
    let log = "";
    child.stderr.on("data", (chunk: Buffer) => {
      if (log.includes("process up") || (log += String(chunk)).includes("process up")) resolve();
    });
    ended.then(() => reject(new Error(`PgBouncer did not start:\n${log}`)), reject);
  });
  return {
    port,
    async stop() {
      child.kill("SIGKILL");
      await ended;
    },
  };
}

/** The URL of the same database through another port. */
export function throughPort(url: string, port: number): string {
  return Object.assign(new URL(url), { port: String(port) }).href;
}
