import { Fault } from "./fault.ts";
import { NOWHERE } from "./memory/block.ts";
import type { ElementType } from "./memory/element-type.ts";
import { type CString, type Pointer, type Ptr, SINGLE } from "./memory/pointer.ts";
import { char, smallLong } from "./memory/scalars.ts";
import { type Struct, StructType } from "./memory/struct.ts";
import { isOutside } from "./plain/elements.ts";
import { Marked, type Marks } from "./sql/host.ts";
import { byteString, textOf } from "./text/c-string.ts";
import { decode, encode } from "./text/encoding.ts";

/** Bytes that stand in for a plain value during one statement or call. */
export class Loan {
  readonly storage: Pointer | Marked;
  /** Reads what was left in the bytes. */
  readonly settle: () => unknown;
  /** Brings the bytes up to date, before a loop lends them again. */
  readonly renew: (() => void) | undefined;

  constructor(storage: Pointer | Marked, marks: Marks | undefined, settle: () => unknown, renew?: () => void) {
    this.storage = marks === undefined ? storage : new Marked(storage, marks, false);
    this.settle = settle;
    this.renew = renew;
  }
}

/** A loan whose new value the statement or call gives back. `P` is the pointer that a function gets. */
export class Out<T, P = unknown> extends Loan {
  /** Only for the type checker. */
  declare readonly $types: [T, P];
}

type Varying = Struct & { len: number; arr: CString };

function varyingOut(text: string, type: StructType<Varying, unknown>, marks: Marks | undefined): Out<string, never> {
  const bytes = encode(text);
  const varying = type.create({ len: bytes.length });
  const { $block: block, $at: at } = varying.arr;
  block.bytes.write(bytes, at, block.end - at, "latin1");
  return new Out(varying, marks, () => decode(byteString(block.bytes, at, at + varying.len)));
}

/** The code around a `long` that is a number relies on its staying small, as the column's type once promised. */
function withinColumn(value: number): number {
  if (Math.abs(value) <= 2 ** 48) return value;
  throw new Fault(
    `${value} was fetched from a column that had at most 14 digits; migrate again with today's schema`,
    "SIGABRT",
  );
}

/** Text that has overflowed a member is longer than its array, and stays so unless it is replaced. */
function textIn(text: string, size: number): CString {
  const length = text.length * 4 > size ? encode(text).length : 0;
  if (length <= size) return char.array(size, text);
  const { $block: block, $at: at } = char.array(length, text);
  return char.pointerAt(block, at, size);
}

/**
 * Something for SQL or a C function to write to: a `char[size]`, a varchar or a number, which starts as `current`.
 * The statement, or `fill`, gives the new values in a tuple.
 */
export function out(current: string, size: number, marks?: Marks): Out<string, CString>;
export function out(current: string, type: StructType<Varying, unknown>, marks?: Marks): Out<string, never>;
export function out<T>(current: NoInfer<T>, type: ElementType<T>, marks?: Marks): Out<T, Ptr<T>>;
export function out(
  current: unknown,
  type: number | StructType<Varying, unknown> | ElementType<unknown>,
  marks?: Marks,
): Out<unknown> {
  if (type instanceof StructType) return varyingOut(current as string, type, marks);
  if (typeof type === "number") {
    const chars = textIn(current as string, type);
    return new Out(chars, marks, () => textOf(chars));
  }
  const cell = type.cell(current);
  return new Out(cell, marks, type === smallLong ? () => withinColumn(cell.value as number) : () => cell.value);
}

/** The values of the `out`s in a list. NULL fits every type, so it is told apart first. */
export type Outs<List, Found extends unknown[] = []> = List extends readonly [infer First, ...infer Rest]
  ? Outs<Rest, [First] extends [never] ? Found : [First] extends [Out<infer T>] ? [...Found, T] : Found>
  : Found;

type Lent<List> = { [At in keyof List]: PointerFor<List[At]> };
type PointerFor<Value> = Value extends Out<unknown, infer P> ? P : Value;

export function hasLoans(values: readonly unknown[]): boolean {
  for (const value of values) if (value instanceof Loan) return true;
  return false;
}

/** The list with each loan's bytes in its place. */
export const lent = <Value>(values: readonly (Value | Loan)[]): (Value | Pointer | Marked)[] =>
  values.map((value) => (value instanceof Loan ? value.storage : value));

export function settled(values: readonly unknown[]): unknown[] {
  const results: unknown[] = [];
  for (const value of values) {
    if (value instanceof Out) results.push(value.settle());
    else if (value instanceof Loan) value.settle();
  }
  return results;
}

type Filled<Args, Result> = [Result] extends [never]
  ? [...Outs<Args>, never]
  : [Result] extends [Promise<infer Later>]
    ? Promise<[...Outs<Args>, Later]>
    : [...Outs<Args>, Result];

/** Calls a function that writes to buffers. Gives the text of each `out` among the arguments, and then its result. */
export function fill<Args extends unknown[], Result>(
  callee: (...args: NoInfer<Lent<Args>>) => Result,
  ...args: Args
): Filled<Args, Result> {
  const result = callee(...(lent(args) as Lent<Args>));
  const withTexts = (value: unknown): unknown[] => [...settled(args), value];
  return (result instanceof Promise ? result.then(withTexts) : withTexts(result)) as Filled<Args, Result>;
}

type Tuple<Result> = Awaited<Result> extends readonly unknown[] ? Awaited<Result> : never;

type FilledTuple<Args, Result> = [Result] extends [Promise<unknown>]
  ? Promise<[...Outs<Args>, ...Tuple<Result>]>
  : [...Outs<Args>, ...Tuple<Result>];

/** As `fill`, for a function that returns a tuple, whose values then follow the texts. */
export function fillTuple<Args extends unknown[], Result>(
  callee: (...args: NoInfer<Lent<Args>>) => Result,
  ...args: Args
): FilledTuple<Args, Result> {
  const result = callee(...(lent(args) as Lent<Args>));
  const withTexts = (values: unknown): unknown[] => [...settled(args), ...(values as unknown[])];
  return (result instanceof Promise ? result.then(withTexts) : withTexts(result)) as FilledTuple<Args, Result>;
}

/** As `out`, for a member that SQL fills in its place, so that the statement gives nothing for it. */
export function field<Key extends string>(
  object: Record<Key, string>,
  key: Key,
  type: number | StructType<Varying, unknown>,
  marks?: Marks,
): Loan;
export function field<Key extends string, T>(
  object: Record<Key, NoInfer<T>>,
  key: Key,
  type: ElementType<T>,
  marks?: Marks,
): Loan;
export function field(object: Record<string, unknown>, key: string, type: unknown, marks?: Marks): Loan {
  // A loop's last fetch may name a row past the end of its array, which is a fault only if it stores.
  if (isOutside(object)) {
    const [element, length] = typeof type === "number" ? [char, type] : [type as ElementType<unknown>, SINGLE];
    return new Loan(element.pointerAt(NOWHERE, 0, length), marks, () => undefined);
  }
  const { storage, settle } = out(object[key], type as ElementType<unknown>, marks);
  return new Loan(storage, undefined, () => (object[key] = settle()));
}
