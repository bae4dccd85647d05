import { userInfo } from "node:os";
import { tryAddress } from "./attempt.ts";
import { allowedMethods } from "./authentication.ts";
import { checkSettings } from "./check-settings.ts";
import type { Credentials, Login } from "./handshake.ts";
import { integerSetting, type Settings, settingsOfEnvironment } from "./keywords.ts";
import { asLoginError, LoginError, Unhonoured } from "./login-error.ts";
import { storedPassword } from "./password-file.ts";
import { addressesOf, serversOf, storedName } from "./servers.ts";
import { settingsOfService } from "./service-file.ts";
import { tlsVersions } from "./tls.ts";

/** Settings to which nothing more is added. */
export type FullSettings = Settings & { readonly user: string; readonly dbname: string };

const SESSION_VARIABLES = { PGDATESTYLE: "datestyle", PGTZ: "timezone", PGGEQO: "geqo" };

/** Fills in what `given` leaves out: from its service, then from the environment. */
export function withDefaults(given: Settings, environment = settingsOfEnvironment()): FullSettings {
  const service = given.service ?? environment.service;
  const settings = { ...environment, ...(service !== undefined && settingsOfService(service)), ...given };
  const user = settings.user || userInfo().username;
  return { ...settings, user, dbname: settings.dbname || user };
}

function startupOf(settings: FullSettings): Record<string, string> {
  const { user, dbname, options, client_encoding, application_name = settings.fallback_application_name } = settings;
  const named = Object.entries({ user, database: dbname, application_name, options, client_encoding });
  const ofSession = Object.entries(SESSION_VARIABLES).flatMap(([variable, name]) => {
    const value = process.env[variable];
    return value === undefined || value.toLowerCase() === "default" ? [] : [[name, value] as const];
  });
  return Object.fromEntries([...named.filter((entry): entry is [string, string] => Boolean(entry[1])), ...ofSession]);
}

function inOrder<Item>(items: readonly Item[], { load_balance_hosts }: Settings): readonly Item[] {
  if (load_balance_hosts !== "random") return items;
  const drawn = items.map((item) => ({ item, lot: Math.random() }));
  return drawn.sort((a, b) => a.lot - b.lot).map(({ item }) => item);
}

/** The last failure says what kind it is, and the message tells of all. */
function summaryOf(failures: readonly LoginError[]): LoginError {
  const message = [...new Set(failures.map((failure) => failure.message))].join("; ");
  const Kind = failures.some((failure) => failure instanceof Unhonoured) ? Unhonoured : LoginError;
  return new Kind(message, failures.at(-1)?.code);
}

export interface LoginOptions extends Pick<Credentials, "types"> {
  /** Stands in for a missing `connect_timeout`; 0 for no limit. */
  readonly patienceSeconds: number;
}

/** Opens a session as libpq does. */
export async function logIn(settings: FullSettings, { patienceSeconds, types }: LoginOptions): Promise<Login> {
  const { user, dbname, target_session_attrs: wanted = "any" } = settings;
  const servers = serversOf(settings).map((server) => ({
    ...server,
    password: settings.password || storedPassword(settings, [storedName(server), server.port, dbname, user]),
  }));
  // A wrong value is refused even where this connection would not have needed it.
  checkSettings(settings);
  tlsVersions(settings);
  allowedMethods(settings);
  const timeoutSeconds = Math.max(0, integerSetting(settings, "connect_timeout") ?? 0) || patienceSeconds;
  const common = { settings, startup: startupOf(settings), timeoutSeconds, types };
  const failures: LoginError[] = [];
  const noteFailure = (error: unknown): never[] => {
    failures.push(asLoginError(error));
    return [];
  };
  for (const role of wanted === "prefer-standby" ? ["standby", "any"] : [wanted]) {
    for (const server of inOrder(servers, settings)) {
      for (const address of inOrder(await addressesOf(server).catch(noteFailure), settings)) {
        const outcome = await tryAddress({ ...common, ...server, address, role }, failures);
        if (outcome === "refused") throw summaryOf(failures);
        if (outcome) return outcome;
      }
    }
  }
  throw summaryOf(failures);
}
