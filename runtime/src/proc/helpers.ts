import { asOneStatement } from "./prelude.ts";
import type { Session } from "./session.ts";

/** The SQL functions that stand in for Oracle's. Unless a DBA has installed them, they are the session's own. */
export class Helpers {
  readonly #session: Session;
  readonly #created = new Set<string>();
  #installed: boolean | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  /** The text as it can run in this session, with the functions that it needs in place. */
  async place(text: string): Promise<string> {
    if (!text.includes("ora.")) return text;
    const { INSTALLED_QUERY, placeHelpers } = await import("../../../oracle/helpers/index.ts");
    const placed = placeHelpers(text);
    if (placed.helpers.length === 0) return text;
    this.#installed ??= (await this.#session.catalog(INSTALLED_QUERY, []))[0]?.[0] === "t";
    if (this.#installed) return text;
    await this.create(placed.helpers.map((helper) => helper.sql));
    return placed.text;
  }

  /** Runs each of these definitions once in the session's life. */
  async create(definitions: readonly string[]): Promise<void> {
    const missing = definitions.filter((definition) => !this.#created.has(definition));
    if (missing.length === 0) return;
    const text = missing.join(";\n");
    if (this.#session.connection.shared) {
      // As one statement they follow the prelude, which brings the functions that they call.
      await this.#session.run(asOneStatement(text), { isolate: true, harmless: true });
      this.#session.prelude.addDefinitions(text);
    } else await this.#session.transaction.runLasting(text);
    for (const definition of missing) this.#created.add(definition);
  }
}
