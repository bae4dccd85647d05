import pg from "pg";
import { causeOf } from "../../transpiler/user-error.ts";

const CONNECT_TIMEOUT_MS = 10_000;

/** Why the server at `url` cannot be used, or undefined if it can. It never repeats the password. */
export async function serverProblem(url: string): Promise<string | undefined> {
  let client: pg.Client;
  try {
    if (!/^postgres(ql)?:\/\//.test(url)) throw new TypeError("not a URL");
    client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  } catch {
    return "it is not a usable URL of the form postgresql://user@host:port/database";
  }
  client.on("error", () => {});
  try {
    await client.connect();
    await client.end();
    return undefined;
  } catch (error) {
    void client.end().catch(() => {});
    const cause = causeOf(error instanceof AggregateError ? error.errors[0] : error);
    return `cannot connect to database ${client.database ?? ""} at ${client.host}:${client.port}: ${cause}`;
  }
}
