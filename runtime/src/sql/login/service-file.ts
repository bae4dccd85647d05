import { existsSync, readFileSync } from "node:fs";
import { inHome } from "./home.ts";
import { isKeyword, type Settings } from "./keywords.ts";
import { LoginError, Unhonoured } from "./login-error.ts";

/** libpq has its own compiled in. These are Debian's, Red Hat's, and that of a build from source. */
const SYSTEM_FOLDERS = ["/etc/postgresql-common", "/etc/sysconfig/pgsql", "/usr/local/pgsql/etc"];

function sectionOf(file: string, service: string): Settings | undefined {
  let settings: Settings | undefined;
  for (const [index, text] of readFileSync(file, "utf8").split("\n").entries()) {
    const line = text.trim();
    if (line === "" || line.startsWith("#")) continue;
    if (line.startsWith("[")) {
      if (settings) break;
      if (line.startsWith(`[${service}]`)) settings = {};
    } else if (settings) {
      const place = `${file}:${index + 1}`;
      if (line.startsWith("ldap")) throw new Unhonoured(`${place}: LDAP is not asked; write the settings in the file`);
      const [, keyword = "", value = ""] = /^([^=]*)=(.*)$/.exec(line) ?? [];
      if (!isKeyword(keyword) || keyword === "service")
        throw new LoginError(`${place}: expected keyword=value, with a connection setting other than service`);
      settings[keyword] ??= value;
    }
  }
  return settings;
}

/** The settings of a service, from the user's file or else the system's. */
export function settingsOfService(service: string): Settings {
  const { PGSERVICEFILE, PGSYSCONFDIR } = process.env;
  const present = (file: string | undefined): string[] => (file !== undefined && existsSync(file) ? [file] : []);
  const own = PGSERVICEFILE === undefined ? present(inHome(".pg_service.conf")) : [PGSERVICEFILE];
  const folders = PGSYSCONFDIR === undefined ? SYSTEM_FOLDERS : [PGSYSCONFDIR];
  for (const file of [...own, ...folders.flatMap((folder) => present(`${folder}/pg_service.conf`))]) {
    const settings = sectionOf(file, service);
    if (settings) return settings;
  }
  throw new LoginError(`no service file defines "${service}"`);
}
