export {
  i8,
  i16,
  i32,
  i64,
  longToFloat,
  modulo,
  quotient,
  toInt,
  toLong,
  toUlong,
  u8,
  u16,
  u32,
  u64,
} from "./arithmetic.ts";
export { unsupported } from "./fault.ts";
export { absent, absentNumbers, onStart, startUp, supplied } from "./linking.ts";
export { accepting, retype, sameFunction } from "./memory/function-casts.ts";
export { array } from "./memory/array-type.ts";
export { bits } from "./memory/bit-field.ts";
export type { ValueOf } from "./memory/c-type.ts";
export { cast, fromAddress, toAddress, toFunction, toPointer } from "./memory/casts.ts";
export { advance, compare, distance, overwrite, same, sizeof } from "./memory/pointer-math.ts";
export { functionPtr, ptr, voidPtr } from "./memory/pointer-type.ts";
export { type CString, NULL, type Pointer, type Ptr } from "./memory/pointer.ts";
export {
  bool,
  char,
  double,
  float,
  int,
  long,
  longDouble,
  short,
  smallLong,
  uchar,
  uint,
  ulong,
  ushort,
} from "./memory/scalars.ts";
export { assign, ref, struct, type Struct, type StructType, union } from "./memory/struct.ts";
export { oneClientAtATime } from "./sql/turns.ts";
export { ch, cstr, type CText, textOf } from "./text/c-string.ts";
export { firstChar, fit, left, type text } from "./text/strings.ts";
export { field, fill, out } from "./out.ts";
export { objectPtr } from "./plain/handles.ts";
export { rowShape } from "./plain/row-shape.ts";
export { shape } from "./plain/shape.ts";
export { encoded, setDataEncoding } from "./text/released-encodings.ts";
export { va_arg, va_copy, va_start, type VarArg } from "./varargs.ts";
