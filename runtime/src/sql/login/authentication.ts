import type { Settings } from "./keywords.ts";
import { LoginError } from "./login-error.ts";

const METHODS = ["none", "password", "md5", "scram-sha-256", "gss", "sspi", "oauth"] as const;

/** How a server has a client prove who it is, by the names of `require_auth`. */
export type Method = (typeof METHODS)[number];

export function allowedMethods({ require_auth: list }: Settings): readonly Method[] {
  if (!list) return METHODS;
  const entries = list.split(",");
  const excludes = list.startsWith("!");
  const named = METHODS.filter((method) => entries.includes(excludes ? `!${method}` : method));
  if (named.length !== entries.length)
    throw new LoginError(`require_auth must list some of ${METHODS.join(", ")}, once each, all or none with a "!"`);
  return excludes ? METHODS.filter((method) => !named.includes(method)) : named;
}

/** Why the settings forbid logging in this way, if they do. `bound` says that the proof is tied to the TLS channel. */
export function objectionTo(method: Method, bound: boolean, settings: Settings): LoginError | undefined {
  const chosen = `the server's method of authentication is "${method}"`;
  if (!allowedMethods(settings).includes(method))
    return new LoginError(`require_auth is ${settings.require_auth}, and ${chosen}`);
  if (settings.channel_binding !== "require" || bound) return undefined;
  return new LoginError(`channel_binding=require needs SCRAM over TLS, and ${chosen} without binding`);
}
