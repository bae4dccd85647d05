import {
  checkKeepAliveSettings,
  checkSettings,
  checkSocketSettings,
} from "../../runtime/src/sql/login/check-settings.ts";
import { settingsOf } from "../../runtime/src/sql/login/keywords.ts";
import { Unhonoured } from "../../runtime/src/sql/login/login-error.ts";
import type { Rule } from "../rule.ts";
import { ecpgExample } from "./example.ts";

export const connectSetting: Rule = {
  id: "ecpg/connect-setting",
  title: "Connection setting that cannot be honoured",
  status: "differs",
  explanation: "libpq takes this setting, and the runtime cannot. The `CONNECT` fails rather than go on without it.",
  remedy: "Remove the setting, or replace the target with `ECPG2TS_DATABASE_URL`.",
  basis: "tested",
  example: ecpgExample("", "CONNECT TO tcp:postgresql://localhost/sales?keepalives_count=3"),
};

/** Why the runtime will refuse the options of a target in the source, where libpq would take them. */
export function refusalOf(target: string): string | undefined {
  const options = /^(?:tcp|unix):postgresql:[^?]*\?(.*)$/s.exec(target)?.[1];
  try {
    const settings = settingsOf([...new URLSearchParams(options)]);
    checkSettings(settings);
    if (target.startsWith("unix:")) checkSocketSettings(settings);
    else if (settings.keepalives !== "0") checkKeepAliveSettings(settings);
  } catch (error) {
    // Any other fault fails the CONNECT in C too.
    if (error instanceof Unhonoured) return error.message;
  }
  return undefined;
}
