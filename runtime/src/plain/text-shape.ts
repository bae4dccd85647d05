import { Fault } from "../fault.ts";
import { ArrayType } from "../memory/array-type.ts";
import { copyBytes, ZEROS } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import { layOut } from "../memory/layout.ts";
import { type CString, NULL, SINGLE } from "../memory/pointer.ts";
import { StructType } from "../memory/struct.ts";
import { isPlain } from "../text/c-string.ts";
import { encode } from "../text/encoding.ts";
import { type Copy, copyOfPart, eachWith } from "./copying.ts";
import { MemberBlock, type Storage, storageFor } from "./member-block.ts";
import {
  anyHasBytes,
  bytesOfStruct,
  copyLosses,
  knownBytesOf,
  Part,
  type Plan,
  type Slot,
  structPrototypes,
  writeText,
} from "./overflow.ts";
import { type RowMembers, RowShape, type TextsMember } from "./row-shape.ts";
import type { Init } from "./shape.ts";
import { bytesOfStructs, type FullText, roomForStructs, storeFullText } from "./struct-bytes.ts";
import { memberTextArray } from "./text-array.ts";

type Members = Record<string, unknown>;

interface Embedded {
  readonly plan: Plan;
  readonly align: number;
  create(): object;
  array(length: number): object[];
  assign(target: object, source: object): object;
}

/** A number stands for a `char` array of that size, and `null` for a pointer. A pair is an array of structs or texts. */
type Declared = number | null | CType<unknown> | Embedded | readonly [Embedded, number] | TextsMember;

export interface TextOptions<T> {
  /** The strings that may be given more than they have room for. As in C, that runs on into the next member. */
  readonly mayOverflow?: readonly (keyof T)[];
  /** The same, where the config says that it never happens. The program stops if it does. */
  readonly mustFit?: readonly (keyof T)[];
  /** The numbers whose address goes to code that needs bytes there. */
  readonly addressed?: readonly (keyof T)[];
  /** Its strings may fill their arrays, as no code reads past one. */
  readonly fixedWidth?: true;
}

interface Described {
  readonly size: number;
  readonly align: number;
  readonly slot: (name: string, offset: number, size: number) => Slot;
  /** A value that all structs can share, or a way to make each its own part. */
  readonly blank?: unknown;
  /** For a member that is bytes, or a cell. */
  readonly type?: CType<unknown>;
  readonly embedded?: Embedded;
}

function describe(member: Declared, isAddressed: boolean): Described {
  const slotOf = (kind: "text" | "pointer" | "bytes" | "cell"): Described["slot"] => {
    return (name, offset, size) => ({ kind, name, offset, size });
  };
  if (typeof member === "number") return { size: member, align: 1, slot: slotOf("text"), blank: "" };
  if (member === null) return { size: 8, align: 8, slot: slotOf("pointer"), blank: null };
  if ("read" in member) {
    const { size, align } = member;
    if (member instanceof ArrayType || member instanceof StructType || isAddressed)
      return { size, align, slot: slotOf(isAddressed ? "cell" : "bytes"), type: member };
    const type = member as CType<unknown, unknown>;
    const slot: Described["slot"] = (name, offset) => ({ kind: "number", name, offset, size, type });
    return { size, align, slot, blank: member.read(ZEROS, 0) };
  }
  const [embedded, length] = "plan" in member ? [member, undefined] : member;
  if (typeof embedded === "number") {
    const slot: Described["slot"] = (name, offset, size) => ({ kind: "texts", name, offset, size, each: embedded });
    return { size: embedded * length!, align: 1, slot, blank: () => memberTextArray(length!, embedded) };
  }
  const { plan, align } = embedded;
  return {
    size: plan.size * (length ?? 1),
    align,
    slot: (name, offset, size) => ({ kind: length === undefined ? "struct" : "structs", name, offset, size, plan }),
    blank: () => (length === undefined ? embedded.create() : embedded.array(length)),
    embedded,
  };
}

const fits = (text: string, size: number): boolean =>
  text.length < size && (isPlain(text) || encode(text).length < size);

/** Compiled from text, so that each struct has a class and accessors of its own. Only quoted names and numbers enter it. */
function compileClass(
  plan: Plan,
  described: readonly Described[],
  checked: readonly unknown[],
  stops: boolean,
): () => object {
  const blanks = described.map(({ blank }) => blank);
  const members = plan.slots.map(({ name, kind, size }, at) => {
    const key = JSON.stringify(name);
    if (kind === "bytes") return `${key} = bytesAt(this.#storage, ${at});`;
    if (kind === "cell")
      return `#cell${at} = bytesAt(this.#storage, ${at}); get ${key}() { return this.#cell${at}.get(0); }
        set ${key}(value) { this.#cell${at}.set(0, value); }`;
    if (typeof blanks[at] === "function") return `${key} = partAt(this, ${at});`;
    if (!checked.includes(name)) return `${key} = blanks[${at}];`;
    return `#text${at} = ""; get ${key}() { return this.#text${at}; }
      set ${key}(text) { if (fits(text, ${size})) this.#text${at} = text; else overflow(this, ${at}, text); }`;
  });
  const first = plan.slots.find(({ kind }) => kind === "bytes" || kind === "cell");
  if (first) members.unshift(`#storage = storageFor(this, plan, ${first.offset}, ${stops});`);
  const cells = plan.slots.flatMap(({ name, kind }, at) => (kind === "cell" ? [{ name, at }] : []));
  const cases = cells.map(({ name, at }) => `case ${JSON.stringify(name)}: return this.#cell${at};`);
  if (cells.length > 0) members.push(`$cell(name) { switch (name) { ${cases.join(" ")} } }`);
  const bytesAt = (storage: Storage, at: number): unknown => {
    const [slot, type] = [plan.slots[at]!, described[at]!.type!];
    const block = new MemberBlock(storage, slot);
    return slot.kind === "cell" ? type.pointerAt(block, block.start, SINGLE) : type.read(block, block.start);
  };
  const partAt = (struct: object, at: number): object =>
    new Part((blanks[at] as () => object)(), { struct, plan, offset: plan.slots[at]!.offset });
  const overflow = (struct: object, at: number, text: string): void => {
    const { name, offset, size } = plan.slots[at]!;
    if (!stops) return writeText(struct, plan, offset, text);
    throw new Fault(
      `${encode(text).length} bytes of text do not fit ${name}[${size}], as the config says all text does`,
    );
  };
  const given = { blanks, partAt, fits, overflow, plan, storageFor, bytesAt };
  const compile = new Function(...Object.keys(given), `return class { ${members.join("\n")} }`);
  const Struct = compile(...Object.values(given)) as new () => object;
  structPrototypes.add(Struct.prototype as object);
  for (const name of [...checked, ...cells.map((cell) => cell.name)])
    Object.defineProperty(Struct.prototype, name as string, { enumerable: true });
  function asData(this: Members): Members {
    return Object.fromEntries(plan.slots.map(({ name }) => [name, this[name]]));
  }
  for (const key of ["toJSON", Symbol.for("nodejs.util.inspect.custom")])
    Object.defineProperty(Struct.prototype, key, { value: asData, writable: true });
  return () => new Struct();
}

/** A plain struct that knows where gcc puts its members, as some use is not proven to stay in its member. */
class TextShape<T extends object> extends RowShape<T> {
  readonly plan: Plan;
  readonly align: number;
  readonly #described: readonly Described[];
  readonly #fullText: FullText;
  #partCopies: (Copy | undefined)[] | undefined;

  constructor(
    members: Readonly<Record<string, Declared>>,
    { mayOverflow, mustFit, addressed = [], fixedWidth }: TextOptions<T>,
  ) {
    const described = Object.entries(members).map(([name, member]) =>
      describe(member, addressed.includes(name as keyof T)),
    );
    const { size, align, bitOffsets } = layOut(described, {});
    const slots = Object.keys(members).map((name, at) =>
      described[at]!.slot(name, bitOffsets[at]! / 8, described[at]!.size),
    );
    const plan = { size, slots };
    let make: (() => object) | undefined;
    const blank = (): T => {
      make ??= compileClass(plan, described, mustFit ?? mayOverflow ?? [], mustFit !== undefined);
      return make() as T;
    };
    const fullText = fixedWidth ? "is whole" : mustFit ? "stops" : "runs on";
    const byName = new Map(slots.map((slot) => [slot.name, slot]));
    super(members as RowMembers, blank, (row, name, block, at) =>
      storeFullText(row, plan, byName.get(name)!, block, at, fullText),
    );
    this.plan = plan;
    this.align = align;
    this.#described = described;
    this.#fullText = fullText;
  }

  /** A copy of the bytes that start with this struct, for a call that reads them. */
  bytesOf(struct: T | null, size = this.plan.size): CString {
    return struct ? bytesOfStructs(struct, this.plan, size) : NULL;
  }

  /** For `fread`, `fgets`, `memcpy` and their like: the bytes that they write there go to the members. */
  bytesFor(struct: T | null, size = this.plan.size): CString {
    return struct ? roomForStructs(struct, this.plan, size, this.#fullText) : NULL;
  }

  /** A struct with bytes is copied as bytes: its text may run on past its end, and that part stays where it is. */
  override assign(target: T, source: T | Init<T>): T {
    if (!anyHasBytes() || target === source) return super.assign(target, source);
    const [to, from] = [target as Members, source as Members];
    const [bytes, own] = [knownBytesOf(source), knownBytesOf(target)];
    if (!bytes && own) {
      own.bytes.fill(0, own.start, own.end);
      copyLosses(own, undefined);
    }
    const copies = (this.#partCopies ??= this.#copiesOfParts(to));
    this.plan.slots.forEach(({ name, kind }, at) => {
      if (bytes && (kind === "text" || kind === "number")) return;
      if (from[name] === undefined) return;
      if (copies[at]) copies[at](to[name] as object, from[name] as object);
      else to[name] = from[name];
    });
    if (!bytes) return target;
    const block = bytesOfStruct(target, this.plan);
    copyBytes(block, block.start, bytes, bytes.start, this.plan.size);
    copyLosses(block, bytes);
    return target;
  }

  #copiesOfParts(example: Members): (Copy | undefined)[] {
    return this.plan.slots.map(({ name, kind }, at) => {
      const { embedded } = this.#described[at]!;
      if (!embedded) return kind === "bytes" || kind === "texts" ? copyOfPart(example[name] as object) : undefined;
      const copy: Copy = (target, source) => void embedded.assign(target, source);
      return kind === "structs" ? eachWith(copy) : copy;
    });
  }
}

export function textShape<T extends object>(
  members: Readonly<Record<keyof T, Declared>>,
  options: TextOptions<T> = {},
): TextShape<T> {
  return new TextShape(members, options);
}
