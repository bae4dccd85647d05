import { AsyncLocalStorage } from "node:async_hooks";

export interface ClientOptions {
  /** `body` calls no function that uses C globals, so it need not wait its turn. */
  readonly concurrent?: boolean;
}

let takesTurns = false;
let lastTurn: Promise<unknown> = Promise.resolve();
let turns: AsyncLocalStorage<{ over: boolean }> | undefined;

/** Called by a module whose functions use C globals. From then on, each `withPool` waits for the one before it. */
export function oneClientAtATime(): void {
  takesTurns = true;
}

/** Runs a client once the globals are free. A client that another one starts is part of that one's turn. */
export function inTurn<Result>({ concurrent }: ClientOptions, client: () => Promise<Result>): Promise<Result> {
  if (!takesTurns || concurrent || turns?.getStore()?.over === false) return client();
  const turn = { over: false };
  const result = lastTurn
    .then(() => (turns ??= new AsyncLocalStorage()).run(turn, client))
    .finally(() => (turn.over = true));
  lastTurn = result.catch(() => undefined);
  return result;
}
