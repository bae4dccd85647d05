import { connect, type ConnectFailure, connectThrough } from "../sql/connect.ts";
import type { Target } from "../sql/target.ts";
import type { Invocation } from "./invocation.ts";
import type { Login } from "./login.ts";
import { OraError } from "./ora-error.ts";
import { Session } from "./session.ts";

const EASY_CONNECT = /^(?:\/\/)?(\[[^\]]+\]|[^:/()]+)(?::(\d+))?\/([^:/]+)/;
/** PgBouncer, and `pg` in a pool, give a bad password no code of its own. Unlike the server's, their words are fixed. */
const UNCODED_DENIAL = /authentication failed|client password must be/;
const LISTENER_PORT = "1521";

/** The server that an alias spells out, or else the database of that name. */
function placeOf(alias: string): { host?: string | undefined; port?: string | undefined; dbname: string } {
  const keyword = (name: string) => new RegExp(String.raw`\(\s*${name}\s*=\s*([^()\s]+)`, "i").exec(alias)?.[1];
  const [, host = keyword("host"), port = keyword("port"), service] = EASY_CONNECT.exec(alias) ?? [];
  const dbname = (service ?? keyword("(?:service_name|sid)") ?? alias).toLowerCase();
  return { host: host?.replace(/^\[|\]$/g, ""), port: port === LISTENER_PORT ? undefined : port, dbname };
}

/** The most specific variable wins: the connection's name, then the user at the alias, the alias, and the user. */
export function targetOf({ user, password, alias: given }: Login, connectionName: string): Target {
  const alias = given ?? (process.env.TWO_TASK || undefined);
  const place = alias === undefined ? undefined : placeOf(alias);
  const database = place?.dbname ?? process.env.ORACLE_SID;
  const names = [connectionName, user && database && `${user}_${database}`, database, user];
  return { names, keywords: { ...place, user, password } };
}

function errorOf({ code, message }: ConnectFailure): OraError {
  if (code.startsWith("28") || (code.startsWith("08") && UNCODED_DENIAL.test(message))) return new OraError(1017);
  if (code === "3D000") return new OraError(12514, { cause: message });
  return new OraError(code === "ENOTFOUND" || code === "EAI_AGAIN" ? 12154 : 12541, { cause: message });
}

export async function logOn(call: Invocation, login: Login): Promise<void> {
  const { pool } = call.context;
  const name = call.connectionName;
  await call.context.release(name);
  const connection = await (pool ? connectThrough(pool) : connect(targetOf(login, name)));
  if ("code" in connection) throw errorOf(connection);
  const session = new Session(connection, pool !== undefined);
  call.context.sessions.set(name, session);
  await session.start();
}
