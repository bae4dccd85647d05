import type { ArrayType } from "../memory/array-type.ts";
import { type Block, NOWHERE } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { NULL, Pointer, SINGLE } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import type { Struct, StructType } from "../memory/struct.ts";
import { newString } from "../text/c-string.ts";
import { encode } from "../text/encoding.ts";

/** How SQL sees a variable, where its bytes do not tell: a name such as "date", or one for each member of a struct. */
export type Marks = string | { readonly [member: string]: Marks };

/** A host variable with what its value alone does not say. */
export class Marked {
  readonly value: Pointer | number | bigint;
  readonly marks: Marks | undefined;
  /** It is a pointer, so a `$length` that it has belongs to some array, not to it. */
  readonly unbounded: boolean;

  constructor(value: Marked | Marked["value"], marks: Marks | undefined, unbounded: boolean) {
    const inner = value instanceof Marked ? value : undefined;
    this.value = value instanceof Marked ? value.value : value;
    this.marks = marks ?? inner?.marks;
    this.unbounded = unbounded || inner?.unbounded === true;
  }
}

/** A host variable of a type such as `date`, which is a `long` in C. */
export const typed = (value: Marked | Pointer | string | number | bigint, marks: Marks): Marked =>
  new Marked(typeof value === "string" ? newString(encode(value)) : value, marks, false);

/** A pointer as a host variable: one element, or as many as the statement asks for. */
export const pointee = (pointer: Pointer): Marked => new Marked(pointer, undefined, true);

/** The `count` behind a pointer. */
export const UNBOUNDED = -1;

/** The storage of one SQL value, or of one for each row. */
export class Host {
  /** A `ScalarKind`; "text" for a `char` array or pointer; a struct's role, such as "varchar"; or "other". */
  kind = "other";
  /** Of one element. For "text" it is `char`, or a pointer type where each element points at its text. */
  type: CType<unknown, unknown>;
  mark: string | undefined;
  /** NOWHERE behind a NULL pointer. */
  block: Block;
  at: number;
  /** 1 for a scalar. */
  count = 1;
  stride: number;
  /** It is an array, or a member of an array of structs. */
  repeated = false;
  /** It is a member of an array of structs, or of a struct behind a pointer. */
  inRows = false;
  /** The size of a `char` array, or of the one that ends a `varchar`; 0 for a `char *`. */
  capacity = 0;
  /** The pointer variable that it was reached through, so that memory can be allocated for it. */
  holder: Pointer | undefined = undefined;
  indicator: Host | undefined = undefined;

  constructor(type: CType<unknown, unknown>, block: Block, at: number, mark: string | undefined) {
    this.type = type;
    this.block = block;
    this.at = at;
    this.stride = type.size;
    this.mark = mark;
  }

  pointAt(target: Pointer): void {
    [this.block, this.at] = target === NULL ? [NOWHERE, 0] : [target.$block, target.$at];
  }
}

interface Repeat {
  readonly count: number;
  readonly stride: number;
  readonly inRows: boolean;
  readonly holder?: Pointer | undefined;
}

type AnyType = CType<unknown, unknown>;

const isChar = (type: AnyType): boolean => type.kind === "char" || type.kind === "uchar";
const targetOf = (type: AnyType): AnyType => (type as unknown as { target: AnyType | undefined }).target ?? char;

/** Appends the values that a variable stands for: itself, or a struct's members in order. */
export function flatten(variable: Pointer | Marked, into: Host[]): Host[] {
  const marked = variable instanceof Marked ? variable : undefined;
  const pointer = (marked ? marked.value : variable) as Pointer & { $type?: AnyType };
  if (pointer === NULL) return leaf(into, char, NOWHERE, 0, marked?.marks, undefined, "text");
  const { $block: block, $at: at, $length: length, $type: type = char } = pointer;
  if (isChar(type) && (length !== SINGLE || marked?.unbounded)) {
    leaf(into, type, block, at, marked?.marks, undefined, "text");
    into.at(-1)!.capacity = marked?.unbounded ? 0 : Math.max(length, 0);
    return into;
  }
  const count = marked?.unbounded ? UNBOUNDED : length;
  const repeat = marked?.unbounded || length >= 0 ? { count, stride: type.size, inRows: false } : undefined;
  return walk(into, type, block, at, marked?.marks, repeat);
}

function walk(into: Host[], type: AnyType, block: Block, at: number, marks?: Marks, repeat?: Repeat): Host[] {
  if (type.kind === "struct") {
    const { role, members } = type as StructType<Struct, unknown>;
    if (role !== undefined || typeof marks === "string") {
      const host = leaf(into, type, block, at, marks, repeat, role).at(-1)!;
      for (const member of members.values()) host.capacity = member.type.size;
      return into;
    }
    const rows = repeat && { count: repeat.count, stride: repeat.stride, inRows: true };
    for (const member of members.values())
      walk(into, member.type, block, at + member.offset, marks?.[member.name], rows);
    return into;
  }
  if (type.kind === "array") {
    const { element, length } = type as unknown as ArrayType<Pointer, unknown>;
    if (isChar(element)) {
      leaf(into, element, block, at, marks, repeat, "text").at(-1)!.capacity = length;
      return into;
    }
    if (repeat) return leaf(into, type, block, at, marks, repeat, "other");
    return walk(into, element, block, at, marks, { count: length, stride: element.size, inRows: false });
  }
  if (type.kind !== "pointer") return leaf(into, type, block, at, marks, repeat, type.kind);
  const target = targetOf(type);
  if (repeat) return leaf(into, type, block, at, marks, repeat, isChar(target) ? "text" : "other");
  const holder = new Pointer(block, at);
  const value = voidPtr.read(block, at);
  const [to, position] = value === NULL ? [NOWHERE, 0] : [value.$block, value.$at];
  if (!isChar(target)) {
    return walk(into, target, to, position, marks, { count: UNBOUNDED, stride: target.size, inRows: false, holder });
  }
  leaf(into, target, to, position, marks, undefined, "text").at(-1)!.holder = holder;
  return into;
}

function leaf(
  into: Host[],
  type: AnyType,
  block: Block,
  at: number,
  marks: Marks | undefined,
  repeat: Repeat | undefined,
  kind = "other",
): Host[] {
  const host = new Host(type, block, at, typeof marks === "string" ? marks : undefined);
  host.kind = kind;
  if (repeat) {
    host.repeated = true;
    host.count = repeat.count;
    host.stride = repeat.stride;
    host.inRows = repeat.inRows;
    host.holder = repeat.holder;
  }
  into.push(host);
  return into;
}

/** As `flatten`, with each value given the indicator in the same position. */
export function flattenWith(variable: Pointer | Marked, indicator: Pointer | Marked, into: Host[]): Host[] {
  const first = into.length;
  flatten(variable, into);
  flatten(indicator, []).forEach((host, i) => {
    const value = into[first + i];
    if (value) value.indicator = host;
  });
  return into;
}
