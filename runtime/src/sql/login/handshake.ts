import type { Socket } from "node:net";
import pg from "pg";
import { type Method, objectionTo } from "./authentication.ts";
import type { Settings } from "./keywords.ts";
import { LoginError, Unhonoured } from "./login-error.ts";

export interface Credentials {
  readonly settings: Settings;
  /** What the startup message holds: the user, the database, and settings of the session. */
  readonly startup: Readonly<Record<string, string>>;
  readonly password: string | undefined;
  /** How the client is to parse columns. */
  readonly types?: pg.CustomTypesConfig | undefined;
}

export interface Login {
  readonly client: pg.Client;
  /** What the server has reported of its settings. */
  readonly reported: ReadonlyMap<string, string>;
}

const PROTOCOL_3_0 = 0x30000;
const INVALID_PASSWORD = "28P01";

function startupMessage(startup: Credentials["startup"]): Buffer {
  const message = Buffer.from(`00000000${Object.entries(startup).flat().join("\0")}\0\0`);
  message.writeInt32BE(message.length, 0);
  message.writeInt32BE(PROTOCOL_3_0, 4);
  return message;
}

/** A client of `pg` for a socket that is already open, which takes nothing from `pg`'s own idea of the settings. */
function clientOn(stream: Socket, { startup, types }: Credentials, config: pg.ClientConfig): pg.Client {
  const opened = Object.assign(stream, { connect: () => stream });
  const own = { stream: () => opened, ssl: false, sslnegotiation: "postgres", scramMaxIterations: 0 } as const;
  const client = new pg.Client({ ...config, ...own, types, user: startup.user });
  Object.assign(client.connection, { startup: () => stream.write(startupMessage(startup)) });
  // A lost connection also fails whatever waits on it.
  return client.on("error", () => undefined);
}

/** `pg` throws from its reader at a method of authentication that it does not know, which would end the process. */
function guardReader(stream: Socket, { connection }: pg.Client): void {
  const readers = stream.listeners("data") as ((chunk: Buffer) => void)[];
  stream.removeAllListeners("data").on("data", (chunk: Buffer) => {
    try {
      for (const read of readers) read(chunk);
    } catch (error) {
      const isMethod = /authentication/.test(String(error));
      const why = "the server asks for GSSAPI or SSPI, which are not supported. Use a password or a certificate";
      connection.emit("error", isMethod ? new Unhonoured(why) : error);
    }
  });
}

/** Logs in on an open socket. `onAccepted` is called when the server has accepted the user. */
export async function handshake(stream: Socket, credentials: Credentials, onAccepted: () => void): Promise<Login> {
  const { settings } = credentials;
  const mayBind = "encrypted" in stream && settings.channel_binding !== "disable";
  const asked: { method: Method; bound: boolean } = { method: "none", bound: false };
  let serverIsProven = false;
  const password = (): string => {
    if (credentials.password) return credentials.password;
    throw new LoginError("the server asks for a password, and none is given", INVALID_PASSWORD);
  };
  const client = clientOn(stream, credentials, { password, enableChannelBinding: mayBind });
  // It runs before `pg` answers, so that no password leaves in a way that the settings forbid.
  const onRequest = (method: Method, bound = false): void => {
    Object.assign(asked, { method, bound });
    const objection = objectionTo(method, bound, settings);
    if (!objection) return;
    client.connection.emit("error", objection);
    stream.destroy();
  };
  const reported = new Map<string, string>();
  client.connection
    .on("authenticationCleartextPassword", () => onRequest("password"))
    .on("authenticationMD5Password", () => onRequest("md5"))
    .on("authenticationSASL", ({ mechanisms }: { mechanisms: string[] }) => {
      onRequest("scram-sha-256", mayBind && mechanisms.includes("SCRAM-SHA-256-PLUS"));
    })
    // `pg` fails the login if the proof is wrong, but not if it never comes.
    .on("authenticationSASLFinal", () => (serverIsProven = true))
    .on("authenticationOk", onAccepted)
    .on("parameterStatus", (status: { parameterName: string; parameterValue: string }) => {
      reported.set(status.parameterName, status.parameterValue);
    });
  const connected = client.connect();
  guardReader(stream, client);
  client.connection.emit("connect");
  await connected;
  const brokeOff = asked.method === "scram-sha-256" && !serverIsProven;
  const objection = brokeOff ? objectionTo("none", false, settings) : objectionTo(asked.method, asked.bound, settings);
  if (objection) throw objection;
  return { client, reported };
}
