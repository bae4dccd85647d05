import { Fault } from "../fault.ts";
import { BitField } from "./bit-field.ts";
import { allocate, type Block, copyBytes } from "./block.ts";
import type { CType, InitOf, ValueOf } from "./c-type.ts";
import { type ArrayInit, createArray } from "./element-type.ts";
import { Elements } from "./elements.ts";
import { layOut, type Layout, type LayoutOptions } from "./layout.ts";
import { advance } from "./pointer-math.ts";
import { allowSubscripts, Pointer, type Ptr, SINGLE, UNSIZED } from "./pointer.ts";
import { compileView, type ViewClass } from "./struct-view.ts";
import type { TextMember } from "./text-member.ts";

/** A struct or union over bytes. It is also the pointer to itself, and the array that starts with it. */
export class Struct extends Pointer {
  readonly [index: number]: this;
  declare readonly $type: StructType<Struct, unknown>;
  /** As a subscript, and far quicker in a tight loop. Each struct's class has its own. */
  declare readonly $get: (index: number) => this;

  [Symbol.iterator](): Iterator<this> {
    return new Elements(this.$length, (index) => this.$get(index));
  }
}

/** A view takes more room than most structs do. */
const MOST_KEPT = 1 << 16;

allowSubscripts(
  Struct.prototype,
  (self, index) => {
    const element = advance(self, index);
    // Kept on the array, where the next subscript finds it at native speed.
    if (index >= 0 && index < MOST_KEPT) {
      Object.defineProperty(self, index, { value: element, writable: true, enumerable: true, configurable: true });
    }
    return element;
  },
  (self, index, value) => assign(advance(self, index), value as Struct),
);

type MemberType = CType<unknown> | TextMember | BitField<number> | BitField<bigint>;
export type Members = Record<string, MemberType>;

export interface Member {
  readonly name: string;
  /** For a bit-field, a type that reads and writes only its bits. */
  readonly type: CType<unknown, unknown>;
  readonly offset: number;
  /** For a `char` array whose accessor takes and gives a string. */
  readonly text?: TextMember;
}

export interface StructOptions {
  /** The largest alignment of a member, as in `#pragma pack`. */
  readonly pack?: number;
  /** Where the members lie, if attributes such as `aligned` move them. */
  readonly layout?: Layout;
  /** Marks a struct that SQL takes as one value, such as "varchar". */
  readonly role?: string;
}

function place(name: string, declared: MemberType, bitOffset: number): Member {
  const offset = Math.floor(bitOffset / 8);
  if ("bytes" in declared) return { name, type: declared.bytes, offset, text: declared };
  if (!(declared instanceof BitField)) return { name, type: declared as CType<unknown, unknown>, offset };
  const field = declared as BitField<number | bigint>;
  const type: CType<number | bigint, number | bigint> = {
    kind: field.type.kind,
    size: field.type.size,
    align: 1,
    read: (block, at) => field.read(block, at, bitOffset % 8),
    write: (block, at, value) => field.write(block, at, value, bitOffset % 8),
    pointerAt() {
      throw new Fault(`the bit-field ${name} has no address`);
    },
  };
  return { name, type, offset };
}

function shapeOf(member: MemberType): { size: number; align: number } {
  if ("bytes" in member) return member.bytes;
  return member instanceof BitField ? { ...member, size: member.type.size, align: member.type.align } : member;
}

export class StructType<T extends Struct, Init = StructInit<T>> implements CType<T, Init | T, T> {
  readonly kind = "struct";
  readonly size: number;
  readonly align: number;
  readonly role: string | undefined;
  readonly members: ReadonlyMap<string, Member>;
  #View: ViewClass<Struct> | undefined;

  constructor(declared: Members, options: StructOptions & LayoutOptions) {
    const layout = options.layout ?? layOut(Object.values(declared).map(shapeOf), options);
    const members = Object.entries(declared).map(([name, type], i) => place(name, type, layout.bitOffsets[i]!));
    this.size = layout.size;
    this.align = layout.align;
    this.role = options.role;
    this.members = new Map(members.map((member) => [member.name, member]));
  }

  #compile(): ViewClass<Struct> {
    const View = compileView<Struct>([...this.members.values()], this.size, Struct.prototype);
    Object.defineProperty(View.prototype, "$type", { value: this });
    return (this.#View = View);
  }

  get View(): ViewClass<Struct> {
    return this.#View ?? this.#compile();
  }

  pointerAt(block: Block, at: number, length: number): T {
    return new this.View(block, at, length) as T;
  }

  read(block: Block, at: number): T {
    return this.pointerAt(block, at, UNSIZED);
  }

  write(block: Block, at: number, value: Init | T): void {
    if (value instanceof Struct) return copyBytes(block, at, value.$block, value.$at, this.size);
    for (const [name, init] of Object.entries(value as object)) {
      const member = this.members.get(name);
      if (member && init !== undefined) member.type.write(block, at + member.offset, init);
    }
  }

  /** A new struct: zeros, some members, or a copy of another. `extra` bytes follow it, for a flexible array member. */
  create(init?: Init | T, extra = 0): T {
    const block = allocate(this.size + extra);
    if (init !== undefined) this.write(block, block.start, init);
    return this.read(block, block.start);
  }

  array(length: number, init?: ArrayInit<Init | T>): T {
    return createArray<Init | T, T>(this, length, init);
  }
}

/** The initialiser of a struct that names itself, where TypeScript cannot infer one. */
export type StructInit<T> = { readonly [Name in keyof T as Name extends keyof Struct ? never : Name]?: unknown };

export type StructOf<M extends Members> = StructType<
  Struct & { -readonly [Name in keyof M]: ValueOf<M[Name]> },
  { readonly [Name in keyof M]?: InitOf<M[Name]> }
>;

export function struct<M extends Members>(members: M, options: StructOptions = {}): StructOf<M> {
  return new StructType(members, options);
}

export function union<M extends Members>(members: M, options: StructOptions = {}): StructOf<M> {
  return new StructType(members, { ...options, union: true });
}

/** `*target = *source` */
export function assign<S extends Struct>(target: S, source: S): S {
  copyBytes(target.$block, target.$at, source.$block, source.$at, target.$type.size);
  return target;
}

/** `&row.name`, for a member that is not a struct or an array. */
export function ref<S extends Struct, Name extends keyof S & string>(row: S, name: Name): Ptr<S[Name]> {
  const { type, offset } = row.$type.members.get(name)!;
  return type.pointerAt(row.$block, row.$at + offset, SINGLE) as Ptr<S[Name]>;
}
