import type { Ptr } from "../memory/pointer.ts";

/** A statement that is done, or a promise that it will be. Rows that were read ahead need no waiting. */
export type Progress = Promise<void> | undefined;

/** What follows each statement, as after `WHENEVER … DO`. An action may be async. */
export interface Actions {
  readonly warning?: () => unknown;
  readonly error?: () => unknown;
}

/** The part of `sqlca` that both dialects share. */
export interface Status {
  readonly sqlcode: number;
  readonly sqlwarn: Ptr<number>;
}

/** Thrown by a statement of `sql.throwing` that fails. What went wrong is in `sqlca`. */
export class StatementFailed extends Error {
  override readonly name = "StatementFailed";
}

export const THROW: Actions = {
  error() {
    throw new StatementFailed("an SQL statement failed; sqlca says why");
  },
};

const W = 0x57;

const isWarned = (actions: Actions, status: Status): boolean =>
  actions.warning !== undefined && status.sqlwarn.get(0) === W;

// The first action may run SQL, and the second test then sees that outcome, as it does in C.
async function act(actions: Actions, status: Status): Promise<void> {
  if (isWarned(actions, status)) await actions.warning!();
  if (status.sqlcode < 0) await actions.error?.();
}

/** Runs the actions that a statement's outcome calls for. Undefined if there are none, which saves a promise. */
export function react(actions: Actions | undefined, status: Status): Progress {
  return actions && (status.sqlcode < 0 || isWarned(actions, status)) ? act(actions, status) : undefined;
}

const DONE = Promise.resolve();

/** Resolves when a statement has ended, and the actions for its outcome too. */
export function withActions(progress: Progress, actions: Actions | undefined, status: Status): Promise<void> {
  if (!progress) return react(actions, status) ?? DONE;
  return actions ? progress.then(() => react(actions, status)) : progress;
}

const END: IteratorResult<unknown> = { done: true, value: undefined };

/** Takes a turn for each run of `fetch`, until `sqlcode` is `last`; without that, until it is not 0. */
export function fetching(
  fetch: () => Progress,
  status: Status,
  last: number | undefined,
  actions: Actions | undefined,
  settle?: () => unknown,
): AsyncIterable<unknown> {
  const outcome = (): IteratorResult<unknown> | Promise<IteratorResult<unknown>> => {
    const row = { done: false, value: settle?.() } as const;
    const { sqlcode } = status;
    if (last === undefined ? sqlcode !== 0 : sqlcode === last) return END;
    if (sqlcode >= 0 && !actions?.warning) return row;
    return react(actions, status)?.then(() => row) ?? row;
  };
  return { [Symbol.asyncIterator]: () => ({ next: () => fetch()?.then(outcome) ?? Promise.resolve(outcome()) }) };
}
