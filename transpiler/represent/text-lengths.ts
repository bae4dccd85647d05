import { type Directive, NONE, parseDirectives } from "../../runtime/src/libc/format/directive.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import { codecOf } from "../ir/literals.ts";
import { arrayIn, isSame } from "../ir/places.ts";
import type { Expr } from "../ir/tree.ts";
import { hasEffects } from "../ir/walk.ts";
import type { TextWrite } from "./text-writes.ts";

/** The most bytes that an array's text can have, if it is a string. */
export type Bound = (array: Expr) => number | undefined;

/** Of a `double`, with its sign and its point, but not the digits after that. */
const LONGEST_WHOLE_PART = 311;
const LONGEST_EXPONENT_FORM = 9;

/** The most bytes that some text can have. */
export function longestText(text: Expr, bound: Bound): number {
  if (literalText(text) !== undefined && text.type.kind === "array") return text.type.length! - 1;
  if (text.kind === "conditional")
    return Math.max(longestText(text.whenTrue, bound), longestText(text.whenFalse, bound));
  return bound(arrayIn(text)) ?? Infinity;
}

export function longestFormatted([format, ...args]: readonly Expr[], bound: Bound): number {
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
      return Math.max(width, Math.min(precision === NONE ? Infinity : precision, longestText(arg, bound)));
    if (size <= 8 && "feEgG".includes(letter))
      return Math.max(
        width,
        (letter === "f" ? LONGEST_WHOLE_PART : LONGEST_EXPONENT_FORM) + (precision === NONE ? 6 : precision),
      );
    const digits = "diuxX".includes(letter) ? Math.max(precision + 2, size === 8 ? 20 : 11) : Infinity;
    return Math.max(width, letter === "c" ? 1 : digits);
  };
  const directives = parseDirectives(codecOf(format.place.file).encode(text.replace(/\0[^]*/, "")));
  return directives.reduce((total, directive) => total + directive.text.length + longest(directive), 0);
}

/** The most that a count can be, where it is a constant or the lesser of a constant and anything else. */
function mostOf(count: Expr, given: (part: Expr) => Expr = (part) => part): number {
  const constant = integerOf(given(count));
  if (constant !== undefined) return Number(constant);
  if (count.kind === "macro call") {
    const argumentFor = (part: Expr): Expr =>
      (part.kind === "variable" && count.args[count.parameters.indexOf(part.variable)]) || part;
    return mostOf(count.body, argumentFor);
  }
  if (count.kind !== "conditional" || count.test.kind !== "compare" || hasEffects(count)) return Infinity;
  const { operator, left, right } = count.test;
  const [lesser, other] = operator.startsWith("<") ? [left, right] : [right, left];
  const takesLesser = /^[<>]/.test(operator) && isSame(lesser, count.whenTrue) && isSame(other, count.whenFalse);
  return takesLesser ? Math.min(...[left, right].map((side) => Number(integerOf(given(side)) ?? Infinity))) : Infinity;
}

/** The most bytes of text that a write can leave. */
export function longestWritten(write: TextWrite, bound: Bound): number {
  const constant = (count: Expr): number => Number(integerOf(count) ?? Infinity);
  switch (write.kind) {
    case "copy":
      return longestText(write.source, bound);
    case "copy part":
      return Math.min(mostOf(write.count), longestText(write.source, bound));
    case "format":
      return write.size ? constant(write.size) - 1 : longestFormatted(write.args, bound);
    case "cut":
      return constant(write.at);
    case "append":
    case "append format":
      return Infinity;
    case "line":
      // `gets` stops the program at a longer line, which for a member is not what C did.
      return write.size ? constant(write.size) - 1 : Infinity;
    case "time":
      return constant(write.size) - 1;
    case "trim":
    case "clear":
    case "no length":
    case "done":
      return 0;
  }
}

/** The fewest bytes of text that a write leaves, if it ends them with a NUL or with the array's last byte. */
export function shortestWritten(write: TextWrite): number {
  if (write.kind === "copy" || write.kind === "copy part") {
    const isText = literalText(write.source)?.includes("\0") === false;
    const length = isText ? longestText(write.source, () => undefined) : 0;
    return write.kind === "copy" ? length : Math.min(length, Number(integerOf(write.count) ?? 0));
  }
  const format = write.kind === "format" && !write.size ? literalText(write.args[0]!) : undefined;
  if (format === undefined || format.includes("\0")) return 0;
  return parseDirectives(format).reduce(
    (total, { text, width, letter }) => total + text.length + (letter === "c" ? -Infinity : Math.max(width, 0)),
    0,
  );
}
