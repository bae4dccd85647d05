import { type Settings, settingsOf, settingsOfEnvironment } from "./login/keywords.ts";
import { type FullSettings, withDefaults } from "./login/log-in.ts";
import { serversOf } from "./login/servers.ts";
import { settingsOfUrl } from "./login/url.ts";

/** Where a CONNECT statement says to go. What it leaves out comes from the `PG*` variables, as in libpq. */
export interface Target {
  /** Connection names and aliases, to look for in `ECPG2TS_DATABASE_URL_<NAME>` in this order. */
  readonly names: readonly (string | undefined)[];
  /** libpq's keywords: `host`, `port`, `dbname`, `user`, `password`, `sslmode` and so on. */
  readonly keywords: Readonly<Record<string, string | undefined>>;
}

export function replacingVariable(names: Target["names"]): string | undefined {
  const named = names.flatMap((name) => (name ? `ECPG2TS_DATABASE_URL_${name.toUpperCase().replace(/\W/g, "_")}` : []));
  return [...named, "ECPG2TS_DATABASE_URL"].find((variable) => process.env[variable]);
}

export const isEmbedded = ({ names }: Target): boolean =>
  replacingVariable(names) === "ECPG2TS_DATABASE_URL" && process.env.ECPG2TS_EMBEDDED === "1";

const definedOf = (keywords: Target["keywords"]): Settings =>
  settingsOf(Object.entries(keywords).map(([keyword, value = ""]) => [keyword, value]));

/** Throws for a URL or a service that cannot be read, and for an unknown keyword. */
export function resolveTarget(target: Target): FullSettings {
  const variable = replacingVariable(target.names);
  if (!variable) return withDefaults(definedOf(target.keywords));
  const ofUrl = settingsOfUrl(process.env[variable] ?? "");
  const { user, password, client_encoding } = target.keywords;
  const given = { ...definedOf({ client_encoding, ...(!ofUrl.user && { user, password }) }), ...ofUrl };
  if (!isEmbedded(target)) return withDefaults(given);
  // What the environment says of a real server, such as PGHOSTADDR, must not lead a trial run there.
  const { options, application_name, client_encoding: encoding } = settingsOfEnvironment();
  return withDefaults(
    { ...given, sslmode: "disable" },
    definedOf({ options, application_name, client_encoding: encoding }),
  );
}

/** Hosts and database, without the password. */
export const shownTarget = (settings: FullSettings): string => {
  const places = serversOf(settings).map(({ host, hostaddr, port }) => `${hostaddr || host}:${port}`);
  return `database "${settings.dbname}" at ${places.join(" or ")}`;
};
