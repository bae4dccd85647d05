/** The session's timeouts in milliseconds, wherever they were set; 0 for none. */
export interface TimeLimits {
  readonly statement: number;
  readonly lock: number;
  readonly transaction: number;
  /** The shorter of those for an idle session and an idle transaction. */
  readonly idle: number;
}

const SETTINGS = ["statement", "lock", "transaction", "idle_in_transaction_session", "idle_session"];
const inMilliseconds = (name: string): string =>
  `coalesce(extract(epoch from pg_catalog.current_setting('${name}_timeout', true)::interval) * 1000, 0)`;

/** An SQL expression, whose value `timeLimitsIn` reads. */
export const TIME_LIMITS_AS_TEXT = `pg_catalog.concat_ws(' ', ${SETTINGS.map(inMilliseconds).join(", ")})`;

export function timeLimitsIn(text: string | null | undefined): TimeLimits | undefined {
  if (!text) return undefined;
  const [statement = 0, lock = 0, transaction = 0, ...idle] = text.split(" ").map(Number);
  const set = idle.filter((limit) => limit > 0);
  return { statement, lock, transaction, idle: set.length > 0 ? Math.min(...set) : 0 };
}

const LONGEST_QUIET_MS = 1000;
/** For limits that cannot be read: a pooler's own, or those that a statement has just changed. */
const CAUTIOUS_QUIET_MS = 10;
const SHARE_OF_IDLE_LIMIT = 0.01;

/** How long the server may hear nothing of a program that runs statements. */
export function longestQuiet(limits: TimeLimits | undefined): number {
  if (!limits) return CAUTIOUS_QUIET_MS;
  return Math.min(LONGEST_QUIET_MS, limits.idle * SHARE_OF_IDLE_LIMIT || Infinity);
}
