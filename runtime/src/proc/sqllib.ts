import type { CType } from "../memory/c-type.ts";
import type { Pointer } from "../memory/pointer.ts";
import { writeBytes } from "../text/c-string.ts";
import { tokenize } from "../sql/tokens.ts";
import { encode } from "../text/encoding.ts";
import { contextBehind } from "./context.ts";
import { readInteger } from "./read-field.ts";
import { NULLABLE_BIT, sqlald, type SQLDA } from "./sqlda.ts";
import { writeInteger } from "./write-field.ts";
import { NULL } from "../memory/pointer.ts";

const LONGEST_MESSAGE = 512;
const FLOATING_SCALE = -127;
const FUNCTION_CODES: Readonly<Record<string, number>> = {
  create: 1,
  insert: 3,
  select: 4,
  update: 5,
  drop: 8,
  delete: 9,
  begin: 34,
  declare: 34,
};

// Programs pass an int, a long or a size_t for these numbers; the low four bytes are the same in all.
const numberAt = ({ $block, $at }: Pointer): number => Number(readInteger($block, $at, 4, true));

function store(target: Pointer & { $type?: CType<unknown> }, value: number): void {
  const wide = (target.$type?.size ?? 8) === 8 && target.$at + 8 <= target.$block.end;
  writeInteger(target.$block, target.$at, wide ? 8 : 4, value);
}

/** Copies text, filled with blanks to `size`, and returns its length. */
function copyPadded(buffer: Pointer, size: number, text: string): number {
  const room = Math.min(size, buffer.$block.end - buffer.$at);
  writeBytes(buffer, text.slice(0, room).padEnd(room));
  return Math.min(text.length, room);
}

/** The whole text of the last error. */
export function sqlglmt(context: Pointer, message: Pointer, size: Pointer, length: Pointer): void {
  store(
    length,
    copyPadded(message, numberAt(size), encode(contextBehind(context).lastMessage).slice(0, LONGEST_MESSAGE)),
  );
}

/** The text of the last statement. A static one is as it was rewritten for PostgreSQL. */
export function sqlglst(context: Pointer, statement: Pointer, length: Pointer, functionCode: Pointer): number {
  const text = contextBehind(context).lastStatement;
  store(length, copyPadded(statement, numberAt(length), encode(text)));
  store(functionCode, FUNCTION_CODES[tokenize(text)[0]?.key ?? ""] ?? 0);
  return 0;
}

/** Splits a described type into its code and whether the column can be NULL. */
export function sqlnul(described: Pointer, type: Pointer, nullable: Pointer): void {
  const code = Number(readInteger(described.$block, described.$at, 2, false));
  writeInteger(type.$block, type.$at, 2, code & (NULLABLE_BIT - 1));
  writeInteger(nullable.$block, nullable.$at, 4, Number(code >= NULLABLE_BIT));
}

/** Splits the described length of a NUMBER. */
export function sqlprc(length: Pointer, precision: Pointer, scale: Pointer): void {
  const packed = numberAt(length);
  writeInteger(precision.$block, precision.$at, 4, (packed >> 8) & 0xff);
  writeInteger(scale.$block, scale.$at, 4, (packed << 24) >> 24);
}

/** As `sqlprc`, but the scale of a floating number is 0. */
export function sqlpr2(length: Pointer, precision: Pointer, scale: Pointer): void {
  sqlprc(length, precision, scale);
  if (numberAt(scale) === FLOATING_SCALE && numberAt(precision) === 0) writeInteger(scale.$block, scale.$at, 4, 0);
}

/** The size of a VARCHAR with its length and padding. */
export function sqlvcp(dataLength: Pointer, totalLength: Pointer): void {
  store(totalLength, (numberAt(dataLength) + 3) & ~1);
}

/** Descriptors are collected when nothing points at them. */
export function sqlclu(_descriptor: Pointer): void {}

export const sqlglm = (message: Pointer, size: Pointer, length: Pointer): void => sqlglmt(NULL, message, size, length);
export const sqlgls = (text: Pointer, length: Pointer, code: Pointer): number => sqlglst(NULL, text, length, code);

export const sqlaldt = (_context: Pointer, items: number, name: number, indicatorName: number): SQLDA =>
  sqlald(items, name, indicatorName);
export const sqlclut = (_context: Pointer, descriptor: Pointer): void => sqlclu(descriptor);
export const sqlnult = (_context: Pointer, described: Pointer, type: Pointer, nullable: Pointer): void =>
  sqlnul(described, type, nullable);
export const sqlprct = (_context: Pointer, length: Pointer, precision: Pointer, scale: Pointer): void =>
  sqlprc(length, precision, scale);
export const sqlpr2t = (_context: Pointer, length: Pointer, precision: Pointer, scale: Pointer): void =>
  sqlpr2(length, precision, scale);
export const sqlvcpt = (_context: Pointer, dataLength: Pointer, totalLength: Pointer): void =>
  sqlvcp(dataLength, totalLength);
