import { ahead } from "../ahead/state.ts";
import { copyBytes, ZEROS } from "../memory/block.ts";
import { ElementType } from "../memory/element-type.ts";
import { type CString, Pointer, type Ptr } from "../memory/pointer.ts";
import { type int, short } from "../memory/scalars.ts";
import { type Struct, StructType } from "../memory/struct.ts";
import { Loan, type Out, out } from "../out.ts";
import { Existing } from "../plain/existing.ts";
import { lendTexts } from "../plain/text-array.ts";
import { hasTasks } from "../task.ts";
import type { text } from "../text/strings.ts";
import { Marked, type Marks } from "./host.ts";

type Varchar = StructType<Struct & { len: number; arr: CString }, unknown>;

/** What SQL makes of one column. The C type decides how a value is converted, cut and padded. */
export class Column<T> {
  readonly blank: T;
  readonly lend: (current: T) => Out<T>;
  /** With "indicator" it belongs to the column before it. */
  readonly role: "value" | "nullable" | "indicator";

  constructor(blank: T, lend: Column<T>["lend"], role: Column<T>["role"] = "value") {
    this.blank = blank;
    this.lend = lend;
    this.role = role;
  }
}

/** A column, a number's type such as `int`, or a `varchar(n)`. */
export type ColumnType =
  | Pick<Column<unknown>, "blank" | "role">
  | Pick<ElementType<unknown>, "pointerAt" | "kind">
  | Varchar;

export type ValueIn<Type> = Type extends { blank: infer T } ? T : Type extends { cell(): Ptr<infer T> } ? T : text;

const isColumnType = (value: unknown): value is ColumnType =>
  value instanceof Column || value instanceof ElementType || value instanceof StructType;

function columnOf(type: ColumnType): Column<unknown> {
  if (type instanceof Column) return type;
  if (type instanceof StructType) return new Column<unknown>("", (current) => out(current as string, type as Varchar));
  const number = type as ElementType<unknown>;
  return new Column(number.read(ZEROS, 0), (current) => out(current, number));
}

/** Text that is fetched as into a `char[size]`. */
export const chars = (size: number, marks?: Marks): Column<text> =>
  new Column<text>("", (current) => out(current, size, marks));

/** A column that is `null` for a NULL. */
export function orNull<Type extends ColumnType>(type: Type): Column<ValueIn<Type> | null> {
  const column = columnOf(type);
  return new Column(column.blank, column.lend, "nullable") as Column<ValueIn<Type> | null>;
}

/** The indicator variable of the column before it. */
export const indicator: Column<int> = /* @__PURE__ */ new Column<int>(0, (current) => out(current, short), "indicator");

type Members = Record<string, unknown>;

class Member {
  readonly name: string;
  readonly column: Column<unknown>;
  /** A NULL leaves the last value in a C variable, where a fetch that fails halfway can bring it to light. */
  last: unknown;

  constructor(name: string, column: Column<unknown>) {
    this.name = name;
    this.column = column;
    this.last = column.blank;
  }

  save(): () => void {
    const { last } = this;
    return () => (this.last = last);
  }
}

/** What SQL needs of a row. It is made at the first statement and kept, so that the next finds the same bytes. */
interface Lending {
  readonly loans: readonly Loan[];
  /** What stands between the holes of its loans. */
  readonly separators: readonly string[];
  readonly key: string;
}

class Described extends Existing {
  readonly #members: readonly Member[];
  #lending: Lending | undefined;

  constructor(row: object, members: readonly Member[]) {
    super(row);
    this.#members = members;
  }

  static isRow(value: object): boolean {
    return #members in value;
  }

  /** With the row's present values. Undefined for any other object. */
  static lendingOf(value: object): Lending | undefined {
    if (!(#members in value)) return undefined;
    // Clients of a pool run at once, and must not find each other's bytes half written.
    if (!value.#lending || hasTasks()) return (value.#lending = lend(value as object as Members, value.#members));
    for (const loan of value.#lending.loans) loan.renew?.();
    return value.#lending;
  }
}

declare const ROW: unique symbol;
export interface Row {
  readonly [ROW]: true;
}

/** The targets of a query, as one plain object. `INTO ${row}` fills its members in order, and leaves those that get no value. */
export function sqlRow<Types extends Record<string, ColumnType>>(
  types: Types,
): Row & { -readonly [Name in keyof Types]: ValueIn<Types[Name]> } {
  const row: Members = {};
  const members: Member[] = [];
  for (const name in types) {
    const column = columnOf(types[name] as ColumnType);
    row[name] = column.blank;
    members.push(new Member(name, column));
  }
  return new Described(row, members) as object as ReturnType<typeof sqlRow<Types>>;
}

/** Puts a value in the bytes of a loan, which a loop lends again. */
function refill(loan: Loan, fresh: Loan): void {
  const [to, from] = [bytesOf(loan), bytesOf(fresh)];
  copyBytes(to.$block, to.$at, from.$block, from.$at, from.$block.end - from.$at);
}

const bytesOf = ({ storage }: Loan): Pointer => (storage instanceof Marked ? (storage.value as Pointer) : storage);

/** The loans for a member, and for the indicator that tells whether it is `null`. */
function loansFor(row: Members, member: Member): Loan[] {
  const { name, column } = member;
  const lent = column.lend(row[name] ?? member.last);
  const flag = column.role === "nullable" ? short.cell(row[name] === null ? -1 : 0) : undefined;
  const settle = (): void => {
    if (flag) ahead.stretch?.keep(member);
    member.last = lent.settle();
    row[name] = flag?.value === -1 ? null : member.last;
  };
  const renew = (): void => {
    const current = row[name];
    const held = current ?? member.last;
    if (!Object.is(held, lent.settle())) refill(lent, column.lend(held));
    if (flag) flag.value = current === null ? -1 : 0;
  };
  const loan = new Loan(lent.storage, undefined, settle, renew);
  return flag ? [loan, new Loan(flag, undefined, () => {})] : [loan];
}

function lend(row: Members, members: readonly Member[]): Lending {
  const loans: Loan[] = [];
  const separators: string[] = [];
  for (const member of members) {
    const { role } = member.column;
    if (loans.length > 0) separators.push(role === "indicator" ? ":" : ", ");
    if (role === "nullable") separators.push(":");
    loans.push(...loansFor(row, member));
  }
  return { loans, separators, key: separators.join("") };
}

const spellings = new WeakMap<readonly string[], { readonly key: string; readonly strings: TemplateStringsArray }>();

export function hasColumns(values: readonly unknown[]): boolean {
  for (const value of values) {
    if (typeof value !== "object" || value === null || value instanceof Loan) continue;
    if (Described.isRow(value) || Array.isArray(value) || (!(value instanceof Pointer) && isColumnType(value)))
      return true;
  }
  return false;
}

/** A statement with loans in place of its rows and column types. Statements are known by their text, so that is kept. */
export function withLoans<Value>(
  strings: readonly string[],
  values: readonly Value[],
): [TemplateStringsArray, ...Value[]] {
  const statement: unknown[] = [strings];
  const separators: (readonly string[] | undefined)[] = [];
  let key = "";
  for (const value of values) {
    const lending = typeof value === "object" && value !== null ? Described.lendingOf(value) : undefined;
    separators.push(lending?.separators);
    if (lending) {
      key = key === "" ? lending.key : `${key}|${lending.key}`;
      for (const loan of lending.loans) statement.push(loan);
    } else if (typeof value === "object" && isColumnType(value)) {
      const column = columnOf(value);
      statement.push(column.lend(column.blank));
    } else statement.push(Array.isArray(value) ? lendTexts(value as string[]) : value);
  }
  let known = spellings.get(strings);
  if (known?.key !== key) {
    const parts = strings.flatMap((part, at) => [part, ...(separators[at] ?? [])]);
    spellings.set(strings, (known = { key, strings: Object.assign(parts, { raw: parts }) }));
  }
  statement[0] = known.strings;
  return statement as [TemplateStringsArray, ...Value[]];
}
