import type { Pointer } from "../memory/pointer.ts";
import { hasLoans, lent, Loan, Out, type Outs, settled } from "../out.ts";
import type { ColumnType, Row, ValueIn } from "./columns.ts";
import type { Marked } from "./host.ts";
import { type Actions, fetching, type Progress, react, type Status } from "./whenever.ts";

type Target = Loan | Row | ColumnType | string[];

/** The values of the `out`s and column types in a list. */
type Results<List> = Outs<{
  [At in keyof List]: [List[At]] extends [never]
    ? never
    : List[At] extends ColumnType
      ? Out<Plain<ValueIn<List[At]>>>
      : List[At];
}>;
type Plain<T> = T extends string ? string : T;

/** A statement. With `out`s or column types among its values, it gives what they hold afterwards. */
export interface Tag<Value> {
  (strings: TemplateStringsArray, ...values: Value[]): Promise<void>;
  <List extends (Value | Target)[]>(strings: TemplateStringsArray, ...values: List): Promise<Results<List>>;
}

/** A FETCH that is repeated. Each turn gives the `out`s among its values. */
export interface Rows<Value> {
  (strings: TemplateStringsArray, ...values: Value[]): AsyncIterable<void>;
  <List extends (Value | Target)[]>(strings: TemplateStringsArray, ...values: List): AsyncIterable<Results<List>>;
}

type Run<Value> = (values: readonly (Value | Pointer | Marked)[]) => Progress;

/** Runs a statement on the loans' bytes. An action sees the rows already filled. */
export function runWithLoans<Value>(
  values: readonly (Value | Loan)[],
  run: Run<Value>,
  status: Status,
  actions: Actions | undefined,
): Promise<unknown[]> {
  const finish = (): unknown[] | Promise<unknown[]> => {
    const results = settled(values);
    return react(actions, status)?.then(() => results) ?? results;
  };
  return run(lent(values))?.then(finish) ?? Promise.resolve(finish());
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
  const outs = values.filter((value) => value instanceof Out);
  const rows = values.filter((value): value is Loan => value instanceof Loan && !(value instanceof Out));
  // An array that starts with numbers would be copied each time a value of another kind arrives.
  const blank: unknown[] = outs.map(() => undefined);
  const settle = (): unknown[] => {
    for (const row of rows) row.settle();
    const results = blank.slice();
    for (let i = 0; i < outs.length; i++) results[i] = outs[i]!.settle();
    return results;
  };
  const fetch = (): Progress => {
    for (const renew of renewals) renew();
    return run(bytes);
  };
  // A NULL leaves the last row's value in the loan, so a loop that is rewound must rewind those bytes too.
  return Object.assign(fetching(fetch, status, last, actions, settle), {
    storage: bytes.filter((_, at) => values[at] instanceof Loan),
  });
}
