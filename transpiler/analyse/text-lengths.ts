import { type Directive, NONE, parseDirectives } from "../../runtime/src/libc/format/directive.ts";
import { integerOf, literalText } from "../parse/constants.ts";
import { codecOf } from "../parse/literals.ts";
import type { Expr } from "../parse/tree.ts";
import { arrayIn, capacityOf, type TextSlot } from "./text-slots.ts";
import type { TextWrite } from "./text-writes.ts";

/** Gives the slot of an expression whose text is known to end inside its array. */
export type BoundedSlot = (expression: Expr) => TextSlot | undefined;

/** The most bytes that some text can have. */
export function longestText(text: Expr, boundedSlot: BoundedSlot): number {
  if (literalText(text) !== undefined && text.type.kind === "array") return text.type.length! - 1;
  if (text.kind === "conditional")
    return Math.max(longestText(text.whenTrue, boundedSlot), longestText(text.whenFalse, boundedSlot));
  const slot = boundedSlot(arrayIn(text));
  return slot ? capacityOf(slot) - 1 : Infinity;
}

function longestFormatted([format, ...args]: readonly Expr[], boundedSlot: BoundedSlot): number {
  const text = format && literalText(format);
  if (!format || text === undefined) return Infinity;
  const longest = ({
    letter,
    width,
    precision,
    size,
    argument,
    widthArgument,
    precisionArgument,
  }: Directive): number => {
    if (letter === "" || letter === "%") return letter.length;
    const arg = args[argument];
    if (!arg || widthArgument !== NONE || precisionArgument !== NONE) return Infinity;
    if (letter === "s")
      return Math.max(width, Math.min(precision === NONE ? Infinity : precision, longestText(arg, boundedSlot)));
    const digits = "diuxX".includes(letter) ? Math.max(precision + 2, size === 8 ? 20 : 11) : Infinity;
    return Math.max(width, letter === "c" ? 1 : digits);
  };
  const directives = parseDirectives(codecOf(format.place.file).encode(text));
  return directives.reduce((total, directive) => total + directive.text.length + longest(directive), 0);
}

/** The most bytes of text that a write can leave. */
export function longestWritten(write: TextWrite, boundedSlot: BoundedSlot): number {
  const constant = (count: Expr): number => Number(integerOf(count) ?? Infinity);
  switch (write.kind) {
    case "copy":
      return longestText(write.source, boundedSlot);
    case "copy part":
      return constant(write.count);
    case "format":
      return write.size ? constant(write.size) - 1 : longestFormatted(write.args, boundedSlot);
    case "cut":
      return constant(write.at);
    case "append":
      return Infinity;
    case "clear":
    case "done":
      return 0;
  }
}
