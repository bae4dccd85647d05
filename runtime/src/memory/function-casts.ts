import { asArgument, type VarArg } from "../varargs.ts";
import type { CType } from "./c-type.ts";
import { type CFunction, shareAddress, toPointer } from "./casts.ts";
import { same } from "./pointer-math.ts";
import { NULL } from "./pointer.ts";

type Loose = (...args: VarArg[]) => unknown;

/** `fn`, converting whatever it is given to its parameters' types. It keeps `fn`'s address. */
export function accepting(fn: CFunction, ...parameters: CType<unknown>[]): Loose {
  if (fn === NULL) return NULL;
  const loose: Loose = (...args) => {
    const fixed = parameters.map((type, index) => asArgument(args[index], type));
    return (fn as (...all: unknown[]) => unknown)(...fixed, ...args.slice(parameters.length));
  };
  shareAddress(loose, fn).$block.owner = loose;
  return loose;
}

/** A cast between function types. With `result`, what the function returns is converted to that type. */
export function retype<F extends CFunction>(fn: CFunction, result?: CType<unknown>): F {
  if (fn === NULL || !result) return fn as F;
  const convert = (value: unknown): unknown => asArgument(value as VarArg | undefined, result);
  const retyped: Loose = (...args) => {
    const value = (fn as Loose)(...args);
    return value instanceof Promise ? value.then(convert) : convert(value);
  };
  shareAddress(retyped, fn);
  return retyped as CFunction as F;
}

/** `a == b`, whatever casts they went through. */
export function sameFunction(a: CFunction, b: CFunction): boolean {
  return a === b || same(toPointer(a), toPointer(b));
}
