import type { Holder } from "../analyse/flows.ts";
import { idiomCalled, prefixComparison } from "../analyse/library-calls.ts";
import { textStartedBy } from "../analyse/read-only-text.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr, ExprOf, Initializer } from "../ir/tree.ts";
import { CHAR_POINTER, promoted } from "../ir/type-facts.ts";
import { hasEffects } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr, TsType } from "../print/tree.ts";
import type { MemberWrite } from "../represent/text-members.ts";
import { capacityOf, type TextSlot } from "../represent/text-slots.ts";
import type { TextWrite } from "../represent/text-writes.ts";
import { lowerFormatArguments } from "./calls.ts";
import type { Context } from "./context.ts";
import { convert } from "./conversions.ts";
import { lowerAs, lowerOffset, lowerValue } from "./expressions.ts";
import { reportOwnCommand } from "./library-calls.ts";
import { locationOf } from "./locations.ts";
import { asMessage } from "./messages.ts";
import { cutTo, leftOf } from "./text-methods.ts";
import { lowerTrim } from "./trims.ts";
import { lengthOf } from "./types.ts";
import { sequence, type Value } from "./value.ts";

const isAscii = (text: string): boolean => /^[^\0\P{ASCII}]*$/u.test(text);

const untilNul = (text: string): string => text.replace(/\0[^]*/, "");

export function stringAnnotation(cx: Context, slot: TextSlot | Holder): TsType {
  return cx.analysis.textTests.get(slot) === "narrowed" ? cx.runtimeType("text") : ts.keyword("string");
}

export function initialString(cx: Context, init: Initializer | undefined): TsExpr {
  return init?.kind === "value" ? asString(cx, init.value) : ts.string("");
}

/** Whether an expression's value is a JavaScript string with no NUL in it. */
export function isString(cx: Context, text: Expr): boolean {
  if (text.kind === "conditional") return isString(cx, text.whenTrue) && isString(cx, text.whenFalse);
  return literalText(text)?.includes("\0") === false || isLifted(cx, text);
}

/** An array that is a string, or a `char *` that holds one. */
export function isLifted({ analysis: { lifting, flows, stringPointers } }: Context, text: Expr): boolean {
  const holder = flows.holderOf(arrayIn(text));
  return lifting.isText(arrayIn(text)) || (holder !== undefined && stringPointers.has(holder));
}

/** A string, or any pointer to text. */
export function lowerText(cx: Context, text: Expr): TsExpr {
  const value = convert(cx, lowerValue(cx, text), CHAR_POINTER);
  return (value.uncast ?? value).ts;
}

function asString(cx: Context, text: Expr): TsExpr {
  const lowered = lowerText(cx, text);
  if (lowered.kind === "string") return ts.string(untilNul(lowered.value));
  return isString(cx, text) ? lowered : cx.call("textOf", lowered);
}

/** A format whose conversions print just as JavaScript does, as a template. */
function asTemplate(cx: Context, [format, ...args]: readonly Expr[]): TsExpr | undefined {
  const text = format?.kind === "string" && isAscii(untilNul(format.value)) ? untilNul(format.value) : undefined;
  const pieces = text?.split(/(%l{0,2}[di]|%s)/) ?? [];
  const parts = pieces.filter((_, at) => at % 2 === 0);
  if (parts.length !== args.length + 1 || parts.some((part) => part.includes("%")) || args.some(hasEffects))
    return undefined;
  const printsAlike = (arg: Expr, at: number): boolean => {
    const [conversion, type] = [pieces[at * 2 + 1]!, promoted(arg.type)];
    // A null pointer would print as "(null)".
    if (conversion === "%s") return isString(cx, arg) || arrayIn(arg).type.kind === "array";
    return (
      type.kind === "integer" &&
      type.signed &&
      type.size === (conversion.includes("l") ? 8 : 4) &&
      arg.kind !== "arithmetic"
    );
  };
  if (!args.every(printsAlike)) return undefined;
  const values = args.map((arg) => (arg.type.kind === "integer" ? lowerAs(cx, arg, arg.type) : asString(cx, arg)));
  if (values.length === 0) return ts.string(parts[0]!);
  return pieces.join("") === "%s" ? values[0] : ts.template(undefined, parts, values);
}

function formatted(cx: Context, args: readonly Expr[]): TsExpr {
  reportOwnCommand(cx, args);
  const template = asTemplate(cx, args);
  if (template) return template;
  const first: TsExpr[] = [];
  const lowered = lowerFormatArguments(cx, args, first);
  const formatter = cx.runtime("formatted", "libc");
  const message = asMessage(cx, formatter, lowered[0], args.slice(1), lowered.slice(1));
  return sequence(first, message?.kind === "template" ? message : ts.call(formatter, ...lowered));
}

/** The bytes that a string's array had. */
export function sizeOfString(cx: Context, array: Expr): TsExpr {
  const capacity = capacityOf(cx.analysis.lifting.stringAt(array)!);
  return array.type.kind === "array" && array.type.length === capacity
    ? lengthOf(cx, array.type)
    : ts.literal(capacity);
}

/** The next line, or NULL. */
function nextLine(cx: Context, { target, file, size }: Extract<TextWrite, { kind: "line" }>): TsExpr {
  if (!file || !size) return ts.call(cx.runtime("inputLine", "libc"), sizeOfString(cx, target));
  return ts.call(cx.runtime("readLine", "libc"), lowerAs(cx, file.value, file.type), lowerOffset(cx, size));
}

function newText(cx: Context, write: TextWrite, current: TsExpr): TsExpr | undefined {
  const { lifting } = cx.analysis;
  const slot = lifting.stringAt(write.target)!;
  const fits = lifting.fits(write);
  const fitted = (text: TsExpr): TsExpr => (fits ? text : cx.call("fit", text, sizeOfString(cx, write.target)));
  const isUncut = lifting.bounds?.uncut.has(write) === true;
  const left = (text: Expr, count: Expr): TsExpr =>
    isUncut && isString(cx, text) ? asString(cx, text) : leftOf(cx, text, count);
  switch (write.kind) {
    case "clear":
    case "no length":
      return ts.string("");
    case "copy":
      return fitted(fits ? asString(cx, write.source) : lowerText(cx, write.source));
    case "append": {
      const added = write.count ? left(write.source, write.count) : asString(cx, write.source);
      return fitted(ts.binary(current, "+", added));
    }
    case "append format":
      return fitted(ts.binary(current, "+", formatted(cx, write.args)));
    case "copy part": {
      const part = left(write.source, write.count);
      return write.end === "array" ? part : fitted(part);
    }
    case "format": {
      const [format, only, other] = write.args;
      const isCopy = format && literalText(format) === "%s" && !other && only && arrayIn(only).type.kind === "array";
      if (isCopy && !write.size && !fits) return fitted(lowerText(cx, only));
      const text = formatted(cx, write.args);
      if (isUncut) return text;
      return write.size ? cutTo(cx, text, write.size) : fitted(text);
    }
    case "cut":
      // The last byte is the NUL already.
      if (integerOf(write.at) === BigInt(capacityOf(slot) - 1) && lifting.keepsLastByte(slot)) return undefined;
      return leftOf(cx, write.target, write.at);
    case "trim":
      return lowerTrim(cx, write.trim, current);
    case "line":
      return ts.binary(nextLine(cx, write), "??", current);
    case "time": {
      const args = [
        lowerText(cx, write.format),
        lowerAs(cx, write.time.value, write.time.type),
        lowerOffset(cx, write.size),
      ];
      return ts.binary(ts.call(cx.runtime("formattedTime", "libc"), ...args), "??", current);
    }
    case "done":
      return undefined;
  }
}

/** A trim, or an `fgets` whose result is tested. Analysis has seen that nothing uses the string after a failure. */
export function lowerWritingCall(cx: Context, call: Expr): Value | undefined {
  const write = cx.analysis.lifting.writeAt(call);
  if (write?.kind === "trim")
    return { ts: lowerTextWrite(cx, write)[0]!, type: CHAR_POINTER, text: true, lifted: true };
  if (write?.kind !== "line") return undefined;
  return { ts: ts.binary(locationOf(cx, write.target).target, "=", nextLine(cx, write)), type: call.type };
}

/** A `strdup`, or a `malloc` that `strcpy` fills, where the copy is a string. */
export function lowerCopy(cx: Context, call: Expr): Value | undefined {
  const text = cx.analysis.fixedTexts?.copiedBy(call);
  return text && { ts: asString(cx, text), type: CHAR_POINTER, text: true };
}

export function lowerTextWrite(cx: Context, write: TextWrite): TsExpr[] {
  const { target } = locationOf(cx, write.target);
  const text = newText(cx, write, target);
  return text ? [ts.binary(target, "=", text)] : [];
}

/** The member stores the text as `strcpy` does, so nothing is checked here. */
export function lowerMemberWrite(cx: Context, write: MemberWrite): TsExpr {
  const { target } = locationOf(cx, write.target);
  switch (write.kind) {
    case "clear":
      return ts.binary(target, "=", ts.string(""));
    case "copy":
      return ts.binary(target, "=", asString(cx, write.source));
    case "append":
      return ts.binary(target, "+=", write.count ? leftOf(cx, write.source, write.count) : asString(cx, write.source));
    case "format": {
      const text = formatted(cx, write.args);
      return ts.binary(target, "=", write.size ? cutTo(cx, text, write.size) : text);
    }
  }
}

/** The string whose first character an expression reads. */
export function stringStartedBy(cx: Context, element: Expr): Expr | undefined {
  const array = textStartedBy(element);
  const holder = array?.kind === "variable" ? cx.analysis.flows.holderOf(array) : undefined;
  const { lifting, texts, fixedTexts } = cx.analysis;
  const isText = array && (lifting.isText(array) || (holder && texts.has(holder)) || fixedTexts?.holds(array));
  return isText ? array : undefined;
}

/** `strcmp(a, b)`, `strncmp(a, "b", 1)`, `strlen(a)` or `a[0]` being zero, as a test of strings. */
export function stringEquality(cx: Context, zero: Expr): TsExpr | undefined {
  const { links, wholeTexts } = cx.analysis;
  const { idiom, args = [] } = idiomCalled(zero, links) ?? {};
  const empty = idiom === "length" ? args[0] : stringStartedBy(cx, zero);
  if (empty && isLifted(cx, empty)) return ts.binary(lowerText(cx, empty), "===", ts.string(""));
  const part = prefixComparison(zero, links);
  if (part && isLifted(cx, part.text)) {
    const text = lowerText(cx, part.text);
    const prefix = part.prefix === literalText(part.literal) ? lowerText(cx, part.literal) : ts.string(part.prefix);
    return part.isWhole ? ts.binary(text, "===", prefix) : ts.method(text, "startsWith", prefix);
  }
  const [text, other] = args[0] && isLifted(cx, args[0]) ? args : args.toReversed();
  if (idiom !== "compare text" || !text || !other || !isLifted(cx, text) || !isString(cx, other)) return undefined;
  const isPlain = isAscii(literalText(other) ?? "\0");
  const areWhole = !args.some(hasEffects) && wholeTexts.has(text) && wholeTexts.has(other);
  return isPlain || areWhole ? ts.binary(lowerText(cx, text), "===", lowerText(cx, other)) : undefined;
}

const HOLDS_WHEN_ZERO = new Map([
  ["> 0", false],
  [">= 1", false],
  ["<= 0", true],
  ["< 1", true],
]);

/** `strlen(a) > 0` and its like: the length, and whether the test holds when that is zero. */
export function lengthTestedBy(cx: Context, test: ExprOf<"compare">): { length: Expr; whenZero: boolean } | undefined {
  const isMirrored = integerOf(test.left) !== undefined;
  const [length, limit] = isMirrored ? [test.right, integerOf(test.left)] : [test.left, integerOf(test.right)];
  const operator = isMirrored ? test.operator.replace(/[<>]/, (sign) => (sign === "<" ? ">" : "<")) : test.operator;
  const whenZero = HOLDS_WHEN_ZERO.get(`${operator} ${limit}`);
  const isLength = idiomCalled(length, cx.analysis.links)?.idiom === "length";
  return isLength && whenZero !== undefined ? { length, whenZero } : undefined;
}

export function comparedWithZero({ operator, left, right }: ExprOf<"compare">): Expr | undefined {
  if (operator !== "==" && operator !== "!=") return undefined;
  return integerOf(right) === 0n ? left : integerOf(left) === 0n ? right : undefined;
}

/** A character constant that is the same byte in every encoding, as a string. */
export function letterOf(character: Expr): string | undefined {
  const letter =
    character.kind === "integer" && character.spelling.startsWith("'") ? character.spelling.slice(1, -1) : "";
  return /^[\w\n\t -/:-@]$/.test(letter) ? letter : undefined;
}

/** The string whose first character an expression reads, if it is sure to be one. */
export function stringAround(cx: Context, element: Expr): TsExpr | undefined {
  const text = stringStartedBy(cx, element);
  return text && isLifted(cx, text) ? lowerValue(cx, text).ts : undefined;
}

/** `text[0] == 'y'`, either way round. */
export function prefixTest(cx: Context, left: Expr, right: Expr): TsExpr | undefined {
  const [element, letter] = letterOf(left) ? [right, letterOf(left)] : [left, letterOf(right)];
  const text = letter === undefined ? undefined : stringAround(cx, element);
  return text && letter ? ts.method(text, "startsWith", ts.string(letter)) : undefined;
}
