import type pg from "pg";
import { logIn, withDefaults } from "../runtime/src/sql/login/log-in.ts";
import { settingsOfUrl } from "../runtime/src/sql/login/url.ts";

const CONNECT_SECONDS = 10;

/** Connects as a migrated program would. All values come as PostgreSQL's own text. */
export async function openClient(url: string): Promise<pg.Client> {
  const settings = withDefaults(settingsOfUrl(url));
  const own = { fallback_application_name: "ecpg2ts", client_encoding: "UTF8" };
  const types = { getTypeParser: () => String };
  const { client } = await logIn({ ...settings, ...own }, { patienceSeconds: CONNECT_SECONDS, types });
  return client;
}
