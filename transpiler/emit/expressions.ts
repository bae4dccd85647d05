import { constantOf, integerOf } from "../ir/constants.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { CHAR, COUNT, decayed, isCharacter, isTruth, LONG, pointerTo, VOID_POINTER } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import { hasEffects, operandsOf } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import { readsAfterCall } from "./argument-order.ts";
import { arithmetic, unaryArithmetic } from "./arithmetic.ts";
import { lowerAssignment, lowerStep } from "./assignments.ts";
import { functionValue, lowerCall } from "./calls.ts";
import { lowerTest, negate } from "./conditions.ts";
import { lowerEnumerator, lowerLiteral, lowerNamed, lowerElementCount, lowerSizeof } from "./constants.ts";
import type { Context } from "./context.ts";
import { convert, converted, fromTruth } from "./conversions.ts";
import { asBig, offsetOf, wrapped } from "./integers.ts";
import { locationOf, lowerAddress, offsetBy, typedPointer } from "./locations.ts";
import { lowerMacroCall } from "./macro-functions.ts";
import { asElement, distanceOver } from "./plain-pointers.ts";
import { pointsAtPlain } from "./plain-structs.ts";
import { lowerStatementExpression } from "./statement-expressions.ts";
import { stringStartedBy } from "./strings.ts";
import { lowerTextPart } from "./text-methods.ts";
import { descriptorOf } from "./types.ts";
import { integerConstant, sequence, spanning, stored, type Value } from "./value.ts";

/** The result has the type that the output gives it, which may not be the one this unit declared. */
export function lowerValue(cx: Context, expression: Expr): Value {
  const value = asElement(cx, lowerKind(cx, expression));
  return isTruth(value.type) && cx.analysis.countedTruths.has(expression) ? convert(cx, value, expression.type) : value;
}

function lowerKind(cx: Context, expression: Expr): Value {
  const string = stringStartedBy(cx, expression);
  if (string) return stored(cx.call("firstChar", lowerValue(cx, string).ts), expression.type);
  const part = lowerTextPart(cx, expression);
  if (part) return part;
  switch (expression.kind) {
    case "integer":
    case "float":
    case "string":
      return lowerLiteral(cx, expression);
    case "enumerator":
      return lowerEnumerator(cx, expression);
    case "named":
      return lowerNamed(cx, expression.macro, expression.value);
    case "macro call":
      return lowerMacroCall(cx, expression);

    case "sizeof":
      return lowerSizeof(cx, expression);
    case "function":
      return functionValue(cx, expression.function, expression.place);
    case "deref":
      if (expression.type.kind === "function") return lowerValue(cx, expression.operand);
      return locationOf(cx, expression).read;
    case "variable":
    case "index":
    case "member":
    case "compound literal":
      return locationOf(cx, expression).read;
    case "returned":
      return lowerValue(cx, expression.operand);
    case "address":
      return constantAddress(cx, expression) ?? lowerAddress(cx, expression);
    case "unary":
      if (expression.operator === "!") return fromTruth(lowerTest(cx, expression));
      return unaryArithmetic(cx, expression.operator, lowerValue(cx, expression.operand), expression.type);
    case "compare":
    case "logical":
      return fromTruth(lowerTest(cx, expression));
    case "arithmetic":
      return lowerElementCount(cx, expression) ?? lowerArithmetic(cx, expression);
    case "assign":
      return lowerAssignment(cx, expression, true);
    case "step":
      return lowerStep(cx, expression, true);
    case "conditional":
      return lowerConditional(cx, expression);
    case "comma": {
      const [first, last] = [lowerEffects(cx, expression.left), lowerValue(cx, expression.right)];
      if (first.length === 0) return last;
      return { ...last, ts: sequence(first, last.ts), constant: false, isNull: false, uncast: undefined };
    }
    case "cast":
      return lowerCast(cx, expression);
    case "call":
      return lowerCall(cx, expression);
    case "statements":
      return lowerStatementExpression(cx, expression);
    case "va_arg": {
      const list = converted(cx, lowerValue(cx, expression.list), VOID_POINTER);
      return stored(cx.call("va_arg", list.ts, descriptorOf(cx, expression.type)), expression.type);
    }
  }
}

/** An expression as a value of `type`, ready to be stored or passed. */
export function lowerAs(cx: Context, expression: Expr, type: CType): TsExpr {
  return converted(cx, lowerValue(cx, expression), type).ts;
}

/** An integer expression as a number, for a subscript or a length. */
export function lowerOffset(cx: Context, expression: Expr): TsExpr {
  return numberOf(cx, lowerValue(cx, expression)).ts;
}

function numberOf(cx: Context, value: Value): Value {
  return offsetOf(cx, value.type.kind === "integer" ? value : convert(cx, value, LONG));
}

/** What must run of an expression whose value is not used. */
export function lowerEffects(cx: Context, expression: Expr): TsExpr[] {
  if (!hasEffects(expression)) return [];
  switch (expression.kind) {
    case "assign":
      return [lowerAssignment(cx, expression, false).ts];
    case "step":
      return cx.postponed.has(expression) ? [] : [lowerStep(cx, expression, false).ts];
    case "logical":
    case "conditional": {
      const [test, ...branches] = operandsOf(expression) as [Expr, ...Expr[]];
      if (!branches.some(hasEffects)) return lowerEffects(cx, test);
      const condition = lowerTest(cx, test);
      const [whenTrue, whenFalse = ts.literal("undefined")] = branches.map((branch) => {
        const effects = lowerEffects(cx, branch);
        return effects.length > 0 ? sequence(effects.slice(0, -1), effects.at(-1)!) : ts.literal("undefined");
      });
      const isOr = expression.kind === "logical" && expression.operator === "||";
      return [ts.conditional(isOr ? negate(condition) : condition, whenTrue!, whenFalse)];
    }
    case "call":
    case "statements":
    case "va_arg":
      return [lowerKind(cx, expression).ts];
    default:
      return operandsOf(expression).flatMap((operand) => lowerEffects(cx, operand));
  }
}

function constantAddress(cx: Context, expression: Expr): Value | undefined {
  const address = integerOf(expression);
  return address === undefined ? undefined : convert(cx, integerConstant(address, LONG), expression.type);
}

function lowerCast(cx: Context, expression: ExprOf<"cast">): Value {
  const { operand, type } = expression;
  if (type.kind === "void") return { ts: sequence(lowerEffects(cx, operand), ts.literal("undefined")), type };
  const folded = operand.type.kind !== "integer" && type.kind === "integer" ? integerOf(expression) : undefined;
  return folded === undefined ? convert(cx, lowerValue(cx, operand), type) : integerConstant(folded, type);
}

export function movePointer(cx: Context, operator: string, given: Value, count: Value): Value {
  const pointer = asElement(cx, given);
  const typed = typedPointer(cx, pointer, pointer.type);
  const steps = numberOf(cx, count).ts;
  if (steps.kind === "literal" && steps.text === "0" && !pointer.text && !pointer.isNull) return pointer;
  const isSpelled = steps.kind === "literal" && /^[1-9]/.test(steps.text);
  const signed =
    operator === "+"
      ? steps
      : steps.kind === "literal" && isSpelled
        ? ts.literal(`-${steps.text}`)
        : ts.prefix("-", steps);
  const moved = convert(cx, { ts: offsetBy(cx, typed.ts, typed.type.target, signed), type: typed.type }, pointer.type);
  // All kinds of `char` move alike, so what takes any of them needs no cast.
  const { uncast } = pointer;
  const isBytes = (type: CType): boolean => type.kind === "pointer" && isCharacter(type.target);
  if (!uncast || uncast.text || !isBytes(uncast.type) || !isBytes(pointer.type)) return moved;
  return { ...moved, uncast: { ts: offsetBy(cx, uncast.ts, CHAR, signed), type: uncast.type } };
}

function lowerArithmetic(cx: Context, { operator, left, right, type }: ExprOf<"arithmetic">): Value {
  const [leftType, rightType] = [decayed(left.type), decayed(right.type)];
  const [a, b] = [lowerValue(cx, left), lowerValue(cx, right)];
  if (leftType.kind === "pointer" && rightType.kind === "pointer") {
    const [from, to] = [a, b].map((operand) => typedPointer(cx, operand, pointerTo(leftType.target)).ts);
    return stored(pointsAtPlain(cx, leftType) ? distanceOver(cx, from!, to!) : cx.call("distance", from!, to!), COUNT);
  }
  if (leftType.kind === "pointer") return movePointer(cx, operator, convert(cx, a, leftType), b);
  if (rightType.kind === "pointer") return movePointer(cx, operator, convert(cx, b, rightType), a);
  const second = b.type.kind === rightType.kind ? b : convert(cx, b, rightType);
  const isSwapped = "+*&|^".includes(operator) && readsAfterCall(cx, left, right, type);
  return isSwapped ? arithmetic(cx, operator, second, a, type) : arithmetic(cx, operator, a, second, type);
}

const isOfLiterals = (code: TsExpr): boolean =>
  code.kind === "binary" ? isOfLiterals(code.left) && isOfLiterals(code.right) : code.kind === "literal";

function lowerConditional(cx: Context, expression: ExprOf<"conditional">): Value {
  const { type } = expression;
  if (type.kind === "void") return { ts: sequence(lowerEffects(cx, expression), ts.literal("undefined")), type };
  const test = lowerTest(cx, expression.test);
  let branches = [expression.whenTrue, expression.whenFalse].map((branch) => convert(cx, lowerValue(cx, branch), type));
  if (type.kind === "integer") branches = branches.map((branch) => (branch.wraps ? wrapped(cx, branch) : branch));
  if (branches.some((branch) => branch.big)) branches = branches.map(asBig);
  const [a, b] = branches as [Value, Value];
  // As from `MIN(sizeof a, 9)`. A test that names a constant stays, since that may change.
  const known = isOfLiterals(test) ? constantOf(expression.test) : undefined;
  if (known !== undefined) return Number(known) === 0 ? b : a;
  return {
    ts: ts.conditional(test, a.ts, b.ts),
    type,
    text: a.text || b.text,
    big: a.big,
    range: a.range && b.range && spanning(...a.range, ...b.range),
    negativeZero: a.negativeZero || b.negativeZero,
    literalTyped: a.literalTyped && b.literalTyped,
  };
}
