import { array } from "../memory/array-type.ts";
import { allocate, type Block, copyBytes, NOWHERE } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import { type Pointer, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { type Struct, StructType } from "../memory/struct.ts";
import { textLength } from "../memory/words.ts";
import { Loan } from "../out.ts";
import type { Marks } from "../sql/host.ts";
import { textAt } from "../text/c-string.ts";
import { isOutside, isUnmade } from "./elements.ts";
import { Mirror } from "./mirror.ts";
import { Shape } from "./shape.ts";
import { lendTexts, memberTextArray, putText } from "./text-array.ts";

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

/** Undefined for text that fills its member. */
const endedText = (block: Block, at: number, size: number): string | undefined =>
  textLength(block, at, size) < size ? textAt(block, at, size) : undefined;

/** Takes text that fills a row's member, and has no NUL. */
export type StoreFull = (row: object, name: string, block: Block, at: number) => void;

function copyOut(members: RowMembers, bytes: Struct, target: Plain, storeFull: StoreFull): Plain {
  const { $type: layout, $block: block, $at: at } = bytes;
  for (const { name, type, offset } of layout.members.values()) {
    if (typeof members[name] === "number") {
      const text = endedText(block, at + offset, type.size);
      if (text === undefined) storeFull(target, name, block, at + offset);
      else target[name] = text;
    } else if (!isPart(type)) target[name] = type.read(block, at + offset);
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

/** Each takes a row, the values that its bytes stand for, and those bytes. */
interface RowConverter {
  toBytes(row: object, known: Plain, block: Block, at: number): boolean;
  fromBytes(row: object, known: Plain, block: Block, at: number): void;
}

/** For a row of numbers and strings. Compiled from text, as a loop over names is slow. Only quoted names and numbers enter it. */
function compileConverter(layout: Layout, storeFull: StoreFull): RowConverter {
  const members = [...layout.members.values()];
  const parts = members.map(({ name, type, offset }, index) => {
    const [key, place] = [`[${JSON.stringify(name)}]`, `block, at + ${offset}`];
    const isText = type.kind === "array";
    const write = isText ? `putText(${place}, ${type.size}, value)` : `types[${index}].write(${place}, value)`;
    const read = isText ? `endedText(${place}, ${type.size})` : `types[${index}].read(${place})`;
    return [
      `if (!Object.is((value = row${key}), known${key})) { known${key} = value; ${write}; changed = true; }`,
      `if ((value = ${read}) === undefined) { storeFull(row, ${JSON.stringify(name)}, ${place}); known${key} = null; }
      else if (!Object.is(value, known${key})) row${key} = known${key} = value;`,
    ];
  });
  const source = `return {
    toBytes(row, known, block, at) { let value, changed = false; ${parts.map(([to]) => to).join("\n")} return changed; },
    fromBytes(row, known, block, at) { let value; ${parts.map(([, from]) => from).join("\n")} },
  }`;
  const types = members.map(({ type }) => type);
  const given = { types, putText, endedText, storeFull };
  return new Function(...Object.keys(given), source)(...Object.values(given)) as RowConverter;
}

const mirrors = new WeakMap<object, Mirror>();

/** A plain struct that SQL takes as a row. The C types decide how columns are cut and padded. */
export class RowShape<T extends object> extends Shape<T> {
  readonly #members: RowMembers;
  readonly #storeFull: StoreFull;
  #layout: Layout | undefined;
  #converter: RowConverter | undefined;

  /** Without `storeFull`, SQL ends all text that it stores. */
  constructor(members: RowMembers, blank?: () => T, storeFull: StoreFull = () => {}) {
    super(blank ?? blankOf(members));
    this.#members = members;
    this.#storeFull = storeFull;
  }

  /** As an input: one parameter for each member. */
  values(row: T): Pointer {
    const layout = (this.#layout ??= layoutOf(this.#members));
    return row && !isOutside(row)
      ? copyIn(this.#members, row as Plain, layout.create())
      : layout.pointerAt(NOWHERE, 0, UNSIZED);
  }

  /** An array of rows as a host array, be it an input or a target. */
  each(rows: T[], marks?: Marks): Loan {
    let mirror = mirrors.get(rows);
    if (!mirror) mirrors.set(rows, (mirror = this.#mirrorFor(rows)));
    return mirror.lend(marks);
  }

  #mirrorFor(rows: T[]): Mirror {
    const layout = (this.#layout ??= layoutOf(this.#members));
    const converter = (this.#converter ??= compileConverter(layout, this.#storeFull));
    const blank = blankOf<Plain>(this.#members);
    const known = new Map<number, Plain>();
    const knownAt = (index: number): Plain => known.get(index) ?? known.set(index, blank()).get(index)!;
    return new Mirror(layout, rows.length, {
      toBytes: (index, block, at) =>
        !isUnmade(rows, index) && converter.toBytes(rows[index]!, knownAt(index), block, at),
      fromBytes: (index, block, at) => converter.fromBytes(rows[index]!, knownAt(index), block, at),
    });
  }

  /** As a target. A loop's last fetch may name a row past the end of an array, which is a fault only if it stores. */
  into(row: T, marks?: Marks): Loan {
    const bytes = this.values(row) as Struct;
    if (bytes.$block === NOWHERE) return new Loan(bytes, marks, () => undefined);
    return new Loan(
      bytes,
      marks,
      () => copyOut(this.#members, bytes, row as Plain, this.#storeFull),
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
