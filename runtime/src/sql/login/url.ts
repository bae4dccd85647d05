import { type Pair, type Settings, settingsOf } from "./keywords.ts";
import { LoginError } from "./login-error.ts";

const URL_PARTS = /^postgres(?:ql)?:\/\/(?:([^:@/?]*)(?::([^/]*))?@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:[]*))(?::(\d*))?$/;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new LoginError("the URL has a % that is no escape; write it as %25");
  }
}

function parameterOf(text: string): Pair {
  const [keyword = "", ...rest] = text.split("=").map(decoded);
  if (rest.length === 0) throw new LoginError(`the URL's parameter "${keyword}" has no value`);
  const value = rest.join("=");
  if (keyword === "ssl" && value === "true") return ["sslmode", "require"];
  if (keyword === "requiressl") return ["sslmode", value.startsWith("1") ? "require" : "prefer"];
  return [keyword, value];
}

function serverOf(text: string): { host: string; port: string } {
  const parts = HOST_AND_PORT.exec(text);
  if (!parts) throw new LoginError("the URL's host or port cannot be read");
  const [, address, host = address ?? "", port = ""] = parts;
  return { host, port };
}

/** `URL` refuses forms that libpq takes, such as several hosts, or a user without a host. */
export function settingsOfUrl(url: string): Settings {
  const parts = URL_PARTS.exec(url);
  if (!parts) throw new LoginError("it is not a postgresql:// URL");
  const [, user = "", password = "", list = "", dbname = "", query = ""] = parts;
  const servers = list.split(",").map(serverOf);
  const host = servers.map((server) => server.host).join();
  const port = servers.map((server) => server.port).join();
  const named = Object.entries({ user, password, host, port, dbname }).map(([key, text]): Pair => [key, decoded(text)]);
  return settingsOf([...named, ...query.split("&").filter(Boolean).map(parameterOf)]);
}
