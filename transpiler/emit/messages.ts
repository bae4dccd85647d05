import { CONVERSION_AFTER } from "../../runtime/src/libc/format/message.ts";
import type { Expr } from "../ir/tree.ts";
import { decayed, functionOf } from "../ir/type-facts.ts";
import { directCallee } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import type { Context } from "./context.ts";

/** Whether a value prints the same with no conversion. */
function printsAsItIs(cx: Context, conversion: string, arg: Expr): boolean {
  const type = decayed(arg.type);
  if (arg.type.guess !== undefined || (arg.kind === "call" && directCallee(arg)?.implicit)) return false;
  if (conversion === "%s") return type.kind === "pointer" && !functionOf(type);
  if (type.kind !== "integer") return false;
  if (/^%l{0,2}u$/.test(conversion)) return !type.signed && type.size < 8;
  if (/^%ll?[di]$/.test(conversion)) return type.signed || type.size < 8;
  const isInt = type.size < 4 || (type.size === 4 && type.signed);
  return /^%[di]$/.test(conversion) && isInt && !cx.analysis.sums.mayHaveOverflowed(arg);
}

/** The text of a literal, such as `__FILE__` or `__LINE__`. */
function spelling(arg: Expr, value: TsExpr): string | undefined {
  if (arg.kind === "integer") return String(arg.value);
  const isText = arg.kind === "string" && value.kind === "string" && !value.value.includes("\0");
  return isText ? value.value.replaceAll("%", "%%") : undefined;
}

/**
 * A literal format with each value in its place, as a template for `tag`. `values` are `args`, lowered. Undefined
 * where a conversion has not just one value.
 */
export function asMessage(
  cx: Context,
  tag: TsExpr,
  format: TsExpr | undefined,
  args: readonly Expr[],
  values: readonly TsExpr[],
): TsExpr | undefined {
  if (format?.kind !== "string" || format.value.includes("\0") || args.length === 0) return undefined;
  const [parts, holes] = [[""], [] as TsExpr[]];
  const append = (text: string): void => void parts.push(parts.pop() + text);
  let [rest, taken] = [format.value, 0];
  while (rest !== "") {
    const text = /^(?:[^%]|%%)+/.exec(rest)?.[0];
    const piece = text ?? CONVERSION_AFTER.exec(rest)?.[0];
    if (piece === undefined) return undefined;
    rest = rest.slice(piece.length);
    if (text) {
      append(text);
      continue;
    }
    const [arg, value] = [args[taken], values[taken++]];
    if (!arg || !value) return undefined;
    const isPlain = printsAsItIs(cx, piece, arg);
    const known = isPlain ? spelling(arg, value) : undefined;
    if (known !== undefined) append(known);
    else {
      holes.push(value);
      parts.push(isPlain ? "" : piece);
    }
  }
  if (taken !== args.length || values.length !== args.length) return undefined;
  // `"%.2f", total` has no text to stand beside.
  if (holes.length === 1 && CONVERSION_AFTER.exec(format.value)?.[0] === format.value) return undefined;
  return holes.length === 0 ? ts.string(parts[0]!) : { kind: "template", tag, parts, values: holes, isMessage: true };
}

/** The arguments of a call, where the format at `at` has taken in the values from `fixed` on. */
export function withMessage(
  cx: Context,
  args: readonly Expr[],
  lowered: readonly TsExpr[],
  at: number,
  fixed: number,
): readonly TsExpr[] {
  if (lowered.length !== args.length) return lowered;
  const message = asMessage(cx, cx.runtime("fmt", "libc"), lowered[at], args.slice(fixed), lowered.slice(fixed));
  return message ? lowered.slice(0, fixed).with(at, message) : lowered;
}
