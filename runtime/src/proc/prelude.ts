import { createHash } from "node:crypto";
import type { Connection } from "../sql/connection.ts";
import { Query } from "../sql/query.ts";
import { tokenize } from "../sql/tokens.ts";
import { encode } from "../text/encoding.ts";

const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 24);

/** Text cannot hold its own hash, so it cannot end the quotation. */
function quoted(text: string): string {
  const mark = `$q${digestOf(text)}$`;
  return mark + text + mark;
}

export const asOneStatement = (text: string): string => `do ${quoted(`begin execute ${quoted(text)}; end`)}`;

/** A `SET`, or a query of `set_config` calls, that holds only until the transaction ends. */
export function forOneTransaction(text: string): string {
  const tokens = tokenize(text);
  if (tokens[0]?.key === "set") return `set local${text.slice(tokens[0].end)}`;
  return tokens
    .filter(({ key }) => key === "false")
    .reduceRight((local, { start, end }) => `${local.slice(0, start)}true${local.slice(end)}`, text);
}

/** Behind a pooler a session has no backend of its own, so each transaction brings its settings and functions. */
export class Prelude {
  readonly #connection: Connection;
  #settings: string[] = [];
  #definitions: string[] = [];

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Takes what `forOneTransaction` gave, once the server has accepted it. */
  addSetting(text: string): void {
    this.#settings = [...this.#settings.filter((earlier) => earlier !== text), text];
    this.#publish();
  }

  /** Takes temporary functions that the server has accepted. */
  addDefinitions(text: string): void {
    this.#definitions.push(text);
    this.#publish();
  }

  removeDefinitions(text: string): void {
    if (!this.#definitions.includes(text)) return;
    this.#definitions = this.#definitions.filter((kept) => kept !== text);
    this.#publish();
  }

  #publish(): void {
    const steps = this.#settings.map((text) => `execute ${quoted(text)};`);
    for (const text of this.#definitions) {
      // A backend keeps its functions, and this empty one says that it has them.
      const witness = `pg_temp.has_${digestOf(text)}()`;
      steps.push(`if pg_catalog.to_regprocedure('${witness}') is null then
        execute ${quoted(text)}; create function ${witness} returns void language sql as ''; end if;`);
    }
    this.#connection.setPrelude(new Query(encode(`do ${quoted(`begin ${steps.join("\n")} end`)}`)));
  }
}
