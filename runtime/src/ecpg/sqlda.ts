import { allocate } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import { cast } from "../memory/casts.ts";
import { advance } from "../memory/pointer-math.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { type CString, NULL, type Pointer, UNSIZED } from "../memory/pointer.ts";
import { bool, char, double, float, int, long, short, uint, ulong, ushort } from "../memory/scalars.ts";
import { decimal, interval, numeric } from "../pgtypes/structs.ts";
import { Host } from "../sql/host.ts";
import type { Column, Row } from "../sql/reply.ts";
import { OID } from "../sql/type-oids.ts";
import { writeBytes } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import type { Call } from "./call.ts";
import { Failure, tooMany, unsupportedType } from "./failure.ts";
import type { Input } from "./input.ts";
import { sqlda_compat_t, sqlda_t } from "./sqlda-structs.ts";
import { sqlvar_compat_t, sqlvar_t } from "./sqlda-structs.ts";
import { storeValue } from "./store-value.ts";

const TEXT = 1;
const SHORT = 3;
const NUMERIC = 16;
const DECIMAL = 17;
const LONG_DATA_FROM = 32769;

/** By the `ECPGt_` codes of ecpgtype.h. */
const TYPES: Readonly<Record<number, readonly [kind: string, type: CType<unknown>]>> = {
  1: ["text", char],
  2: ["text", char],
  3: ["short", short],
  4: ["ushort", ushort],
  5: ["int", int],
  6: ["uint", uint],
  7: ["long", long],
  8: ["ulong", ulong],
  9: ["long", long],
  10: ["ulong", ulong],
  11: ["bool", bool],
  12: ["float", float],
  13: ["double", double],
  14: ["varchar", int],
  16: ["numeric", numeric],
  17: ["decimal", decimal],
  18: ["date", long],
  19: ["timestamp", long],
  20: ["interval", interval],
  30: ["text", char],
  32: ["bytea", int],
};

const CODES_OF_COLUMNS: Readonly<Record<number, number>> = {
  [OID.int2]: 3,
  [OID.int4]: 5,
  [OID.int8]: 7,
  [OID.float4]: 12,
  [OID.float8]: 13,
  [OID.numeric]: NUMERIC,
  [OID.date]: 18,
  [OID.timestamp]: 19,
  [OID.timestamptz]: 19,
  [OID.interval]: 20,
};

function hostAt(code: number, data: Pointer): Host {
  if (!TYPES[code]) throw unsupportedType(String(code));
  const [kind, type] = TYPES[code];
  const host = new Host(type as CType<unknown, unknown>, data.$block, data.$at, undefined);
  host.kind = kind;
  return host;
}

export function sqldaInputs(call: Call, pointer: Pointer): Input[] {
  if (pointer === NULL) throw tooMany("07001");
  const area = call.informix ? cast(pointer, sqlda_compat_t) : cast(pointer, sqlda_t);
  const count = call.informix ? area.sqld : cast(pointer, sqlda_t).sqln;
  if (count < 1) throw tooMany("07001");
  return Array.from({ length: count }, (_, index) => {
    const { sqltype, sqldata, sqlind } = advance(area.sqlvar, index);
    if (sqlind === NULL || sqlind.value === 0) return hostAt(sqltype, sqldata);
    sqlind.value = -1;
    return null;
  });
}

/** Puts a new chain, of one SQLDA for each row, in the pointer variable `holder`. No rows give only the columns. */
export function storeSqlda(call: Call, holder: Pointer, columns: readonly Column[], rows: readonly Row[]): void {
  const codes = columns.map(({ type }) =>
    type === OID.numeric && call.informix ? DECIMAL : (CODES_OF_COLUMNS[type] ?? TEXT),
  );
  const build = call.informix ? compatSqlda : nativeSqlda;
  let next: Pointer = NULL;
  for (const row of rows.length > 0 ? rows.toReversed() : [undefined])
    next = build(call, { columns, codes, row }, next);
  voidPtr.write(holder.$block, holder.$at, next);
}

interface Contents {
  readonly columns: readonly Column[];
  readonly codes: readonly number[];
  readonly row: Row | undefined;
}

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;
const sizeOf = (code: number, text: ByteString | null): number =>
  code === TEXT ? (text?.length ?? 0) + 1 : TYPES[code]![1].size;

/** One object for a header and the row's data after it, so that one `free` releases it all. */
function allocateArea(header: number, { codes, row }: Contents): { start: CString; size: number; data: CString[] } {
  let size = roundUp(header, int.size);
  const offsets = (row ?? []).map((text, i) => {
    const offset = roundUp(size, codes[i] === TEXT ? int.size : TYPES[codes[i]!]![1].align);
    size = offset + sizeOf(codes[i]!, text);
    return offset;
  });
  const block = allocate(size);
  const start = char.pointerAt(block, block.start, UNSIZED);
  return { start, size, data: offsets.map((offset) => start.plus(offset)) };
}

function fill(
  call: Call,
  item: sqlvar_t | sqlvar_compat_t,
  data: CString,
  text: ByteString | null,
  column: Column,
): void {
  item.sqldata = data;
  item.sqllen = sizeOf(item.sqltype, text);
  item.sqlind = short.cell(text === null ? -1 : 0);
  if (text === null && !call.informix && item.sqltype !== NUMERIC) return;
  try {
    const form = column.binary ? "binary" : "scalar";
    storeValue(call.with({ ...call.settings, noIndicator: true }), hostAt(item.sqltype, data), 0, text, form);
  } catch (failure) {
    // The other columns are still filled.
    if (!(failure instanceof Failure)) throw failure;
    call.raise(failure);
  }
}

function nativeSqlda(call: Call, contents: Contents, next: Pointer): Pointer {
  const { columns, codes, row } = contents;
  const header = sqlda_t.size + (columns.length - 1) * sqlvar_t.size;
  const { start, data } = allocateArea(header, contents);
  const area = cast(start, sqlda_t);
  writeBytes(start, "SQLDA  ");
  area.sqldabc = header;
  area.sqln = area.sqld = columns.length;
  area.desc_next = cast(next, sqlda_t);
  columns.forEach((column, i) => {
    const item = advance(area.sqlvar, i);
    item.sqltype = codes[i]!;
    item.sqlname.length = column.name.length;
    writeBytes(item.sqlname.data, column.name);
    if (row) fill(call, item, data[i]!, row[i]!, column);
  });
  return area;
}

function compatSqlda(call: Call, contents: Contents, next: Pointer): Pointer {
  const { columns, codes, row } = contents;
  let names = sqlda_compat_t.size + columns.length * sqlvar_compat_t.size;
  const { start, size, data } = allocateArea(
    columns.reduce((end, { name }) => end + name.length + 1, names),
    contents,
  );
  const area = cast(start, sqlda_compat_t);
  area.sqld = columns.length;
  area.desc_occ = size;
  area.sqlvar = cast(start.plus(sqlda_compat_t.size), sqlvar_compat_t);
  area.desc_next = cast(next, sqlda_compat_t);
  columns.forEach((column, i) => {
    const item = advance(area.sqlvar, i);
    item.sqltype = codes[i]!;
    item.sqlxid = column.type;
    item.sqltypelen = column.size;
    item.sqlname = start.plus(names);
    writeBytes(item.sqlname, column.name);
    names += column.name.length + 1;
    if (!row) return;
    fill(call, item, data[i]!, row[i]!, column);
    [item.sqlitype, item.sqlilen] = [SHORT, short.size];
    if (item.sqllen >= LONG_DATA_FROM) item.sqlilongdata = item.sqldata;
  });
  return area;
}
