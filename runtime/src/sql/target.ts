import { existsSync } from "node:fs";
import { userInfo } from "node:os";
import { silenceLimit } from "./silence.ts";

/** Where a CONNECT statement says to go. What it leaves out comes from the `PG*` variables, as in libpq. */
export interface Target {
  /** Connection names and aliases, to look for in `ECPG2TS_DATABASE_URL_<NAME>` in this order. */
  readonly names: readonly (string | undefined)[];
  /** libpq's keywords: `host`, `port`, `dbname`, `user`, `password`, `sslmode` and so on. */
  readonly keywords: Readonly<Record<string, string | undefined>>;
}

export interface Destination {
  /** Connection strings for `pg`, to be tried in order. */
  readonly attempts: readonly string[];
  /** Host and database, without the password. */
  readonly shown: string;
  /** The variable that replaced the source's target. */
  readonly variable: string | undefined;
  readonly clientEncoding: string | undefined;
  readonly timeoutSeconds: number;
  /** How long the connection may be quiet before TCP asks whether the peer is there; undefined for never. */
  readonly keepAliveSeconds: number | undefined;
}

const FROM_ENVIRONMENT = {
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  dbname: "PGDATABASE",
  user: "PGUSER",
  password: "PGPASSWORD",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  client_encoding: "PGCLIENTENCODING",
  connect_timeout: "PGCONNECT_TIMEOUT",
  sslmode: "PGSSLMODE",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslrootcert: "PGSSLROOTCERT",
};
/** The system would wait two hours. */
const KEEP_ALIVE_SECONDS = 60;
const SESSION_SETTINGS = { PGDATESTYLE: "datestyle", PGTZ: "timezone" };
const SSL_ATTEMPTS: Record<string, string[]> = { prefer: ["require", "disable"], allow: ["disable", "require"] };
const URL_PARTS =
  /^postgres(?:ql)?:\/\/(?:([^:@/]*)(?::([^/]*))?@)?(?:\[([^\]]*)\]|([^:/?]*))(?::(\d*))?(?:\/([^?]*))?(?:\?(.*))?$/;

export function replacingVariable(names: Target["names"]): string | undefined {
  const named = names.flatMap((name) => (name ? `ECPG2TS_DATABASE_URL_${name.toUpperCase().replace(/\W/g, "_")}` : []));
  return [...named, "ECPG2TS_DATABASE_URL"].find((variable) => process.env[variable]);
}

// `URL` refuses forms that libpq takes, such as a user without a host.
function keywordsOf(url: string): [string, string][] {
  const parts = URL_PARTS.exec(url);
  if (!parts) throw new Error("it is not a postgresql:// URL");
  const [, user, password, address, host = address, port, dbname, query = ""] = parts;
  const options = query.split("&").map((pair) => /^([^=]*)=?(.*)$/.exec(pair)!.slice(1));
  return [...Object.entries({ user, password, host, port, dbname }), ...options].flatMap(([key, value]) =>
    key && value ? [[key, decodeURIComponent(value)] as [string, string]] : [],
  );
}

/** Throws for a URL that cannot be read. */
export function resolveTarget({ names, keywords }: Target): Destination {
  const variable = replacingVariable(names);
  const given = new Map(variable ? keywordsOf(process.env[variable]!) : []);
  const kept = !variable ? Object.keys(keywords) : given.has("user") ? [] : ["user", "password"];
  for (const key of new Set([...kept, "client_encoding"])) {
    if (keywords[key] && !given.has(key)) given.set(key, keywords[key]);
  }
  for (const [key, name] of Object.entries(FROM_ENVIRONMENT)) {
    if (process.env[name] && !given.has(key)) given.set(key, process.env[name]);
  }
  for (const [name, setting] of Object.entries(SESSION_SETTINGS)) {
    const value = process.env[name]?.replace(/[\s\\]/g, "\\$&");
    if (value) given.set("options", `${given.get("options") ?? ""} -c ${setting}=${value}`);
  }
  const port = given.get("port") ?? "5432";
  const socketFolder = ["/var/run/postgresql", "/tmp"].find((folder) => existsSync(`${folder}/.s.PGSQL.${port}`));
  const host = given.get("hostaddr") ?? given.get("host") ?? socketFolder ?? "localhost";
  const user = given.get("user") ?? userInfo().username;
  const database = given.get("dbname") ?? user;
  const local = host.startsWith("/") || (variable === "ECPG2TS_DATABASE_URL" && process.env.ECPG2TS_EMBEDDED === "1");
  const sslmode = local ? "disable" : (given.get("sslmode") ?? "prefer");
  const attempts = (SSL_ATTEMPTS[sslmode] ?? [sslmode]).map((mode) => {
    const query = { ...Object.fromEntries(given), host, port, user, sslmode: mode, uselibpqcompat: "true" };
    return `postgresql:///${encodeURI(database)}?${new URLSearchParams(query)}`;
  });
  return {
    attempts,
    shown: `database "${database}" at ${host}:${port}`,
    variable,
    clientEncoding: given.get("client_encoding"),
    timeoutSeconds: Number(given.get("connect_timeout")) || silenceLimit(),
    keepAliveSeconds:
      given.get("keepalives") === "0" ? undefined : Number(given.get("keepalives_idle")) || KEEP_ALIVE_SECONDS,
  };
}
