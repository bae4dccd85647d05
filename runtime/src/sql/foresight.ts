import { ahead } from "../ahead/state.ts";
import { monotonicTime } from "../monotonic-clock.ts";
import type { Connection, Link, RunOptions } from "./connection.ts";
import { Query } from "./query.ts";
import { ALTERS_SESSION, ANYTHING, NOTHING, type Reach, SEES_CURSORS, VOLATILE } from "./reach.ts";
import type { StatementCache } from "./statement-cache.ts";
import { Survey } from "./survey.ts";
import { longestQuiet, TIME_LIMITS_AS_TEXT, type TimeLimits, timeLimitsIn } from "./time-limits.ts";

/** Where they cannot be read, nothing is done that a limit could show. */
const STRICTEST_LIMITS: TimeLimits = { statement: 1, lock: 1, transaction: 1, idle: 1 };
/** A pool's client keeps its statements from one use to the next, and so what is known of them. */
const surveys = new WeakMap<StatementCache, Survey>();

/** What the fast paths must know of a session before they act: what its statements reach, and its timeouts. */
export class Foresight {
  readonly survey: Survey;
  readonly #connection: Connection;
  readonly #isEmbedded: boolean;
  #limits: TimeLimits | undefined;
  #longestQuiet = Infinity;

  constructor(connection: Connection, { statements, fastPaths, beforeUse }: Link) {
    this.#connection = connection;
    this.#isEmbedded = beforeUse !== undefined;
    this.survey = surveys.get(statements) ?? new Survey(fastPaths.size > 0);
    this.survey.forgetIfOld();
    surveys.set(statements, this.survey);
    this.forgetLimits();
  }

  /** Whether `study` has nothing to ask. In a failed transaction it could not, and the statement will not run. */
  knows(query: Query): boolean {
    const { wire } = this.#connection;
    return this.survey.reachOf(query) !== undefined || wire.status === "E" || wire.lost;
  }

  /** Asks the catalog what a statement may do. It must not come between a backlog and its answers. */
  async study(query: Query): Promise<void> {
    if (this.knows(query)) return;
    this.#noteLimits(await this.survey.learn(query, (question, values) => this.#connection.ask(question, values)));
  }

  reachOf(query: Query, options?: RunOptions): Reach {
    return options?.harmless ? NOTHING : (this.survey.reachOf(query) ?? ANYTHING);
  }

  /** It is known to do nothing to the session, so it can share a flight with others. */
  isOrdinary(query: Query): boolean {
    return (this.reachOf(query) & (ALTERS_SESSION | SEES_CURSORS)) === 0;
  }

  mayHoldBack(query: Query): boolean {
    const { fastPaths, owed } = this.#connection;
    return fastPaths.has("send-ahead") && !ahead.isWanted && !owed && this.isOrdinary(query) && !this.isOverdue;
  }

  /** Whether the first rows of a query can be read at once, before the program asks for them. */
  mayReadAhead(query: Query): boolean {
    const limits = this.#limits ?? STRICTEST_LIMITS;
    return limits.statement + limits.transaction === 0 && !(this.reachOf(query) & VOLATILE);
  }

  /** The server has heard nothing for so long that it might take the program for idle. */
  get isOverdue(): boolean {
    const isLong = monotonicTime() - this.#connection.wire.lastContact > this.#longestQuiet;
    return isLong && ahead.stretch?.isReplaying !== true;
  }

  async timeLimits(): Promise<TimeLimits> {
    if (this.#limits) return this.#limits;
    const rows = await this.#connection.ask(new Query(`select ${TIME_LIMITS_AS_TEXT}`));
    this.#noteLimits(timeLimitsIn(rows?.[0]?.[0]));
    return this.#limits ?? STRICTEST_LIMITS;
  }

  forgetLimits(): void {
    this.#noteLimits(undefined);
  }

  #noteLimits(limits: TimeLimits | undefined): void {
    this.#limits = limits;
    if (!this.#isEmbedded) this.#longestQuiet = longestQuiet(this.#connection.shared ? undefined : limits);
  }
}
