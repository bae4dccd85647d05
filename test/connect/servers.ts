import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { freePort, type Server, startServer } from "../support/global-setup.ts";
import { type Files, mustExecute } from "../support/index.ts";

/** Each user's name says how it must log in. */
const ACCESS = `
local all all trust
hostssl all by_cert 127.0.0.1/32 cert
host all by_scram 127.0.0.1/32 scram-sha-256
host all by_md5 127.0.0.1/32 md5
host all by_password 127.0.0.1/32 password
host all by_gss 127.0.0.1/32 gss
hostssl all only_tls 127.0.0.1/32 trust
hostnossl all only_plain 127.0.0.1/32 trust
host all testuser 127.0.0.1/32 trust
`;

const SCHEMA = [
  "create role by_cert login; create role by_gss login; create role only_tls login; create role only_plain login",
  String.raw`create role by_scram login password 'se:cr\et'; create role by_password login password 'secret'`,
  "set password_encryption = md5; create role by_md5 login createdb password 'secret'",
  "create database sales",
  "create database latin template template0 encoding 'LATIN1'",
  "create database tuned",
  "alter database tuned set client_encoding = 'LATIN9'",
];

export interface Servers {
  /** The port of a server with TLS. */
  readonly primary: number;
  /** The folder of its socket. */
  readonly sockets: string;
  /** The port of a standby without TLS. */
  readonly standby: number;
  /** The port of a standby that takes no connections yet. */
  readonly starting: number;
  /** A port that accepts, and never answers. */
  readonly silent: number;
  /** A port where nothing listens. */
  readonly closed: number;
  stop(): void;
}

async function serverWith(files: Files): Promise<Server> {
  const server = await startServer(process.env["PG_BIN"]!);
  const psql = ["psql", "-X", "-h", server.home, "-p", String(server.port), "postgres"];
  await mustExecute([...psql, ...SCHEMA.flatMap((statement) => ["-c", statement])]);
  const { uid, gid } = fs.statSync(server.home);
  for (const [name, content] of Object.entries({ ...files, "pg_hba.conf": ACCESS })) {
    const file = path.join(server.home, "data", name);
    fs.writeFileSync(file, content, { mode: 0o600 });
    fs.chownSync(file, uid, gid);
  }
  server.restart("fast");
  return server;
}

export async function startServers(certificate: (name: string) => Buffer): Promise<Servers> {
  const primary = await serverWith({
    "server.crt": certificate("127.0.0.1.crt"),
    "server.key": certificate("127.0.0.1.key"),
    "root.crt": certificate("root.crt"),
    "postgresql.auto.conf": "cluster_name = primary\nssl = on\nssl_ca_file = 'root.crt'\n",
  });
  const standby = await serverWith({ "standby.signal": "", "postgresql.auto.conf": "cluster_name = standby\n" });
  const starting = await serverWith({ "standby.signal": "", "postgresql.auto.conf": "hot_standby = off\n" });
  const silent = net.createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  await once(silent, "listening");
  return {
    primary: primary.port,
    sockets: primary.home,
    standby: standby.port,
    starting: starting.port,
    silent: (silent.address() as net.AddressInfo).port,
    closed: await freePort(),
    stop() {
      silent.close();
      for (const server of [primary, standby, starting]) server.remove();
    },
  };
}
