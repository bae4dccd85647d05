import { once } from "node:events";
import type { Socket } from "node:net";
import pg from "pg";
import { QuickSocket } from "../socket.ts";
import { checkKeepAliveSettings, checkSocketSettings, demandsTls } from "./check-settings.ts";
import { type Credentials, handshake, type Login } from "./handshake.ts";
import { integerSetting, type Settings } from "./keywords.ts";
import { asLoginError, LoginError } from "./login-error.ts";
import type { Address } from "./servers.ts";
import { secure } from "./tls.ts";

export interface Attempt extends Credentials {
  readonly host: string;
  readonly address: Address;
  /** A value of `target_session_attrs` other than prefer-standby. */
  readonly role: string;
  /** 0 for no limit. */
  readonly timeoutSeconds: number;
}

/** How far a login has come, which decides what is tried after a failure. */
type Stage = "reaching" | "negotiating" | "securing" | "authenticating" | "starting" | "choosing";

const SSL_REQUEST = Buffer.from([0, 0, 0, 8, 4, 210, 22, 47]);
const CANNOT_CONNECT_NOW = "57P03";
/** The system would wait two hours. */
const KEEP_ALIVE_SECONDS = 60;
const ROLES = `select case when pg_catalog.pg_is_in_recovery() then 'standby' else 'primary' end,
  case pg_catalog.current_setting('transaction_read_only') when 'on' then 'read-only' else 'read-write' end`;

async function reach(socket: Socket, address: Address, settings: Settings): Promise<void> {
  const keepsAlive = !("path" in address) && integerSetting(settings, "keepalives") !== 0;
  const idleSeconds = keepsAlive ? Math.max(0, integerSetting(settings, "keepalives_idle") ?? 0) : 0;
  if (keepsAlive) checkKeepAliveSettings(settings);
  await once(socket.connect(address), "connect");
  if (keepsAlive) socket.setKeepAlive(true, (idleSeconds || KEEP_ALIVE_SECONDS) * 1000);
  if ("path" in address) checkSocketSettings(settings);
  socket.setNoDelay(true);
}

async function agreesToTls(socket: Socket, settings: Settings): Promise<boolean> {
  if (settings.sslnegotiation === "direct") return true;
  socket.write(SSL_REQUEST);
  // Anything behind the one letter would be text that TLS does not protect.
  const answer = String(await once(socket, "data"));
  if (answer !== "S" && answer !== "N") throw new LoginError("the server gave no clear answer to a request for TLS");
  if (answer === "N" && demandsTls(settings))
    throw new LoginError(`the server has no TLS, and sslmode is ${settings.sslmode}`);
  return answer === "S";
}

async function checkRole(client: pg.Client, role: string): Promise<void> {
  if (role === "any") return;
  const { rows } = await client.query<string[]>({ text: ROLES, rowMode: "array" });
  if (rows.flat().includes(role)) return;
  await client.end();
  throw new LoginError(`the server is ${rows.flat().join(" and ")}, not ${role}`);
}

/** One connection, from opening its socket to a session of the wanted kind. */
class Call {
  stage: Stage = "reaching";
  usesTls = false;
  readonly #socket = new QuickSocket();

  async make(attempt: Attempt, asksForTls: boolean, deadline: Promise<never>): Promise<Login> {
    // Whoever waits on the socket is told of its errors.
    this.#socket.on("error", () => undefined);
    try {
      return await Promise.race([this.#logIn(attempt, asksForTls), deadline]);
    } catch (error) {
      this.#socket.destroy();
      throw error;
    }
  }

  async #logIn(attempt: Attempt, asksForTls: boolean): Promise<Login> {
    const { host, address, settings, role } = attempt;
    const socket = this.#socket;
    await reach(socket, address, settings);
    this.stage = "negotiating";
    const closed = new Promise<false>((resolve) => socket.once("close", () => resolve(false)));
    this.usesTls = asksForTls && (await Promise.race([agreesToTls(socket, settings), closed]));
    if (socket.destroyed) throw new LoginError("the server closed the connection");
    this.stage = "securing";
    const stream = this.usesTls ? await secure(socket, host, settings) : socket;
    this.stage = "authenticating";
    const login = await handshake(stream, attempt, () => (this.stage = "starting"));
    this.stage = "choosing";
    await checkRole(login.client, role);
    return login;
  }
}

/**
 * Logs in at one address, with and without TLS as `sslmode` allows. Gives undefined where libpq goes on to the
 * next address, and "refused" where it gives up. Each failure is added to `failures`.
 */
export async function tryAddress(attempt: Attempt, failures: LoginError[]): Promise<Login | "refused" | undefined> {
  const { timeoutSeconds, settings, address } = attempt;
  const sslmode = "path" in address ? "disable" : (settings.sslmode ?? "prefer");
  const timeout = new LoginError(`no answer came within ${timeoutSeconds} s`, "ETIMEDOUT");
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    if (timeoutSeconds > 0) timer = setTimeout(reject, Math.min(timeoutSeconds * 1000, 2 ** 31 - 1), timeout);
  });

  async function call(asksForTls: boolean): Promise<Login | "refused" | undefined> {
    const current = new Call();
    try {
      return await current.make(attempt, asksForTls, deadline);
    } catch (error) {
      failures.push(asLoginError(error));
      const { stage, usesTls } = current;
      const isServers = error instanceof pg.DatabaseError;
      if (error === timeout || stage === "reaching" || stage === "choosing") return undefined;
      if (isServers && error.code === CANNOT_CONNECT_NOW) return undefined;
      const mayBeAboutTls = stage === "securing" || (stage === "authenticating" && isServers);
      const hasOtherWay = sslmode === "prefer" ? usesTls : sslmode === "allow" && !asksForTls;
      return mayBeAboutTls && hasOtherWay ? call(!asksForTls) : "refused";
    }
  }
  return call(sslmode !== "disable" && sslmode !== "allow").finally(() => clearTimeout(timer));
}
