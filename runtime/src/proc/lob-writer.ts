import type { Column } from "../sql/reply.ts";
import type { LobOrigin, Locator } from "./locator.ts";
import { OraError } from "./ora-error.ts";
import type { Session } from "./session.ts";

const NAMES = `select attrelid::regclass::text, quote_ident(attname) from pg_attribute where attrelid = $1 and attnum = $2`;

/** Stores changed LOBs. It waits for the session's next statement, so that many small writes cost one UPDATE. */
export class LobWriter {
  readonly #session: Session;
  readonly #changed = new Map<LobOrigin, Locator>();

  constructor(session: Session) {
    this.#session = session;
  }

  get pending(): boolean {
    return this.#changed.size > 0;
  }

  originOf({ table, attribute }: Column, rowid: string): LobOrigin {
    const origin: LobOrigin = {
      table,
      attribute,
      rowid,
      changed: (locator) => void this.#changed.set(origin, locator),
    };
    return origin;
  }

  async flush(): Promise<void> {
    const session = this.#session;
    for (const [origin, locator] of this.#changed) {
      this.#changed.delete(origin);
      const [[table, column] = []] = await session.catalog(NAMES, [String(origin.table), String(origin.attribute)]);
      const { statement, places } = await session.dynamicTexts.get(
        `UPDATE ${table} SET ${column} = :1 WHERE ROWID = :2`,
        [locator.kind, "text"],
      );
      const values = [
        { kind: locator.kind, value: locator.parameter() },
        { kind: "text", value: origin.rowid } as const,
      ];
      const reply = await session.planner.run(
        statement,
        places.map((place) => [values[place]!]),
        {},
      );
      if (reply.count === 0) throw new OraError(22275, { cause: "its row is gone" });
    }
  }
}
