import { NOWHERE } from "../memory/block.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { ptr } from "../memory/pointer-type.ts";
import { NULL } from "../memory/pointer.ts";
import { char, int, short } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";
import { writeBytes } from "../text/c-string.ts";
import { type Description, TYPE_CODE } from "./describe.ts";
import { Field, UNKNOWN_SIZE } from "./field.ts";
import { layoutOfCode, LAYOUTS } from "./layouts.ts";
import { OraError } from "./ora-error.ts";

export const NULLABLE_BIT = 0x8000;

export const SQLDA = struct({
  N: int,
  V: ptr(ptr(char)),
  L: ptr(int),
  T: ptr(short),
  I: ptr(ptr(short)),
  F: int,
  S: ptr(ptr(char)),
  M: ptr(short),
  C: ptr(short),
  X: ptr(ptr(char)),
  Y: ptr(short),
  Z: ptr(short),
});
export type SQLDA = ValueOf<typeof SQLDA>;

export function sqlald(items: number, nameBytes: number, indicatorNameBytes: number): SQLDA {
  const buffers = (bytes: number) =>
    ptr(char).array(
      items,
      Array.from({ length: items }, () => char.array(bytes + 1)),
    );
  const lengths = (bytes: number) =>
    short.array(
      items,
      Array.from({ length: items }, () => bytes),
    );
  return SQLDA.create({
    N: items,
    V: ptr(char).array(items),
    L: int.array(items),
    T: short.array(items),
    I: ptr(short).array(items),
    S: buffers(nameBytes),
    M: lengths(nameBytes),
    C: lengths(0),
    X: buffers(indicatorNameBytes),
    Y: lengths(indicatorNameBytes),
    Z: lengths(0),
  });
}

/** DESCRIBE. Of a placeholder, only the name is told. */
export function fillSqlda(sqlda: SQLDA, items: readonly Description[], outputs: boolean): void {
  sqlda.F = items.length > sqlda.N ? -items.length : items.length;
  items.slice(0, Math.max(sqlda.F, 0)).forEach(({ name, type, length, precision, scale, nullable }, i) => {
    const [buffer, room] = [sqlda.S.get(i), sqlda.M.get(i)];
    if (buffer !== NULL) writeBytes(buffer, name.slice(0, room).padEnd(room));
    sqlda.C.set(i, Math.min(name.length, room));
    if (!outputs) return;
    sqlda.T.set(i, type | (nullable ? NULLABLE_BIT : 0));
    sqlda.L.set(i, type === TYPE_CODE.number ? (precision << 8) | (scale & 0xff) : length);
  });
}

/** The buffers that the program has entered, each an array of `rows` elements. */
export function fieldsIn(sqlda: SQLDA, rows: number | undefined): Field[] {
  return Array.from({ length: sqlda.F > 0 ? Math.min(sqlda.N, sqlda.F) : sqlda.F === 0 ? 0 : sqlda.N }, (_, i) => {
    const name = layoutOfCode(sqlda.T.get(i) & (NULLABLE_BIT - 1), false);
    if (!name) throw new OraError(3115, { cause: `type ${sqlda.T.get(i)} in an SQLDA` });
    const [layout, value, flag, length] = [LAYOUTS[name], sqlda.V.get(i), sqlda.I.get(i), sqlda.L.get(i)];
    const size =
      length === 0 && name === "string"
        ? UNKNOWN_SIZE
        : Math.max(0, length - (layout.form === "counted" ? layout.prefix : 0));
    const field = new Field(layout, value === NULL ? NOWHERE : value.$block, value === NULL ? 0 : value.$at, size);
    const indicator = flag === NULL ? undefined : new Field(LAYOUTS.integer, flag.$block, flag.$at, short.size);
    field.indicator = indicator;
    if (rows !== undefined) [field.stride, field.count] = [length, rows];
    if (rows !== undefined && indicator) [indicator.stride, indicator.count] = [short.size, rows];
    return field;
  });
}
