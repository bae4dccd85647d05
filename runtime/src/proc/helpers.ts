import { OraError } from "./ora-error.ts";
import { asOneStatement } from "./prelude.ts";
import type { Session } from "./session.ts";

/** The SQL functions that stand in for Oracle's. Unless a DBA has installed them, they are the session's own. */
export class Helpers {
  readonly #session: Session;
  readonly #created = new Set<string>();
  #installed: "current" | "other" | "none" | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  /** The text as it can run in this session, with the functions that it needs in place. */
  async place(text: string): Promise<string> {
    if (!text.includes("ora.") || this.#installed === "current") return text;
    const { INSTALLED_QUERY, placeHelpers } = await import("../../../oracle/helpers/index.ts");
    const placed = placeHelpers(text);
    if (placed.helpers.length === 0) return text;
    if (this.#installed === undefined) {
      const [row] = await this.#session.catalog(INSTALLED_QUERY, []);
      this.#installed = !row ? "none" : row[0] === "t" ? "current" : "other";
    }
    if (this.#installed === "current") return text;
    try {
      await this.create(placed.helpers.map((helper) => helper.sql));
      return placed.text;
    } catch (error) {
      // A user who may not create functions goes on with the version that the DBA installed.
      if (this.#installed !== "other" || !(error instanceof OraError)) throw error;
      this.#installed = "current";
      return text;
    }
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

  /** For a definition whose object has been dropped. */
  forget(definition: string): void {
    this.#created.delete(definition);
    this.#session.prelude.removeDefinitions(definition);
  }
}
