import { LoginError } from "./login-error.ts";

/** The connection keywords of libpq 18, each with the variable that it falls back on. */
export const KEYWORDS = {
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  dbname: "PGDATABASE",
  user: "PGUSER",
  password: "PGPASSWORD",
  passfile: "PGPASSFILE",
  service: "PGSERVICE",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  fallback_application_name: undefined,
  client_encoding: "PGCLIENTENCODING",
  connect_timeout: "PGCONNECT_TIMEOUT",
  target_session_attrs: "PGTARGETSESSIONATTRS",
  load_balance_hosts: "PGLOADBALANCEHOSTS",
  keepalives: undefined,
  keepalives_idle: undefined,
  keepalives_interval: undefined,
  keepalives_count: undefined,
  tcp_user_timeout: undefined,
  require_auth: "PGREQUIREAUTH",
  channel_binding: "PGCHANNELBINDING",
  requirepeer: "PGREQUIREPEER",
  sslmode: "PGSSLMODE",
  sslnegotiation: "PGSSLNEGOTIATION",
  sslcompression: "PGSSLCOMPRESSION",
  sslcert: "PGSSLCERT",
  sslcertmode: "PGSSLCERTMODE",
  sslkey: "PGSSLKEY",
  sslpassword: undefined,
  sslrootcert: "PGSSLROOTCERT",
  sslcrl: "PGSSLCRL",
  sslcrldir: "PGSSLCRLDIR",
  sslsni: "PGSSLSNI",
  sslkeylogfile: undefined,
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
  min_protocol_version: "PGMINPROTOCOLVERSION",
  max_protocol_version: "PGMAXPROTOCOLVERSION",
  gssencmode: "PGGSSENCMODE",
  krbsrvname: "PGKRBSRVNAME",
  gsslib: "PGGSSLIB",
  gssdelegation: "PGGSSDELEGATION",
  replication: undefined,
  scram_client_key: undefined,
  scram_server_key: undefined,
  oauth_issuer: undefined,
  oauth_client_id: undefined,
  oauth_client_secret: undefined,
  oauth_scope: undefined,
} as const;

export type Keyword = keyof typeof KEYWORDS;
export type Settings = Partial<Record<Keyword, string>>;
export type Pair = readonly [keyword: string, value: string];

export const isKeyword = (word: string): word is Keyword => Object.hasOwn(KEYWORDS, word);

/** A later value replaces an earlier one, and an empty one counts for nothing. */
export function settingsOf(pairs: readonly Pair[]): Settings {
  const settings: Settings = {};
  for (const [keyword, value] of pairs) {
    if (value === "") continue;
    if (!isKeyword(keyword)) throw new LoginError(`"${keyword}" is not a connection setting`);
    settings[keyword] = value;
  }
  return settings;
}

export function settingsOfEnvironment(): Settings {
  const settings: Settings = process.env.PGREQUIRESSL?.startsWith("1") ? { sslmode: "require" } : {};
  for (const [keyword, variable] of Object.entries(KEYWORDS)) {
    const value = variable && process.env[variable];
    if (value !== undefined) settings[keyword as Keyword] = value;
  }
  return settings;
}

export function integerSetting(settings: Settings, keyword: Keyword): number | undefined {
  const value = settings[keyword];
  if (value === undefined) return undefined;
  if (/^\s*[-+]?\d+\s*$/.test(value) && Math.abs(Number(value)) < 2 ** 31) return Number(value);
  throw new LoginError(`${keyword} must be an integer, not "${value}"`);
}
