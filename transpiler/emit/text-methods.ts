import { idiomCalled } from "../analyse/library-calls.ts";
import { elementIn, type Slice, sliceIn } from "../analyse/text-slices.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr } from "../ir/tree.ts";
import { decayed, SIZE } from "../ir/type-facts.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import type { Context } from "./context.ts";
import { lowerOffset, lowerValue } from "./expressions.ts";
import { LENGTH_RANGE } from "./integers.ts";
import { allocation } from "./runtime.ts";
import { isLifted, isString, letterOf, lowerText, sizeOfString } from "./strings.ts";
import { descriptorOf } from "./types.ts";
import { locationOf } from "./locations.ts";
import { stored, type Value } from "./value.ts";

// C counts and searches bytes. A string's own methods do the same only in some encodings.

function isEncodedIn(cx: Context, names: readonly string[]): boolean {
  const { links, encodings } = cx.analysis;
  const programs = cx.unit ? links.programsOf(cx.unit) : links.sets;
  return programs.length > 0 && programs.every((program) => names.includes(encodings.of(program)));
}

const hasByteCharacters = (cx: Context): boolean => isEncodedIn(cx, ["latin1"]);

/** In GBK and its like, the second byte of a character can look like a letter or a digit. */
function standsOut(cx: Context, wanted: string): boolean {
  return /^[^\0\P{ASCII}]+$/u.test(wanted) && (wanted < "0" || isEncodedIn(cx, ["latin1", "utf-8"]));
}

const gives = (text: TsExpr, name: string, ...args: TsExpr[]): TsExpr => ({
  kind: "call",
  callee: ts.member(text, name),
  args,
  traits: { call: "reads", text: "gives" },
});

const isNeverNegative = (cx: Context, count: Expr): boolean => (integerOf(count) ?? -1n) >= 0n || isCounted(cx, count);

function isCounted({ analysis: { magnitudes, links } }: Context, count: Expr): boolean {
  if (count.kind === "variable") return magnitudes.nonNegative.has(links.resolve(count.variable));
  return idiomCalled(count, links)?.idiom === "length";
}

/** The slice that a pointer is, where its text is a string or may be one. */
function sliceOf(cx: Context, pointer: Expr): Slice | undefined {
  const { links, lifting, texts } = cx.analysis;
  const slice = sliceIn(pointer, links);
  const isText = slice && (lifting.stringAt(slice.text) || texts.has(links.resolve(slice.text.variable)));
  return isText ? slice : undefined;
}

function cut(cx: Context, { text, offset, fromEnd }: Slice, count?: Expr): TsExpr {
  const whole = lowerValue(cx, text).ts;
  if (fromEnd !== undefined) {
    const end = ts.call(cx.runtime("right", "internal"), whole, ts.literal(fromEnd));
    return count ? cx.call("left", end, lowerOffset(cx, count)) : end;
  }
  const [from, length] = [integerOf(offset), count && integerOf(count)];
  if (hasByteCharacters(cx) && from !== undefined && from > 0n && (!count || (length ?? -1n) >= 0n))
    return gives(
      whole,
      "slice",
      lowerOffset(cx, offset),
      ...(length === undefined ? [] : [ts.literal(Number(from + length))]),
    );
  const bounds = count ? [offset, count] : [offset];
  return ts.call(cx.runtime("mid", "internal"), whole, ...bounds.map((bound) => lowerOffset(cx, bound)));
}

/** At most `count` bytes from the start of some text. */
export function leftOf(cx: Context, text: Expr, count: Expr): TsExpr {
  const slice = sliceOf(cx, arrayIn(text));
  if (slice) return cut(cx, slice, count);
  if (hasByteCharacters(cx) && isString(cx, text) && isNeverNegative(cx, count))
    return gives(lowerText(cx, text), "slice", ts.literal(0), lowerOffset(cx, count));
  return cx.call("left", lowerText(cx, text), lowerOffset(cx, count));
}

/** What `snprintf` leaves of a string. Its size is a constant. */
export function cutTo(cx: Context, text: TsExpr, size: Expr): TsExpr {
  const count = ts.binary(lowerOffset(cx, size), "-", ts.literal(1));
  return hasByteCharacters(cx) ? gives(text, "slice", ts.literal(0), count) : cx.call("left", text, count);
}

function elementOf(cx: Context, element: Expr): Slice | undefined {
  const slice = elementIn(element, cx.analysis.links);
  return slice && cx.analysis.lifting.stringAt(slice.text) ? slice : undefined;
}

/** Part of a string, its length, or a copy of it in bytes. Undefined for any other expression. */
export function lowerTextPart(cx: Context, expression: Expr): Value | undefined {
  const { links, lifting } = cx.analysis;
  const { type } = expression;
  if (expression.kind === "index") {
    const element = elementOf(cx, expression);
    const args = element && [lowerValue(cx, element.text).ts, lowerOffset(cx, element.offset)];
    return args && stored(ts.call(cx.runtime("charCode", "internal"), ...args), type);
  }
  if (expression.kind === "call") {
    const { idiom, args: [text] = [] } = idiomCalled(expression, links) ?? {};
    if (idiom !== "length" || !text || !isString(cx, text) || !hasByteCharacters(cx)) return undefined;
    const length = stored(ts.member(lowerText(cx, text), "length"), SIZE);
    return { ...length, range: LENGTH_RANGE };
  }
  if (type.kind === "array" && lifting.isCopied(expression)) {
    const text = locationOf(cx, expression).target;
    const bytes = allocation(descriptorOf(cx, type.element), "array", sizeOfString(cx, expression), text);
    return { ts: bytes, type: decayed(type) };
  }
  const slice = sliceOf(cx, expression);
  return slice && { ts: cut(cx, slice), type, text: true, lifted: true };
}

/** `text[n] == 'y'`, either way round. */
export function letterTest(cx: Context, left: Expr, right: Expr): TsExpr | undefined {
  const [element, letter] = letterOf(left)
    ? [elementOf(cx, right), letterOf(left)]
    : [elementOf(cx, left), letterOf(right)];
  if (!element || letter === undefined) return undefined;
  const text = lowerValue(cx, element.text).ts;
  if (element.fromEnd === 1 && standsOut(cx, letter)) return ts.method(text, "endsWith", ts.string(letter));
  if (!hasByteCharacters(cx)) return undefined;
  return ts.binary(ts.method(text, "charAt", lowerOffset(cx, element.offset)), "===", ts.string(letter));
}

/** Whether `strstr` or `strchr` finds a literal in a string. */
export function searchTest(cx: Context, search: Expr): TsExpr | undefined {
  if (search.kind === "cast" && search.type.kind === "pointer") return searchTest(cx, search.operand);
  const { idiom, args: [text, sought] = [] } = idiomCalled(search, cx.analysis.links) ?? {};
  if (idiom !== "search text" || !text || !sought || !isLifted(cx, text)) return undefined;
  const isLetter = sought.type.kind === "integer";
  const wanted = isLetter ? letterOf(sought) : literalText(sought);
  if (wanted === undefined || !standsOut(cx, wanted)) return undefined;
  return ts.method(lowerText(cx, text), "includes", isLetter ? ts.string(wanted) : lowerText(cx, sought));
}
