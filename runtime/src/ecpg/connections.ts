import { NULL } from "../memory/pointer.ts";
import { connect as open, connectThrough } from "../sql/connect.ts";
import { Query } from "../sql/query.ts";
import { replacingVariable, type Target } from "../sql/target.ts";
import { bytesOf, type CText, textOf } from "../text/c-string.ts";
import { encode } from "../text/encoding.ts";
import type { Call } from "./call.ts";
import { deallocateAll } from "./dynamic-sql.ts";
import { cannotConnect, Failure } from "./failure.ts";
import { findSession, Session, sessionFor } from "./session.ts";

export interface Login {
  /** The connection's name; by default the database's. */
  readonly as?: CText;
  readonly user?: CText;
  readonly password?: CText;
}

const URL_TARGET = /^(tcp|unix):postgresql:\/\/([^]*?)(?::([^:/?]*))?(?:\/([^/?]*))?(?:\?([^?]*))?$/;
const OPTION = / *([^=]*)= *([^&]*)&?/g;
const PLAIN_TARGET = /^([^]*?)(?:@([^@]*?))?(?::([^:]*))?$/;

const given = (text: CText | undefined): string | undefined =>
  text === undefined || text === NULL ? undefined : textOf(text);

interface ParsedTarget {
  /** It names the connection, which a `dbname` among the options does not. */
  readonly database: string | undefined;
  readonly keywords: Target["keywords"];
  readonly possible: boolean;
}

/** `tcp:postgresql://host:port/db?key=value`, the same with `unix:`, or `db@host:port`. */
function parseTarget(target: string): ParsedTarget {
  const url = URL_TARGET.exec(target);
  if (!url) {
    const [, dbname, host, port] = /^(tcp|unix):/.test(target) ? [] : PLAIN_TARGET.exec(target)!;
    return { database: dbname || undefined, keywords: { dbname, host, port }, possible: true };
  }
  const [, protocol, host = "", port, dbname, options = ""] = url;
  const pairs = [...options.matchAll(OPTION)].flatMap(([, keyword, value]) => (value ? [[keyword, value]] : []));
  const keywords = { dbname, host: protocol === "tcp" ? host : undefined, port, ...Object.fromEntries(pairs) };
  const possible = protocol === "tcp" || host === "localhost" || host === "127.0.0.1";
  return { database: dbname || undefined, keywords, possible };
}

export async function connect(call: Call, where: CText | undefined, login: Login): Promise<void> {
  call.clear();
  const target = (call.informix ? process.env.PG_DBPATH : undefined) ?? given(where);
  const chosen = given(login.as) ?? (target === undefined ? "DEFAULT" : undefined);
  // libecpg ignores, with no error, a CONNECT whose name is in use, and an unnamed one beside any other.
  if (findSession(call, chosen && encode(chosen))) return;
  const { database, keywords, possible } = parseTarget(target ?? "");
  const name = chosen ?? database;
  const names = [name, database, keywords["dbname"]];
  const { line } = call.settings;
  const credentials = { user: given(login.user), password: given(login.password) };
  const { pool } = call.task.sessions;
  const connection = pool
    ? await connectThrough(pool)
    : possible || replacingVariable(names)
      ? await open({ names, keywords: { ...credentials, ...keywords } }, line ? ` on line ${line}` : "")
      : undefined;
  if (!connection || "code" in connection) throw cannotConnect(database && encode(database));
  const session = new Session(name && encode(name), connection, call.settings.autocommit === true);
  call.task.sessions.open.unshift(session);
  call.task.current = call.task.sessions.fallback = session;
}

export async function disconnect(call: Call, name: CText): Promise<void> {
  call.clear();
  const { task } = call;
  const { sessions } = task;
  for (const session of bytesOf(name) === "ALL" ? [...sessions.open] : [sessionFor(call, name)]) {
    sessions.open.splice(sessions.open.indexOf(session) >>> 0, 1);
    if (task.current === session) task.current = sessions.open[0];
    if (sessions.fallback === session) sessions.fallback = sessions.open[0];
    // In a failed transaction this fails, which libecpg reports although it does disconnect.
    await deallocateAll(call.with({}), session).catch((failure: unknown) => {
      if (!(failure instanceof Failure)) throw failure;
      failure.line = 0;
      call.raise(failure);
    });
    await session.connection.close();
  }
}

export function setConnection(call: Call, name: CText): undefined {
  call.clear();
  call.task.current = sessionFor(call, name);
}

export async function setAutocommit(call: Call, on: boolean): Promise<void> {
  call.clear();
  const session = sessionFor(call);
  if (session.autocommit === on) return;
  if (session.connection.idle !== on) {
    const reply = await session.connection.run(new Query(on ? "commit" : "begin transaction"));
    call.with({}).receive(reply.notices, reply.error);
  }
  session.autocommit = on;
}
