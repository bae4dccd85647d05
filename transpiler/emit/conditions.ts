import { integerOf, isNullConstant } from "../ir/constants.ts";
import { operandType } from "../ir/operators.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { CHAR_POINTER, commonType, functionOf, isArithmetic, isTruth, VOID_POINTER } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import { truthChosen, truthConstant } from "../represent/truths.ts";
import { readsAfterCall } from "./argument-order.ts";
import type { Context } from "./context.ts";
import { convert, converted } from "./conversions.ts";
import { lowerEffects, lowerValue } from "./expressions.ts";
import { toBig, wrapped } from "./integers.ts";
import { arrayStartedBy, distanceOver } from "./plain-pointers.ts";
import { pointsAtPlain } from "./plain-structs.ts";
import { leadingParts } from "./sequences.ts";
import { comparedWithZero, lengthTestedBy, prefixTest, stringEquality } from "./strings.ts";
import { indicatorTest } from "./target-rows.ts";
import { letterTest, searchTest } from "./text-methods.ts";
import { sequence, stored, toNumber, type Value } from "./value.ts";

/** Gives a literal its general type, as TypeScript refuses `1 === 2`. */
export function widened(value: Value): Value {
  if (!value.literalTyped) return value;
  return {
    ...value,
    ts: value.big ? ts.call(ts.literal("BigInt"), value.ts) : toNumber(value.ts),
    literalTyped: false,
  };
}

export function negate(test: TsExpr): TsExpr {
  if (test.kind === "literal" && (test.text === "true" || test.text === "false"))
    return ts.literal(test.text === "false");
  if (test.kind === "prefix" && test.operator === "!") return test.operand;
  const opposite = test.kind === "binary" ? { "===": "!==", "!==": "===" }[test.operator] : undefined;
  return test.kind === "binary" && opposite ? { ...test, operator: opposite } : ts.prefix("!", test);
}

function nullTest(cx: Context, pointer: Value, operator: string): TsExpr {
  const array = pointsAtPlain(cx, pointer.type) ? arrayStartedBy(cx, pointer.ts) : undefined;
  const given = pointer.ts.kind === "binary" && pointer.ts.operator === "=" ? pointer.ts.right : undefined;
  if (given?.kind === "call" && given.traits?.makes === "struct")
    return sequence([pointer.ts], ts.literal(operator === "!=="));
  return ts.binary(array ?? pointer.ts, operator, cx.runtime("NULL"));
}

/** Whether a value is not zero, as something that `if` can test. */
export function truthOf(cx: Context, value: Value): TsExpr {
  const { type } = value;
  if (value.isNull) return ts.literal(false);
  if (isTruth(type)) {
    cx.booleans.add(value.ts);
    return value.ts;
  }
  if (type.kind === "pointer") return nullTest(cx, value, "!==");
  if (type.kind === "void") return sequence([value.ts], ts.literal(false));
  // NaN is true in C.
  if (type.kind !== "integer") return ts.binary(widened(value).ts, "!==", ts.literal(0));
  const exact = wrapped(cx, value);
  if (exact.constant && exact.ts.kind === "literal") return ts.literal(exact.range![0] !== 0n);
  return exact.ts.kind === "name" ? exact.ts : widened(exact).ts;
}

export function lowerTest(cx: Context, expression: Expr): TsExpr {
  const ofNull = indicatorTest(cx, expression);
  if (ofNull) return ofNull;
  const measured = expression.kind === "compare" ? lengthTestedBy(cx, expression) : undefined;
  const zero = measured?.length ?? (expression.kind === "compare" ? comparedWithZero(expression) : expression);
  const equal = zero && stringEquality(cx, zero);
  const holdsWhenZero = measured?.whenZero ?? (expression.kind === "compare" && expression.operator === "==");
  if (equal) return holdsWhenZero ? equal : negate(equal);
  const found = zero && searchTest(cx, zero);
  if (found) return holdsWhenZero ? negate(found) : found;
  switch (expression.kind) {
    case "compare":
      return lowerComparison(cx, expression);
    case "logical":
      return ts.binary(lowerTest(cx, expression.left), expression.operator, lowerTest(cx, expression.right));
    case "comma":
      return sequence(lowerEffects(cx, expression.left), lowerTest(cx, expression.right));
    case "unary":
      if (expression.operator === "!") return negate(lowerTest(cx, expression.operand));
      return truthOf(cx, lowerValue(cx, expression));
    default:
      return truthOf(cx, lowerUncast(cx, expression));
  }
}

/** A cast between integers leaves a `boolean` as it is. */
function lowerUncast(cx: Context, expression: Expr): Value {
  const isNumeric =
    expression.kind === "cast" && expression.type.kind === "integer" && expression.operand.type.kind === "integer";
  if (!isNumeric) return lowerValue(cx, expression);
  const value = lowerUncast(cx, expression.operand);
  return isTruth(value.type) ? value : convert(cx, value, expression.type);
}

const STRING_TESTS = new Set(["startsWith", "endsWith", "includes"]);
const COMPARISONS = new Set(["===", "!==", "<", "<=", ">", ">="]);

/** Makes a test give `true` or `false`, and not merely something that `if` accepts. */
export function asBoolean(cx: Context, test: TsExpr): TsExpr {
  if (test.kind === "binary" && (test.operator === "&&" || test.operator === "||"))
    return { ...test, left: asBoolean(cx, test.left), right: asBoolean(cx, test.right) };
  const isBoolean =
    cx.booleans.has(test) ||
    (test.kind === "binary" && COMPARISONS.has(test.operator)) ||
    (test.kind === "prefix" && test.operator === "!") ||
    (test.kind === "call" && test.callee.kind === "member" && STRING_TESTS.has(test.callee.name)) ||
    (test.kind === "literal" && (test.text === "true" || test.text === "false"));
  return isBoolean ? test : ts.call(ts.literal("Boolean"), test);
}

/** A value that something of this type is about to be given. */
export function lowerFor(cx: Context, value: Expr, type: CType): Value {
  if (!isTruth(type)) return lowerValue(cx, value);
  const constant = truthConstant(value);
  if (constant) return stored(ts.literal(constant.isTrue), type);
  const { test = value, negated = false } = truthChosen(value) ?? {};
  const lowered = lowerTest(cx, test);
  return stored(asBoolean(cx, negated ? negate(lowered) : lowered), type);
}

const OPERATORS = { "==": "===", "!=": "!==", "<": "<", "<=": "<=", ">": ">", ">=": ">=" } as const;
const MIRRORED = { ...OPERATORS, "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

/** Two integers that a double holds are equal in 64 bits only if they are equal, as in `count == strlen(text)`. */
const areEqualAsNumbers = (...operands: Value[]): boolean =>
  operands.every(({ type, big }) => type.kind === "integer" && type.size === 8 && !big);

const isFixed = ({ analysis: { links, missingNumbers } }: Context, operand: Expr): boolean =>
  integerOf(operand) !== undefined ||
  (operand.kind === "variable" && missingNumbers.has(links.resolve(operand.variable)));

function lowerComparison(cx: Context, { operator, left, right }: ExprOf<"compare">): TsExpr {
  const isEquality = operator === "==" || operator === "!=";
  const [leftType, rightType] = [operandType(left), operandType(right)];
  const prefix = isEquality ? (prefixTest(cx, left, right) ?? letterTest(cx, left, right)) : undefined;
  if (prefix) return operator === "==" ? prefix : negate(prefix);
  const first = lowerUncast(cx, left);
  const truth = isEquality && isTruth(first.type) ? truthConstant(right) : undefined;
  if (truth) return (operator === "==") === truth.isTrue ? truthOf(cx, first) : negate(truthOf(cx, first));
  const operands = [first, lowerValue(cx, right)] as const;

  // An undeclared function's `int` may really be a pointer.
  const nullAt = [left, right].findIndex(isNullConstant);
  const other = operands[1 - nullAt];
  if (isEquality && other?.type.kind === "pointer") {
    return other.isNull ? ts.literal(operator === "==") : nullTest(cx, other, OPERATORS[operator]);
  }
  if (isArithmetic(leftType) && isArithmetic(rightType)) {
    const type = commonType(leftType, rightType);
    let [a, b] = operands.map((operand) => convert(cx, operand, type)) as [Value, Value];
    if (type.kind === "integer" && !(isEquality && areEqualAsNumbers(a, b))) [a, b] = [wrapped(cx, a), wrapped(cx, b)];
    if (isEquality && (a.big || b.big)) [a, b] = [toBig(cx, a), toBig(cx, b)];
    // With the call first, its tuple can be taken in a statement of its own.
    const leadsWithCall = leadingParts(b.ts).length > 1 && isFixed(cx, left);
    if (leadsWithCall || readsAfterCall(cx, left, right, type))
      return ts.binary(widened(b).ts, MIRRORED[operator], a.ts);
    return ts.binary(isEquality && b.literalTyped ? widened(a).ts : a.ts, OPERATORS[operator], b.ts);
  }
  if (operands.some(({ type }) => pointsAtPlain(cx, type))) {
    const [a, b] = [operands[0].ts, operands[1].ts];
    return isEquality
      ? ts.binary(a, OPERATORS[operator], b)
      : ts.binary(distanceOver(cx, a, b), operator, ts.literal(0));
  }
  const areFunctions = isEquality && operands.every((operand) => functionOf(operand.type));
  const pointers = operands.map((operand) => (areFunctions ? operand.ts : comparable(cx, operand)));
  if (!isEquality) return ts.binary(cx.call("compare", ...pointers), operator, ts.literal(0));
  const same = cx.call(areFunctions ? "sameFunction" : "same", ...pointers);
  return operator === "==" ? same : ts.prefix("!", same);
}

function comparable(cx: Context, operand: Value): TsExpr {
  return converted(cx, operand, operand.text ? CHAR_POINTER : VOID_POINTER).ts;
}
