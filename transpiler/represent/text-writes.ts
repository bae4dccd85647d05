import { entryCalled, type IdiomCall, idiomCalled } from "../analyse/library-calls.ts";
import type { Links } from "../analyse/link.ts";
import { distanceFromEnd } from "../analyse/text-slices.ts";
import type { Trim } from "../analyse/trims.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import { arrayIn, isSame } from "../ir/places.ts";
import type { Expr, ExprOf, Stmt } from "../ir/tree.ts";
import { decayed, isCharacter, sizeOf } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import { directCallee, effectOf, hasEffects, operandsOf } from "../ir/walk.ts";
import { capacityOf, isTextArray, sizeOfArray, varcharOf } from "./text-slots.ts";

/** A statement that sets the text in a `char` array. `target` is the array, or a whole varchar. */
export type TextWrite = { readonly target: Expr } & (
  | { readonly kind: "copy"; readonly source: Expr }
  /** `strcat`, or `strncat` with its `count`. */
  | { readonly kind: "append"; readonly source: Expr; readonly count: Expr | undefined }
  /** `sprintf`, or `snprintf` with its `size`. With `measured`, its result becomes a varchar's `len`. */
  | {
      readonly kind: "format";
      readonly args: readonly Expr[];
      readonly size: Expr | undefined;
      readonly measured?: boolean;
    }
  /** `sprintf(text + strlen(text), …)` */
  | { readonly kind: "append format"; readonly args: readonly Expr[] }
  | PartialCopy
  | { readonly kind: "clear"; readonly bytes: number }
  /** `text[at] = 0`. With `takesLast`, no more than the last character can go. */
  | { readonly kind: "cut"; readonly at: Expr; readonly takesLast?: boolean }
  /** A call of one of the tree's own functions. */
  | { readonly kind: "trim"; readonly trim: Trim }
  /** `fgets`, or without a file `gets`. */
  | { readonly kind: "line"; readonly file: Argument | undefined; readonly size: Expr | undefined }
  | { readonly kind: "time"; readonly size: Expr; readonly format: Expr; readonly time: Argument }
  /** `v.len = 0` */
  | { readonly kind: "no length" }
  /** It leaves the string as it is, and only brings a NUL or a varchar's `len` in or out of step. */
  | { readonly kind: "done"; readonly effect: "none" | "measures" | "terminates" | "spoils length" }
);

/** With the type that the library takes. */
interface Argument {
  readonly value: Expr;
  readonly type: CType;
}

function argumentOf(call: Expr, index: number, links: Links): Argument | undefined {
  const value = call.kind === "call" ? call.args[index] : undefined;
  return (
    value && { value, type: links.resolve(directCallee(call as ExprOf<"call">)!).type.parameters[index] ?? value.type }
  );
}

/** `strncpy` or `memcpy`, which write no NUL of their own after `count` bytes. */
export interface PartialCopy {
  readonly kind: "copy part";
  readonly source: Expr;
  readonly count: Expr;
  /** `strncpy` fills the rest of `count` with zeros. */
  readonly pads: boolean;
  /** The next statement has put a NUL among the bytes that were copied. */
  readonly isCutShort?: true;
  /** What ends the text: a statement beside it, the array's end, its last byte, or zeros that must be there already. */
  readonly end: "neighbour" | "array" | "last byte" | "zeros";
}

const numberIn = (expression: Expr): number | undefined => {
  const value = integerOf(expression);
  return value === undefined ? undefined : Number(value);
};

function cutIn(expression: Expr | undefined): Extract<TextWrite, { kind: "cut" | "clear" }> | undefined {
  if (expression?.kind !== "assign" || expression.operator || !isCharacter(expression.type)) return undefined;
  const { target: element, value } = expression;
  const target = element.kind === "index" ? element.base : element.kind === "deref" ? element.operand : undefined;
  if (!target || !isTextArray(target) || integerOf(value) !== 0n || hasEffects(target)) return undefined;
  if (element.kind !== "index" || numberIn(element.index) === 0) return { kind: "clear", target, bytes: 1 };
  const at = numberIn(element.index);
  return at === undefined || (at > 0 && at < sizeOfArray(target))
    ? { kind: "cut", target, at: element.index }
    : undefined;
}

export function arrayWritten(first: Expr | undefined): Expr | undefined {
  const target = first && arrayIn(first);
  return target && isTextArray(target) && !hasEffects(target) ? target : undefined;
}

/** A constant size that the array has room for. */
export function sizeWithin(size: Expr | undefined, target: Expr): number | undefined {
  const bytes = size && numberIn(size);
  return bytes !== undefined && bytes >= 1 && bytes <= sizeOfArray(target) ? bytes : undefined;
}

/** The array that a call sets to zero as a whole. */
export function arrayClearedBy(call: Expr, links: Links): Expr | undefined {
  const { idiom, args: [first, second, third] = [] } = idiomCalled(call, links) ?? {};
  const size = idiom === "zero bytes" ? second : idiom === "fill bytes" && second && integerOf(second) === 0n && third;
  const array = first && arrayIn(first);
  return size && array?.type.kind === "array" && numberIn(size) === sizeOf(array.type) ? array : undefined;
}

export function lineRead(expression: Expr, links: Links): TextWrite | undefined {
  const { idiom, args: [first, size, file] = [] } = idiomCalled(expression, links) ?? {};
  const target = arrayWritten(first);
  const isLine = target && (idiom === "read input line" || (idiom === "read line" && file && sizeWithin(size, target)));
  return isLine ? { kind: "line", target, file: argumentOf(expression, 2, links), size } : undefined;
}

/** Microsoft's `strcpy_s(text, sizeof text, …)` stops where the plain function would overflow. */
function checkedIdiom(call: Expr, links: Links): IdiomCall | undefined {
  const { idiom, limit, stopsAtLimit } = entryCalled(call, links) ?? {};
  if (call.kind !== "call" || !idiom || !stopsAtLimit || limit === undefined) return undefined;
  const target = arrayWritten(call.args[0]);
  const isWhole = target && sizeWithin(call.args[limit], target) === sizeOfArray(target) && !varcharOf(target);
  return isWhole ? { idiom, args: call.args.toSpliced(limit, 1) } : undefined;
}

/** A `strcpy` or `sprintf` to where the text ends. */
function writeAtEnd({ idiom, args: [first, ...args] }: IdiomCall, links: Links): TextWrite | undefined {
  const end = first && arrayIn(first);
  const element = end?.kind === "address" && end.operand.kind === "index" ? end.operand : undefined;
  const [start, offset] =
    end?.kind === "arithmetic" && end.operator === "+" ? [end.left, end.right] : [element?.base, element?.index];
  const target = arrayWritten(start);
  if (
    !target ||
    !offset ||
    distanceFromEnd(offset, target, links) !== 0 ||
    !args[0] ||
    !args.every((arg) => onlyComputes(arg, links))
  )
    return undefined;
  if (idiom === "copy text") return { kind: "append", target, source: args[0], count: undefined };
  return idiom === "format" ? { kind: "append format", target, args } : undefined;
}

export function simpleWrite(expression: Expr | undefined, links: Links): TextWrite | undefined {
  const call = expression && (idiomCalled(expression, links) ?? checkedIdiom(expression, links));
  if (!call) {
    const cut = cutIn(expression);
    const { idiom, args: [measured] = [] } = (cut?.kind === "cut" && idiomCalled(cut.at, links)) || {};
    const isAtNul =
      cut && idiom === "length" && measured && isSame(arrayIn(measured), cut.target) && !varcharOf(cut.target);
    if (isAtNul) return { kind: "done", target: cut.target, effect: "none" };
    if (cut?.kind !== "cut" || varcharOf(cut.target)) return cut;
    const isAtEnd = cut.target.type.kind === "array" && numberIn(cut.at) === sizeOfArray(cut.target) - 1;
    return { ...cut, takesLast: isAtEnd || distanceFromEnd(cut.at, cut.target, links) === 1 };
  }
  const target = arrayWritten(call.args[0]);
  if (!target) return writeAtEnd(call, links);
  const { idiom, args } = call;
  const [, second, third, fourth] = args;
  if (!second || idiom === "read line") return lineRead(expression, links);
  if (idiom === "copy text") return { kind: "copy", target, source: second };
  if (idiom === "append text" || (idiom === "append part" && third && !hasEffects(third)))
    return { kind: "append", target, source: second, count: third };
  if (idiom === "format") return { kind: "format", target, args: args.slice(1), size: undefined };
  if (idiom === "format part" && third && sizeWithin(second, target))
    return { kind: "format", target, args: args.slice(2), size: second };
  if (idiom === "format time" && third && fourth && sizeWithin(second, target))
    return { kind: "time", target, size: second, format: third, time: argumentOf(expression, 3, links)! };
  const size = idiom === "zero bytes" ? second : idiom === "fill bytes" && integerOf(second) === 0n ? third : undefined;
  const bytes = sizeWithin(size, target);
  return bytes === undefined ? undefined : { kind: "clear", target, bytes };
}

/** It has no effects, though it may call `strlen` or `atoi`. */
const onlyComputes = (expression: Expr, links: Links): boolean =>
  expression.kind === "call"
    ? entryCalled(expression, links)?.pure === true && expression.args.every((arg) => onlyComputes(arg, links))
    : !hasEffects(expression) ||
      ((expression.kind === "arithmetic" || expression.kind === "cast") &&
        operandsOf(expression).every((part) => onlyComputes(part, links)));

function partialCopy(
  list: readonly Stmt[],
  at: number,
  links: Links,
  writes: Map<Expr, TextWrite>,
): TextWrite | undefined {
  const { idiom, args: [first, source, count] = [] } = idiomCalled(effectOf(list[at])!, links) ?? {};
  const target = idiom === "copy part" || idiom === "copy bytes" ? arrayWritten(first) : undefined;
  if (!target || !source || !count || !onlyComputes(count, links)) return undefined;
  const isSteady = onlyComputes(source, links);
  if (!isSteady && numberIn(count) === undefined) return undefined;
  const from = decayed(arrayIn(source).type);
  const [bytes, size] = [numberIn(count), sizeOfArray(target)];
  if (from.kind !== "pointer" || !isCharacter(from.target) || (bytes !== undefined && (bytes < 0 || bytes > size)))
    return undefined;
  const copy = { kind: "copy part", target, source, count, pads: idiom === "copy part" } as const;

  const following = effectOf(list[at + 1]);
  const cut = cutIn(following);
  if (cut?.kind === "cut" && isSame(cut.target, target)) {
    const end = numberIn(cut.at);
    // The array's last byte must be left 0.
    const endsCopy = end !== undefined && (bytes === size ? end === size - 1 : end <= bytes!);
    if (bytes === undefined ? isSame(cut.at, count) : endsCopy) {
      writes.set(following!, { kind: "done", target: cut.target, effect: "none" });
      return { ...copy, count: cut.at, pads: false, isCutShort: true, end: "neighbour" };
    }
  }
  if (bytes === undefined) return { ...copy, end: "zeros" };
  const before = simpleWrite(effectOf(list[at - 1]), links);
  const isCleared = isSteady && before?.kind === "clear" && isSame(before.target, target) && before.bytes > bytes;
  const holdsNul = literalText(source) !== undefined && sizeOfArray(source) <= bytes;
  if (isCleared || holdsNul) return { ...copy, end: "neighbour" };
  // A varchar's padding follows its array.
  if (varcharOf(target) && capacityOf(varcharOf(target)!) > size) return { ...copy, end: "zeros" };
  return { ...copy, end: bytes === size ? "array" : bytes === size - 1 ? "last byte" : "zeros" };
}

/** Adds the text writes among a list of statements, by their expression. */
export function findTextWrites(list: readonly Stmt[], links: Links, writes: Map<Expr, TextWrite>): void {
  list.forEach((statement, at) => {
    const expression = effectOf(statement);
    if (!expression || writes.has(expression)) return;
    const write = simpleWrite(expression, links) ?? partialCopy(list, at, links, writes);
    if (write) writes.set(expression, write);
  });
}
