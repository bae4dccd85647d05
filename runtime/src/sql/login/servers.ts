import { lookup } from "node:dns/promises";
import { existsSync } from "node:fs";
import { isIP } from "node:net";
import { integerSetting, type Settings } from "./keywords.ts";
import { LoginError } from "./login-error.ts";

/** One entry of the lists in `host`, `hostaddr` and `port`. */
export interface Server {
  /** The name that its certificate must bear, or the folder of its socket. Empty where only `hostaddr` is given. */
  readonly host: string;
  readonly hostaddr: string;
  readonly port: string;
}

export type Address = { readonly path: string } | { readonly host: string; readonly port: number };

const DEFAULT_PORT = "5432";
/** libpq has one of these compiled in. */
const SOCKET_FOLDERS = ["/var/run/postgresql", "/tmp"];
const MOST_PORT = 65535;

const socketIn = (folder: string, port: string | number): string => `${folder}/.s.PGSQL.${port}`;

export const isLocal = ({ host, hostaddr }: Server): boolean => hostaddr === "" && /^[/@]/.test(host);

/** What the password file calls it. */
export function storedName({ host, hostaddr }: Server): string {
  const isDefault = host === SOCKET_FOLDERS.find((folder) => existsSync(folder));
  return isDefault ? "localhost" : host || hostaddr;
}

export function serversOf(settings: Settings): Server[] {
  const listed = (text: string | undefined): string[] => (text ? text.split(",") : []);
  const hosts = listed(settings.host);
  const addresses = listed(settings.hostaddr);
  const ports = listed(settings.port);
  const count = addresses.length || hosts.length || 1;
  if (hosts.length > 0 && hosts.length !== count)
    throw new LoginError(`host lists ${hosts.length} servers, and hostaddr ${count}`);
  if (ports.length > 1 && ports.length !== count)
    throw new LoginError(`port lists ${ports.length} servers, and host ${count}`);
  return Array.from({ length: count }, (_, index) => {
    const hostaddr = addresses[index] ?? "";
    const port = ports[ports.length > 1 ? index : 0] || DEFAULT_PORT;
    const usual = (): string => SOCKET_FOLDERS.find((folder) => existsSync(socketIn(folder, port))) ?? "localhost";
    return { host: hosts[index] || (hostaddr ? "" : usual()), hostaddr, port };
  });
}

export async function addressesOf(server: Server): Promise<Address[]> {
  const { host, hostaddr } = server;
  const port = integerSetting({ port: server.port }, "port") ?? 0;
  if (port < 1 || port > MOST_PORT) throw new LoginError(`${port} is not a port`);
  if (isLocal(server)) return [{ path: socketIn(host.replace(/^@/, "\0"), port) }];
  if (hostaddr && !isIP(hostaddr)) throw new LoginError(`hostaddr must be an IP address, not "${hostaddr}"`);
  if (isIP(hostaddr || host)) return [{ host: hostaddr || host, port }];
  const found = await lookup(host, { all: true });
  return found.map(({ address }) => ({ host: address, port }));
}
