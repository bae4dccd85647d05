import { integerSetting, type Keyword, type Settings } from "./keywords.ts";
import { LoginError, Unhonoured } from "./login-error.ts";

const WISHES = ["disable", "prefer", "require"];
const PROTOCOLS = ["3.0", "3.2", "latest"];
const CHOICES: Partial<Record<Keyword, readonly string[]>> = {
  sslmode: ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"],
  sslnegotiation: ["postgres", "direct"],
  sslcertmode: ["disable", "allow", "require"],
  channel_binding: WISHES,
  gssencmode: WISHES,
  target_session_attrs: ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"],
  load_balance_hosts: ["disable", "random"],
  min_protocol_version: PROTOCOLS,
  max_protocol_version: PROTOCOLS,
};

interface Limit {
  readonly keyword: Keyword;
  /** The values that cannot be honoured; by default all. */
  readonly values?: RegExp;
  readonly why: string;
}

const NO_OAUTH = "OAuth is not supported";
const NO_SCRAM_KEYS = "SCRAM takes only a password";
const LIMITS: readonly Limit[] = [
  { keyword: "gssencmode", values: /^require$/, why: "GSSAPI is not supported, but sslmode=verify-full is" },
  { keyword: "sslrootcert", values: /^system$/, why: "Node has no access to the system's store, so name its file" },
  { keyword: "sslcertmode", values: /^require$/, why: "Node does not tell whether a certificate was asked for" },
  { keyword: "sslkeylogfile", why: "use Node's --tls-keylog" },
  { keyword: "replication", values: /^(?!(0|off?|no?|f|false)$)/i, why: "replication takes no prepared statements" },
  { keyword: "min_protocol_version", values: /^(?!3\.0$)/, why: "only protocol 3.0 is spoken" },
  { keyword: "scram_client_key", why: NO_SCRAM_KEYS },
  { keyword: "scram_server_key", why: NO_SCRAM_KEYS },
  { keyword: "oauth_issuer", why: NO_OAUTH },
  { keyword: "oauth_client_id", why: NO_OAUTH },
  { keyword: "oauth_client_secret", why: NO_OAUTH },
  { keyword: "oauth_scope", why: NO_OAUTH },
];

/** What Node sets on a socket that has keepalives. 0 asks for no value in particular. */
const FIXED_BY_NODE = [
  ["keepalives_interval", 1],
  ["keepalives_count", 10],
  ["tcp_user_timeout", 0],
] as const;

const unhonoured = (what: string, why: string): Unhonoured =>
  new Unhonoured(`${what} cannot be honoured: ${why}. Remove the setting`);

export const demandsTls = ({ sslmode = "prefer" }: Settings): boolean => /^(require|verify)/.test(sslmode);

/** Refuses a value that libpq refuses, and one that would have no effect here. */
export function checkSettings(settings: Settings): void {
  for (const [keyword, choices] of Object.entries(CHOICES)) {
    const value = settings[keyword as Keyword];
    if (value !== undefined && !choices.includes(value))
      throw new LoginError(`${keyword} must be one of ${choices.join(", ")}, not "${value}"`);
  }
  if (settings.sslnegotiation === "direct" && !demandsTls(settings))
    throw new LoginError("sslnegotiation=direct needs sslmode=require or stronger");
  for (const { keyword, values, why } of LIMITS) {
    const value = settings[keyword];
    if (value && (values?.test(value) ?? true)) throw unhonoured(values ? `${keyword}=${value}` : keyword, why);
  }
}

/** The same for the settings that libpq uses only on a Unix socket. */
export function checkSocketSettings({ requirepeer }: Settings): void {
  if (requirepeer) throw unhonoured("requirepeer", "Node cannot ask who is behind a socket");
}

/** The same for those that it uses only with TCP's keepalives. */
export function checkKeepAliveSettings(settings: Settings): void {
  for (const [keyword, fixed] of FIXED_BY_NODE) {
    const value = integerSetting(settings, keyword) ?? 0;
    if (value > 0 && value !== fixed)
      throw unhonoured(`${keyword}=${value}`, "Node cannot set it, but ECPG2TS_SILENCE_TIMEOUT bounds every wait");
  }
}
