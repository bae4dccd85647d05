import pg from "pg";
import { openClient } from "../../database/client.ts";
import type { Ask } from "../../oracle/catalog/server-catalog.ts";
import { INSTALLED_QUERY, placeHelpers } from "../../oracle/helpers/index.ts";
import { mend } from "../../oracle/server/index.ts";
import { causeOf, UserError } from "../../transpiler/user-error.ts";

export interface Column {
  readonly name: string;
  /** 0 for a computed column. */
  readonly tableID: number;
  readonly dataTypeID: number;
  readonly dataTypeModifier: number;
}

/** The columns that a statement would deliver, or why PostgreSQL refuses it. */
export type Verdict = readonly Column[] | pg.DatabaseError;

const MOST_MENDS = 50;

/** Parse and Describe without Bind or Execute: the statement is analysed, and neither planned nor run. */
function describe(client: pg.Client, text: string, types: readonly number[]): Promise<Verdict> {
  return new Promise((resolve, reject) => {
    let columns: readonly Column[] = [];
    client.query({
      submit(connection: pg.Connection) {
        connection.parse({ name: "", text, types: types.map(String) }, true);
        connection.describe({ type: "S", name: "" }, true);
        connection.sync();
      },
      handleRowDescription: ({ fields }: { fields: Column[] }) => (columns = fields),
      handleError: (error: Error) => (error instanceof pg.DatabaseError ? resolve(error) : reject(error)),
      handleReadyForQuery: () => resolve(columns),
    });
  });
}

/** A connection that judges statements. All that it creates is temporary functions, which end with it. */
export class Server {
  private readonly client: pg.Client;
  private readonly helpers = new Set<string>();
  private hasHelpers = false;

  private constructor(client: pg.Client) {
    this.client = client;
  }

  static async connect(url: string): Promise<Server> {
    let client: pg.Client | undefined;
    try {
      client = await openClient(url);
      await client.query("SET lock_timeout = '2s'; SET statement_timeout = '30s'");
      const server = new Server(client);
      server.hasHelpers = (await server.catalog(INSTALLED_QUERY, []))[0]?.[0] === "t";
      return server;
    } catch (error) {
      await client?.end();
      throw new UserError(`Cannot connect to the database: ${causeOf(error)}. Check --database.`, 1);
    }
  }

  private readonly catalog: Ask = async (text, values) =>
    (await this.client.query<(string | null)[]>({ text, values, rowMode: "array" })).rows;

  judge(text: string): Promise<Verdict> {
    return describe(this.client, text, []);
  }

  /** Prepares a rewritten Oracle statement as the runtime does: with its helpers, and mended where types differ. */
  async judgeOracle(rewritten: string, types: readonly number[]): Promise<Verdict> {
    let text = rewritten;
    for (let mends = 0; ; mends++) {
      const placed = this.hasHelpers ? { text, helpers: [] } : placeHelpers(text);
      for (const { name, sql } of placed.helpers.filter((helper) => !this.helpers.has(helper.name))) {
        await this.client.query(sql);
        this.helpers.add(name);
      }
      const verdict = await describe(this.client, placed.text, types);
      if (!(verdict instanceof pg.DatabaseError) || mends === MOST_MENDS) return verdict;
      const mended = await mend(placed.text, verdict, this.catalog);
      if (mended === undefined) return verdict;
      text = mended;
    }
  }

  close(): Promise<void> {
    return this.client.end();
  }
}
