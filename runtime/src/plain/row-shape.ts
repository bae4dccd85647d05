import { array } from "../memory/array-type.ts";
import { allocate, copyBytes, NOWHERE } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import { type Pointer, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { type Struct, StructType } from "../memory/struct.ts";
import { NO_LIMIT } from "../memory/words.ts";
import { Loan } from "../out.ts";
import type { Marks } from "../sql/host.ts";
import { textAt } from "../text/c-string.ts";
import { isOutside } from "./elements.ts";
import { Shape } from "./shape.ts";
import { lendTexts, memberTextArray } from "./text-array.ts";

type Plain = Record<string, unknown>;
type Layout = StructType<Struct, unknown>;

/** `char member[length][size]` */
export type TextsMember = readonly [size: number, length: number];

/** The C type of each member. A number stands for a `char` array of that size. */
export type RowMembers = Record<string, CType<unknown> | number | TextsMember>;

const isTexts = (member: RowMembers[string] | undefined): member is TextsMember => Array.isArray(member);

function layoutOf(members: RowMembers): Layout {
  const typeOf = (member: RowMembers[string]): CType<unknown> =>
    typeof member === "number"
      ? array(char, member)
      : isTexts(member)
        ? array(array(char, member[0]), member[1])
        : member;
  return new StructType(
    Object.fromEntries(Object.entries(members).map(([name, member]) => [name, typeOf(member)])),
    {},
  );
}

function copyIn(members: RowMembers, row: Plain, bytes: Struct): Struct {
  for (const { name, type, offset } of bytes.$type.members.values()) {
    const value = isTexts(members[name]) ? lendTexts(row[name] as string[]).storage : row[name];
    type.write(bytes.$block, bytes.$at + offset, value);
  }
  return bytes;
}

function copyOut(members: RowMembers, { $type: layout, $block: block, $at: at }: Struct, target: Plain): Plain {
  for (const { name, type, offset } of layout.members.values()) {
    if (typeof members[name] === "number") target[name] = textAt(block, at + offset, NO_LIMIT);
    else if (!isPart(type)) target[name] = type.read(block, at + offset);
    else {
      const loan = isTexts(members[name]) ? lendTexts(target[name] as string[]) : undefined;
      const part = (loan?.storage ?? target[name]) as Pointer;
      copyBytes(part.$block, part.$at, block, at + offset, type.size);
      loan?.settle();
    }
  }
  return target;
}

const isPart = ({ kind }: CType<unknown>): boolean => kind === "array" || kind === "struct";

/** A plain struct of numbers, strings, varchars and arrays that SQL takes as a row. The C types decide how columns are cut and padded. */
export class RowShape<T extends object> extends Shape<T> {
  readonly #members: RowMembers;
  #layout: Layout | undefined;

  constructor(members: RowMembers, blank?: () => T) {
    super(blank ?? blankOf(members));
    this.#members = members;
  }

  /** As an input: one parameter for each member. */
  values(row: T): Pointer {
    const layout = (this.#layout ??= layoutOf(this.#members));
    return row && !isOutside(row)
      ? copyIn(this.#members, row as Plain, layout.create())
      : layout.pointerAt(NOWHERE, 0, UNSIZED);
  }

  /** As a target. A loop's last fetch may name a row past the end of an array, which is a fault only if it stores. */
  into(row: T, marks?: Marks): Loan {
    const bytes = this.values(row) as Struct;
    if (bytes.$block === NOWHERE) return new Loan(bytes, marks, () => undefined);
    return new Loan(
      bytes,
      marks,
      () => copyOut(this.#members, bytes, row as Plain),
      () => copyIn(this.#members, row as Plain, bytes),
    );
  }
}

function blankOf<T>(members: RowMembers): () => T {
  const entries = Object.entries(members);
  const fresh = (type: RowMembers[string]): unknown => {
    if (typeof type === "number") return "";
    if (isTexts(type)) return memberTextArray(type[1], type[0]);
    const block = allocate(type.size);
    return type.read(block, block.start);
  };
  const zeros = Object.fromEntries(entries.map(([name, type]) => [name, fresh(type)]));
  const parts = entries.filter(([name]) => typeof zeros[name] === "object");
  return () => {
    const row = { ...zeros };
    for (const [name, type] of parts) row[name] = fresh(type);
    return row as T;
  };
}

export const rowShape = <T extends object>(members: RowMembers): RowShape<T> => new RowShape(members);
