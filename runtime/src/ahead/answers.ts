import type { Connection, Sent } from "../sql/connection.ts";
import type { Footprint } from "../sql/footprint.ts";
import type { Parameter } from "../sql/outbox.ts";
import type { Query } from "../sql/query.ts";
import type { Reply, Row } from "../sql/reply.ts";

/** A cursor with more rows than this is worth its own round trips. */
const MOST_CURSOR_ROWS = 64;

/** All the rows of a cursor's query. With a `portal`, the statement is the DECLARE that opens that. */
export interface AllRows {
  readonly selects: Query;
  readonly portal?: string;
}

/** What the program takes from a statement. */
export type Wanted = "count" | "row" | AllRows;

/** One statement with one list of values. */
export interface Question {
  readonly subject: Subject;
  readonly values: readonly Parameter[];
  /** What the server gave each time that it came. For a look-up, the first is fetched before the turns run again. */
  readonly answers: Reply[];
  /** The last pass that asked it, and how often. */
  pass: number;
  times: number;
}

/** A question as one turn has asked it, and the answer that the turn was given. */
export interface Step {
  readonly question: Question;
  readonly turn: number;
  readonly guess: Reply;
}

const keyOf = (value: Parameter | undefined): string =>
  typeof value === "string" ? value : value ? `\u0100${Buffer.from(value).toString("hex")}` : "\u0100\u0100";

/** What is known of one statement's outcomes, for as long as the same turns are tried. */
export class Subject {
  readonly query: Query;
  readonly footprint: Footprint;
  readonly wanted: Wanted;
  /** Stands in for an answer that is not known. */
  usual: Reply | undefined;
  readonly #questions = new Map<string, Question>();

  constructor(query: Query, footprint: Footprint, wanted: Wanted, usual: Reply | undefined) {
    this.query = query;
    this.footprint = footprint;
    this.wanted = wanted;
    this.usual = usual;
  }

  /** The name of the cursor, if it is a DECLARE. */
  get declares(): string | undefined {
    return typeof this.wanted === "string" ? undefined : this.wanted.portal;
  }

  get #mostRows(): number {
    return typeof this.wanted === "string" ? 1 : MOST_CURSOR_ROWS;
  }

  /** Too many rows, a warning or an error: only the statement itself can tell what the program would see. */
  canUse({ error, skipped, notices, rows }: Reply): boolean {
    return !error && !skipped && !notices?.some(({ code }) => !code.startsWith("00")) && rows.length <= this.#mostRows;
  }

  isAlike(a: Reply, b: Reply): boolean {
    if (this.wanted === "count") return a.tag === b.tag;
    const isSameRow = (row: Row, other: Row = []): boolean =>
      row.length === other.length && row.every((text, at) => text === other[at]);
    return a.rows.length === b.rows.length && a.rows.every((row, at) => isSameRow(row, b.rows[at]));
  }

  /** Puts the statement on the wire, inside a flight. One row more than can be used tells that it must run. */
  put(connection: Connection, values: readonly Parameter[]): Sent {
    const { query, declares: portal } = this;
    const limit = this.#mostRows + 1;
    if (portal === undefined) return connection.put({ query, values, limit }, false);
    // The DECLARE itself runs, as a cursor's plan, and so the order of its rows, can differ from its query's.
    const sent = connection.put({ query, values }, false);
    connection.wire.describe(sent.reply, "P", portal);
    connection.wire.execute(sent.reply, portal, limit);
    connection.wire.close("P", portal);
    return sent;
  }

  get hasAnswers(): boolean {
    return this.#questions.size > 0;
  }

  /** A NUL would be refused in text, and no byte is U+0100. */
  question(values: readonly Parameter[]): Question {
    let key = keyOf(values[0]);
    for (let at = 1; at < values.length; at++) key += `\0${keyOf(values[at])}`;
    let question = this.#questions.get(key);
    if (!question) this.#questions.set(key, (question = { subject: this, values, answers: [], pass: 0, times: 0 }));
    return question;
  }
}

export function groupBy<Key, Item>(items: Iterable<Item>, keyFor: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyFor(item));
    if (group) group.push(item);
    else groups.set(keyFor(item), [item]);
  }
  return groups;
}
