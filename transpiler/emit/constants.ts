import { LATIN1 } from "../../runtime/src/text/encoding.ts";
import { constantOf, integerOf, literalText } from "../ir/constants.ts";
import { characterLiteral, numberLiteral, stringLiteral } from "../ir/literals.ts";
import { unary } from "../ir/operators.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { CHAR_POINTER, isAggregate, isCharArray, sizeOf } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import type { Enumerator } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr } from "../print/tree.ts";
import { slotOf } from "../represent/text-slots.ts";
import { SourceError } from "../source/source-error.ts";
import type { Macro } from "../source/token.ts";
import { Context, type Lowering } from "./context.ts";
import { lowerValue } from "./expressions.ts";
import { asBig, asNumber, wrapped } from "./integers.ts";
import { locationOf } from "./locations.ts";
import { notesOf } from "./notes.ts";
import { isPlain } from "./plain-structs.ts";
import { sizeOfType } from "./runtime.ts";
import { descriptorOf, lengthOf } from "./types.ts";
import { floatLiteral, integerConstant, math, stored, type Value } from "./value.ts";

const NOT_ASCII = /[^\p{ASCII}\p{Cs}]/u;

/** UTF-8 and Latin-1 have names of their own, as `codecFor` brings the tables of all others into a bundle. */
export function codecNamed(cx: Context, encoding: string): TsExpr {
  const own = { "utf-8": "UTF8", latin1: "LATIN1" }[encoding];
  return own ? cx.runtime(own, "internal") : ts.call(cx.runtime("codecFor", "internal"), ts.string(encoding));
}

/** A literal whose file is not in the encoding of every program that links it says which one it is in. */
function lowerText(cx: Context, { value, place }: ExprOf<"string">): TsExpr {
  const { links, encodings } = cx.analysis;
  const encoding = place.file.encoding === "ascii" ? "utf-8" : place.file.encoding;
  const programs = cx.unit ? links.programsOf(cx.unit) : links.sets;
  // In Latin-1 no byte is loose, and `===` counts on each having one spelling.
  const isLatin1 = (): boolean => programs.every((program) => encodings.of(program) === "latin1");
  if (!NOT_ASCII.test(value))
    return ts.string(/\p{Cs}/u.test(value) && isLatin1() ? LATIN1.decode(LATIN1.encode(value)) : value);
  const agrees = programs.every((program) => encodings.of(program) === encoding);
  return agrees
    ? ts.string(value)
    : ts.call(cx.runtime("writtenIn", "internal"), codecNamed(cx, encoding), ts.string(value));
}

export function lowerLiteral(cx: Context, literal: ExprOf<"integer" | "float" | "string">): Value {
  if (literal.kind === "string") return { ts: lowerText(cx, literal), type: CHAR_POINTER, text: true, constant: true };
  if (literal.kind === "float") {
    const isRounded = Number(literal.spelling) !== literal.value;
    // A double keeps 15 digits for certain; linters take a longer spelling for a mistake.
    const isTooLong = literal.spelling.replace(/^[0.]+|\.|e.*/gi, "").length > 15;
    const spelled = isTooLong ? floatLiteral(Number(literal.spelling)) : ts.literal(literal.spelling);
    return { ts: isRounded ? math("fround", spelled) : spelled, type: literal.type, literalTyped: !isRounded };
  }
  if (!literal.spelling.startsWith("'")) return integerConstant(literal.value, literal.type, literal.spelling);
  const character = cx.call("ch", ts.string(literal.spelling.slice(1, -1)));
  return { ...integerConstant(literal.value, literal.type), ts: character, literalTyped: false };
}

function constantValue(binding: Binding, expression: Expr): Value {
  const value = constantOf(expression);
  if (typeof value === "bigint") return { ...integerConstant(value, expression.type), ts: ts.name(binding) };
  if (value !== undefined) return { ts: ts.name(binding), type: expression.type, literalTyped: true };
  return { ts: ts.name(binding), type: CHAR_POINTER, text: true, constant: true };
}

function definitionOf(cx: Context, expression: Expr): TsExpr {
  const value = constantOf(expression);
  if (expression.type.kind !== "integer") return lowerValue(cx, expression).ts;
  const exact = wrapped(cx, lowerValue(cx, expression));
  return (integerConstant(value as bigint, expression.type).big ? asBig(exact) : asNumber(exact)).ts;
}

/** A macro that means different values in different places becomes several constants. */
export function lowerNamed({ shared }: Context, macro: Macro, expression: Expr): Value {
  const { place } = macro;
  const value = constantOf(expression);
  const meaning = literalText(expression) ?? (Object.is(value, -0) ? "-0" : value);
  const key = `macro ${place.file.path}:${place.line}:${macro.name}:${typeof value}:${meaning}`;
  const binding = shared.once(key, macro.name, (declared) => {
    const cx = new Context(shared);
    const isFolded = place.file.bundled && typeof value === "number";
    const init = isFolded ? floatLiteral(value) : definitionOf(cx, expression);
    const statement = { ...ts.constant(declared, init), notes: place.file.bundled ? undefined : notesOf(macro), place };
    shared.output.declare(shared.output.ofFile(place.file), place.line, [statement], true);
  });
  return constantValue(binding, expression);
}

/** Keeps a `#define` of a literal even where nothing uses it. */
export function declareMacro(shared: Lowering, macro: Macro): void {
  const body = macro.body.filter((token) => token.text !== "(" && token.text !== ")");
  const [first, last] = [body[0], body.at(-1)];
  if (macro.parameters || !first || !last || body.length > (first.text === "-" ? 2 : 1)) return;
  try {
    const parse = { number: numberLiteral, char: characterLiteral, string: (token = last) => stringLiteral([token]) }[
      last.kind as string
    ];
    const literal = parse?.(last);
    if (!literal || literal.kind === "compound literal") return;
    lowerNamed(new Context(shared), macro, first === last ? literal : unary("-", literal, first));
  } catch (error) {
    // It is only text until it is used.
    if (!(error instanceof SourceError)) throw error;
  }
}

export function enumeratorBinding(shared: Lowering, { name, value, place, trivia }: Enumerator): Binding {
  return shared.once(`enumerator ${place.file.path}:${place.line}:${name}:${value}`, name, (binding) => {
    const statement = {
      ...ts.constant(binding, integerConstant(value, CHAR_POINTER).ts),
      notes: notesOf(trivia),
      place,
    };
    shared.output.declare(shared.output.ofFile(place.file), place.line, [statement], true);
  });
}

export function lowerEnumerator(cx: Context, use: ExprOf<"enumerator">): Value {
  return constantValue(enumeratorBinding(cx.shared, use.enumerator), use);
}

/** An array that can be named without following a pointer, which `sizeof` must not do. */
function isNamedArray(cx: Context, operand: Expr): boolean {
  if (operand.kind === "member") return operand.object.kind !== "index" && isNamedArray(cx, operand.object);
  if (operand.kind !== "variable" || !cx.function) return false;
  const { links, keys } = cx.analysis;
  const actual = links.resolve(operand.variable);
  return (
    isAggregate(operand.type) &&
    !links.missing.has(actual) &&
    operand.variable.defined &&
    keys.same(actual.type, operand.type)
  );
}

/** An array that is a string, or a list of them. */
function hasNoBytes({ analysis: { lifting, links, keys, fixedTexts } }: Context, array: Expr): boolean {
  if (array.kind === "variable" && fixedTexts?.isTable(links.resolve(array.variable))) return true;
  const slot = slotOf(array, links, keys);
  return slot !== undefined && (lifting.strings.has(slot) || lifting.textMembers?.has(slot) === true);
}

/** `sizeof rows / sizeof rows[0]`, for a variable that is a JavaScript array. */
export function lowerElementCount(
  cx: Context,
  { operator, left, right, type }: ExprOf<"arithmetic">,
): Value | undefined {
  const array = operator === "/" && left.kind === "sizeof" ? left.operand : undefined;
  if (array?.kind !== "variable" || array.type.kind !== "array" || !array.type.length) return undefined;
  const isNative = isPlain(cx, array.type.element) || cx.analysis.lifting.isStringArray(array);
  if (!isNative || !isNamedArray(cx, array) || integerOf(right) !== BigInt(sizeOf(array.type.element) ?? 0))
    return undefined;
  const length = ts.member(locationOf(cx, array).target, "length");
  return { ...integerConstant(BigInt(array.type.length), type), ts: length, literalTyped: false };
}

export function lowerSizeof(cx: Context, { of, operand, type, namesClass }: ExprOf<"sizeof">): Value {
  const size = sizeOf(of);
  const known = (expression: TsExpr): Value =>
    size === undefined
      ? stored(expression, type)
      : { ...integerConstant(BigInt(size), type), ts: expression, literalTyped: false };
  if (isPlain(cx, innermost(of)) && !namesClass) return integerConstant(BigInt(size!), type);
  if (of.kind === "array" && operand && (hasNoBytes(cx, operand) || cx.analysis.lifting.isStringArray(operand)))
    return { ...integerConstant(BigInt(size!), type), ...(isCharArray(of) && { ts: lengthOf(cx, of) }) };
  if (of.kind === "array" && operand && (size === undefined || isNamedArray(cx, operand))) {
    return known(cx.call("sizeof", lowerValue(cx, operand).ts));
  }
  const isNamed =
    of.kind === "record" ? of.record.fields !== undefined : !operand && (of.kind === "integer" || of.kind === "float");
  return isNamed || size === undefined ? known(sizeOfType(descriptorOf(cx, of))) : integerConstant(BigInt(size), type);
}
