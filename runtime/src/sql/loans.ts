import type { Pointer } from "../memory/pointer.ts";
import { hasLoans, lent, Loan, type Outs, settled } from "../out.ts";
import type { Marked } from "./host.ts";
import { type Actions, fetching, react, type Status } from "./whenever.ts";

/** A statement. With `out`s among its values, it gives what they hold afterwards. */
export interface Tag<Value> {
  (strings: TemplateStringsArray, ...values: Value[]): Promise<void>;
  <List extends (Value | Loan)[]>(strings: TemplateStringsArray, ...values: List): Promise<Outs<List>>;
}

/** A FETCH that is repeated. Each turn gives the `out`s among its values. */
export interface Rows<Value> {
  (strings: TemplateStringsArray, ...values: Value[]): AsyncIterable<void>;
  <List extends (Value | Loan)[]>(strings: TemplateStringsArray, ...values: List): AsyncIterable<Outs<List>>;
}

type Run<Value> = (values: readonly (Value | Pointer | Marked)[]) => Promise<void>;

/** Runs a statement on the loans' bytes. An action sees the rows already filled. */
export async function runWithLoans<Value>(
  values: readonly (Value | Loan)[],
  run: Run<Value>,
  status: Status,
  actions: Actions | undefined,
): Promise<unknown[]> {
  await run(lent(values));
  const results = settled(values);
  const reacting = react(actions, status);
  if (reacting) await reacting;
  return results;
}

/** As `fetching`, for values that may be loans. */
export function fetchWithLoans<Value>(
  values: readonly (Value | Loan)[],
  run: Run<Value>,
  status: Status,
  last: number | undefined,
  actions: Actions | undefined,
): AsyncIterable<unknown> {
  const bytes = lent(values);
  if (!hasLoans(values)) return fetching(() => run(bytes), status, last, actions);
  const renewals = values.flatMap((value) => (value instanceof Loan && value.renew) || []);
  const fetch = (): Promise<void> => {
    for (const renew of renewals) renew();
    return run(bytes);
  };
  return fetching(fetch, status, last, actions, () => settled(values));
}
