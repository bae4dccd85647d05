import { Fault } from "./fault.ts";
import { allocate } from "./memory/block.ts";
import type { CType } from "./memory/c-type.ts";
import { cast, type CFunction, fromAddress, toAddress, toFunction, toPointer } from "./memory/casts.ts";
import { NULL, Pointer, UNSIZED } from "./memory/pointer.ts";
import { PointerType } from "./memory/pointer-type.ts";
import { long } from "./memory/scalars.ts";
import { cstr } from "./text/c-string.ts";

/** An argument in the `...` of a call. A NULL pointer arrives as `null`. */
export type VarArg = number | bigint | string | Pointer | CFunction;

export interface ArgumentCursor {
  readonly args: readonly VarArg[];
  next: number;
}

function listOver(cursor: ArgumentCursor): Pointer {
  const block = allocate(0);
  block.owner = cursor;
  return new Pointer(block, block.start, UNSIZED);
}

/** The state behind a `va_list`. */
export function cursorOf(list: Pointer): ArgumentCursor {
  if (list === NULL || list.$block.owner === undefined) throw new Fault("va_list used before va_start");
  return list.$block.owner as ArgumentCursor;
}

export const va_start = (args: readonly VarArg[]): Pointer => listOver({ args, next: 0 });
export const va_copy = (list: Pointer): Pointer => listOver({ ...cursorOf(list) });

export function pointerArgument(arg: VarArg): Pointer {
  if (typeof arg === "object") return arg;
  if (typeof arg === "string") return cstr(arg);
  return typeof arg === "function" ? toPointer(arg) : fromAddress(arg);
}

export function va_arg<T>(list: Pointer, type: CType<T>): T {
  const cursor = cursorOf(list);
  return asArgument(cursor.args[cursor.next++], type);
}

/** A value as `type`. Integers and pointers of another type convert as they do in a register. */
export function asArgument<T>(given: VarArg | undefined, type: CType<T>): T {
  const arg = given === undefined ? 0 : given;
  if (type instanceof PointerType) {
    const pointer = pointerArgument(arg);
    return (type.target ? cast(pointer, type.target) : pointer) as T;
  }
  if (type.kind === "function") return (typeof arg === "function" ? arg : toFunction(pointerArgument(arg))) as T;
  if (type.kind === "int" && typeof arg === "number") return (arg | 0) as T;
  if (type.kind === "double" || type.kind === "float") return Number(arg) as T;
  if (type.kind === "struct") return type.read((arg as Pointer).$block, (arg as Pointer).$at);
  const register = allocate(8);
  const integer =
    typeof arg === "number" ? Math.trunc(arg) : typeof arg === "bigint" ? arg : toAddress(pointerArgument(arg));
  long.write(register, register.start, BigInt(integer));
  return type.read(register, register.start);
}
