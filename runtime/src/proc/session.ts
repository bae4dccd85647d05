import type { Connection, RunOptions } from "../sql/connection.ts";
import { Query } from "../sql/query.ts";
import type { Reply, ServerMessage } from "../sql/reply.ts";
import { decode, encode } from "../text/encoding.ts";
import { AMERICAN, type Nls } from "./column-text.ts";
import type { Cursor } from "./cursor.ts";
import { warnOfLocale } from "./database-facts.ts";
import { DynamicTexts } from "./dynamic-text.ts";
import { Fitter } from "./fitter.ts";
import { LobWriter } from "./lob-writer.ts";
import { OraError } from "./ora-error.ts";
import { Planner } from "./planner.ts";
import { forOneTransaction, Prelude } from "./prelude.ts";
import { SessionBacklog } from "./send-ahead.ts";
import { oraErrorFor } from "./server-errors.ts";
import { Transaction } from "./transaction.ts";

const NLS_NAMES = ["nls_date_format", "nls_timestamp_format", "nls_date_language", "nls_numeric_characters"];
const READ_NLS = `select ${NLS_NAMES.map((name) => `current_setting('ora.${name}', true)`).join(", ")}`;

/** A server's message with its text decoded. */
export function decoded(message: ServerMessage): ServerMessage {
  const entries = Object.entries(message).map(([key, text]) => [key, typeof text === "string" ? decode(text) : text]);
  return Object.fromEntries(entries) as ServerMessage;
}

/** One login. */
export class Session {
  readonly connection: Connection;
  readonly prelude: Prelude;
  readonly transaction = new Transaction(this);
  readonly planner = new Planner(this);
  readonly fitter = new Fitter(this);
  readonly dynamicTexts = new DynamicTexts(this);
  readonly backlog: SessionBacklog;
  readonly lobs = new LobWriter(this);
  readonly cursors = new Set<Cursor>();
  nls: Nls = AMERICAN;
  #portals = 0;

  readonly #pooled: boolean;
  #altered = false;

  constructor(connection: Connection, pooled: boolean) {
    this.#pooled = pooled;
    this.connection = connection;
    this.backlog = new SessionBacklog(this);
    this.prelude = new Prelude(connection);
  }

  save(): () => void {
    const open = [...this.cursors];
    return () => {
      this.cursors.clear();
      for (const cursor of open) this.cursors.add(cursor);
    };
  }

  newPortal(): string {
    return `ecpg2ts_cursor_${++this.#portals}`;
  }

  errorOf(message: ServerMessage, statement: string): OraError {
    if (this.connection.wire.lost) return new OraError(3113);
    return Object.assign(oraErrorFor(decoded(message), statement), { origin: message });
  }

  /** Runs SQL of our own, and throws if it fails. */
  async run(text: string, options: RunOptions = {}, values: readonly string[] = []): Promise<Reply> {
    if (this.backlog.pending) await this.backlog.drain();
    const query = new Query(encode(text));
    const { connection } = this;
    // Several statements go as one simple query, which cannot share a flight with a savepoint.
    const guarded = query.compound && options.isolate === true && !connection.idle;
    const sent = guarded ? new Query(`savepoint ecpg2ts; ${query.text}\n; release savepoint ecpg2ts`) : query;
    const reply = await connection.run(
      sent,
      values.map(encode),
      query.compound ? { ...options, isolate: false } : options,
    );
    if (!reply.error) return reply;
    if (guarded) await connection.undo();
    throw this.errorOf(reply.error, text);
  }

  /** The rows of a question to the catalog. */
  readonly catalog = async (text: string, values: readonly string[]): Promise<(string | null)[][]> => {
    const { rows } = await this.run(text, { isolate: true, harmless: true }, values);
    return rows.map((row) => row.map((value) => (value === null ? null : decode(value))));
  };

  /** ALTER SESSION, as the statements that it became. */
  async alter(text: string): Promise<void> {
    // An open cursor keeps the settings that it was opened with, however far it has been read.
    for (const cursor of this.cursors) await cursor.drain();
    if (this.connection.shared) {
      const local = forOneTransaction(text);
      await this.run(local, { isolate: true, harmless: true });
      this.prelude.addSetting(local);
    } else await this.transaction.runLasting(text);
    this.#altered = true;
    if (text.includes("search_path")) this.forgetSchema();
    this.connection.distrust();
    const [[date, timestamp, language, characters] = []] = await this.catalog(READ_NLS, []);
    this.nls = {
      dateFormat: date || AMERICAN.dateFormat,
      timestampFormat: timestamp || AMERICAN.timestampFormat,
      dateLanguage: language || AMERICAN.dateLanguage,
      decimalPoint: characters?.[0] ?? AMERICAN.decimalPoint,
    };
  }

  /** Takes the NLS settings from the environment, as Oracle's client does. */
  async start(): Promise<void> {
    const settings = NLS_NAMES.flatMap((name) => {
      const value = process.env[name.toUpperCase()];
      return value ? [`set_config('ora.${name}', '${value.replaceAll("'", "''")}', false)`] : [];
    });
    if (this.connection.wire.settings.get("DateStyle")?.startsWith("ISO") === false) {
      settings.push("set_config('datestyle', 'ISO', false)");
    }
    if (![undefined, "postgres"].includes(this.connection.wire.settings.get("IntervalStyle"))) {
      settings.push("set_config('intervalstyle', 'postgres', false)");
    }
    if (settings.length > 0) await this.alter(`select ${settings.join(", ")}`);
    warnOfLocale(await this.fitter.facts());
    await this.fitter.copyAhead();
  }

  /** After DDL, what was learnt about the tables may no longer hold. */
  forgetSchema(): void {
    for (const memory of [this.planner, this.fitter, this.dynamicTexts]) memory.forget();
  }

  closeCursors(): void {
    for (const cursor of this.cursors) cursor.close();
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.closeCursors();
    // The pool's next client must not find this one's settings.
    if (this.#pooled && this.#altered)
      await connection.run(new Query(`${connection.idle ? "" : "rollback; "}reset all`));
    await connection.close();
  }
}
