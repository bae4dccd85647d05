import { Fault } from "../fault.ts";
import { type Block, NOWHERE } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { NULL, Pointer } from "../memory/pointer.ts";
import type { Struct, StructType } from "../memory/struct.ts";
import { flatten, type Host, Marked, UNBOUNDED } from "../sql/host.ts";
import { type CharMap, isLayoutName, type Layout, LAYOUTS } from "./layouts.ts";
import { OraError } from "./ora-error.ts";

/** What a statement takes in `${…}`. */
export type HostValue = Pointer | Marked | number | bigint | string;

/** The `size` of text behind a pointer, which only its contents tell. */
export const UNKNOWN_SIZE = -1;

/** The storage of one column or parameter, for one row or for several. */
export class Field {
  readonly layout: Layout;
  readonly block: Block;
  readonly at: number;
  /** The bytes of one element, without a length that stands before them. */
  readonly size: number;
  /** 0 for a scalar, which serves every row. */
  stride = 0;
  /** Infinity behind a pointer. */
  count = 1;
  /** Each element is a pointer to the text. */
  indirect = false;
  /** It was reached through a pointer variable, which can point elsewhere next time. */
  movable = false;
  indicator: Field | number | undefined = undefined;

  constructor(layout: Layout, block: Block, at: number, size: number) {
    this.layout = layout;
    this.block = block;
    this.at = at;
    this.size = size;
  }

  /** A copy, since a statement keeps its fields from one run to the next. */
  withIndicator(indicator: Field["indicator"]): Field {
    return Object.assign(new Field(this.layout, this.block, this.at, this.size), this, { indicator });
  }

  /** One element of an `indirect` field. */
  follow(row: number): Field {
    const target = voidPtr.read(this.block, this.at + row * this.stride);
    return new Field(this.layout, target === NULL ? NOWHERE : target.$block, target?.$at ?? 0, this.size);
  }
}

/** A parameter such as `char name[20]`, which is a pointer to C and an array to Pro*C. */
export function sized(pointer: Pointer & { readonly $type: CType<unknown> }, length: number): Pointer {
  return pointer === NULL ? NULL : pointer.$type.pointerAt(pointer.$block, pointer.$at, length);
}

const MARK = /^([a-z_2 ]+)(?:\((\d+)\))?$/;
const marks = new Map<string, readonly [Layout, number | undefined]>();

/** Reads a datatype as `typed` takes it: "date", "string(20)". */
function parseMark(mark: string): readonly [Layout, number | undefined] {
  let parsed = marks.get(mark);
  if (!parsed) {
    const [, name = "", length] = MARK.exec(mark) ?? [];
    if (!isLayoutName(name)) throw new Fault(`"${mark}" is not one of Oracle's external datatypes`, "SIGABRT");
    marks.set(mark, (parsed = [LAYOUTS[name], length === undefined ? undefined : Number(length)]));
  }
  return parsed;
}

function ownLayout({ kind, capacity }: Host, charMap: CharMap): Layout {
  switch (kind) {
    case "text":
      return LAYOUTS[capacity > 0 ? charMap : "charz"];
    case "char":
    case "uchar":
      return LAYOUTS.charf;
    case "varchar":
    case "cursor":
    case "float":
      return LAYOUTS[kind];
    case "double":
      return LAYOUTS.float;
    case "short":
    case "int":
    case "long":
      return LAYOUTS.integer;
    case "bool":
    case "ushort":
    case "uint":
    case "ulong":
      return LAYOUTS.unsigned;
    default:
      throw new OraError(3115);
  }
}

function ownSize(host: Host, layout: Layout): number {
  const prefix = layout.form === "counted" ? layout.prefix : 0;
  if (host.kind === "text") return host.capacity > 0 ? host.capacity - prefix : UNKNOWN_SIZE;
  // A pointer to a struct whose array has one byte, as `VARCHAR *p` is, leads to an allocation that is larger.
  const isOpenEnded = host.type.kind === "struct" && host.capacity <= 1 && host.count === UNBOUNDED && !host.inRows;
  if (prefix > 0 && isOpenEnded) return UNKNOWN_SIZE;
  return host.kind === "varchar" ? host.capacity : host.type.size - prefix;
}

/** Programs from 32-bit machines declare a length of 4 bytes as a `long`, and their data follows it. */
function withOwnPrefix(layout: Layout, { type }: Host): Layout {
  if (layout.form !== "counted" || layout.prefix !== 4 || type.kind !== "struct") return layout;
  const [length] = (type as StructType<Struct, unknown>).members.values();
  return length?.type.kind === "long" || length?.type.kind === "ulong" ? { ...layout, prefix: 8 } : layout;
}

function fieldOf(host: Host, charMap: CharMap): Field {
  const [marked, length] = host.mark === undefined ? [] : parseMark(host.mark);
  const layout = marked ? withOwnPrefix(marked, host) : ownLayout(host, charMap);
  const field = new Field(layout, host.block, host.at, length ?? ownSize(host, layout));
  field.indirect = host.kind === "text" && host.type.kind === "pointer";
  field.movable = host.holder !== undefined;
  if (host.repeated) {
    field.stride = host.stride;
    field.count = host.count === UNBOUNDED ? Infinity : host.count;
  }
  return field;
}

export const isStored = (value: HostValue): value is Pointer | Marked =>
  typeof value === "object" && (!(value instanceof Marked) || typeof value.value === "object");

/** The columns that a variable stands for, each with the indicator in the same position. */
export function fieldsOf(variable: Pointer | Marked, indicator: HostValue | undefined, charMap: CharMap): Field[] {
  const fields = flatten(variable, []).map((host) => fieldOf(host, charMap));
  if (indicator === undefined) return fields;
  const indicators = isStored(indicator) ? fieldsOf(indicator, undefined, charMap) : [Number(indicator)];
  fields.forEach((field, i) => (field.indicator = indicators[i]));
  return fields;
}

/** How many rows these hold: as many as asked for, but no more than the shortest has. A scalar holds one. */
export function rowsIn(fields: Iterable<Field>, asked: number | undefined): number {
  if (asked !== undefined && asked < 0) throw new OraError(2126);
  let rows = asked ?? Infinity;
  for (const { count, indicator } of fields) {
    rows = Math.min(rows, count, indicator instanceof Field && indicator.stride > 0 ? indicator.count : Infinity);
  }
  return rows === Infinity ? 1 : rows;
}

/** What a handle such as a LOB locator stands for. */
export function ownerOf(field: Field, row: number): unknown {
  return (field.indirect ? field.follow(row) : field).block.owner;
}

export const addressOf = (field: Field, row: number): Pointer =>
  new Pointer(field.block, field.at + row * field.stride);
