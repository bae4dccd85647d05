import { unsequenced } from "../../rules/c/unsequenced.ts";
import { integerLiteral } from "../ir/literals.ts";
import { arithmeticType } from "../ir/operators.ts";
import type { ArithmeticOperator, Expr, ExprOf } from "../ir/tree.ts";
import { BOOL, INT, pointerTo } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import { directCallee, hasEffects, someExpression } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import { isComputedFirst, isUnsequenced } from "./argument-order.ts";
import { arithmetic } from "./arithmetic.ts";
import { lowerFor } from "./conditions.ts";
import type { Context } from "./context.ts";
import { convert, converted, finished } from "./conversions.ts";
import { lowerValue, movePointer } from "./expressions.ts";
import { toBig } from "./integers.ts";
import { type Location, locationOf, memberOf, objectOf, pointedAt } from "./locations.ts";
import { isPlain } from "./plain-structs.ts";
import { annotationOf, descriptorOf, heldType } from "./types.ts";
import { integerConstant, isBig, partsOfSequence, sequence, stored, type Value } from "./value.ts";

/** Evaluates a value now, for use further on in the same expression. */
export function spill(cx: Context, value: Value, name: string, first: TsExpr[]): Value {
  const kept = value.text ? value : finished(cx, value);
  const binding = cx.temporary(name, kept.text ? cx.runtimeType("CText") : annotationOf(cx, kept.type));
  first.push(ts.binary(ts.name(binding), "=", kept.ts));
  return { ts: ts.name(binding), type: kept.type, big: kept.big, range: kept.range, text: kept.text };
}

/** A location that can be both read and written with its effects happening once. */
function stableLocation(cx: Context, target: Expr, first: TsExpr[]): Location {
  if (!hasEffects(target)) return locationOf(cx, target);
  if (target.kind === "member") {
    return memberOf(cx, spill(cx, { ts: objectOf(cx, target), type: target.object.type }, "row", first).ts, target);
  }
  const location = locationOf(cx, target);
  return pointedAt(
    cx,
    spill(cx, { ts: location.address(), type: pointerTo(location.type) }, "at", first).ts,
    location.type,
  );
}

function storedForm(cx: Context, location: Location, value: Value, valueUsed: boolean): Value {
  const loose = convert(cx, value, location.type);
  if (loose.text && location.read.text) return loose;
  if (loose.type.kind !== "integer" || !location.inBytes || valueUsed || (loose.big && !isBig(loose.type)))
    return finished(cx, loose);
  return isBig(loose.type) ? toBig(cx, loose) : loose;
}

function store(cx: Context, location: Location, value: Value, valueUsed: boolean): Value {
  const result = storedForm(cx, location, value, valueUsed);
  if (location.type.kind === "record") {
    const copy = isPlain(cx, location.type)
      ? ts.member(descriptorOf(cx, location.type), "assign")
      : cx.runtime("assign");
    return { ts: ts.call(copy, location.target, result.ts), type: location.type };
  }
  const parts = location.inBytes ? [result.ts] : partsOfSequence(result.ts);
  const right = parts.pop()!;
  let assignment = ts.binary(location.target, "=", right);
  if (right.kind === "binary" && right.left === location.read.ts && /^([-+*/%&|^]|<<|>>>?)$/.test(right.operator)) {
    assignment = ts.binary(location.target, `${right.operator}=`, right.right);
  } else if (location.quickStore && !valueUsed) assignment = location.quickStore(right);
  if (location.isBitField && valueUsed) return { ...location.read, ts: sequence([assignment], location.read.ts) };
  const { range, big, text, literalTyped } = result;
  return { ts: sequence(parts, assignment), type: location.type, range, big, text, literalTyped };
}

function combine(
  cx: Context,
  operator: ArithmeticOperator,
  target: Expr,
  current: Value,
  operand: Expr,
  amount: Value,
): Value {
  const type = arithmeticType(operator, target, operand);
  if (type.kind === "pointer") return movePointer(cx, operator, convert(cx, current, type), amount);
  return arithmetic(cx, operator, current, amount, type);
}

/** gcc calls the function in `total += f()` before it reads `total`; JavaScript reads first. */
function mayChange(cx: Context, target: Expr, value: Expr): boolean {
  const { links, storage, calls } = cx.analysis;
  const variable = target.kind === "variable" ? links.resolve(target.variable) : undefined;
  if (variable && storage.isPrivate(variable)) return false;
  if (variable && !storage.isBoxed(variable) && !isReentered(cx) && storage.writers.get(variable)?.size === 1)
    return false;
  return someExpression(value, (part) => {
    if (part.kind !== "call" || !calls.hasEffects(part)) return false;
    const callee = directCallee(part);
    return !callee || links.resolve(callee).library === undefined;
  });
}

const isReentered = (cx: Context): boolean => cx.function === undefined || cx.analysis.calls.isRecursive(cx.function);

export function lowerAssignment(cx: Context, assignment: ExprOf<"assign">, valueUsed: boolean): Value {
  const { operator, target, value, place } = assignment;
  const first: TsExpr[] = [];
  const holder =
    target.kind === "variable" ? cx.analysis.links.resolve(target.variable) : cx.analysis.members.memberAt(target);
  const held = holder ? heldType(cx, holder) : target.type;
  let right = lowerFor(cx, value, held);
  if (isUnsequenced(assignment)) {
    cx.report(unsequenced, place, "one side of this assignment changes a variable that the other uses");
    if (isComputedFirst(assignment))
      right = spill(cx, convert(cx, right, operator ? right.type : target.type), "value", first);
  } else if (operator && mayChange(cx, target, value)) right = spill(cx, right, "amount", first);
  const isRead = operator !== undefined || (valueUsed && target.kind === "member" && target.field.bits !== undefined);
  const location = isRead ? stableLocation(cx, target, first) : locationOf(cx, target);
  if (operator)
    right = combine(cx, operator, target, location.read, value, convert(cx, right, valueTypeOf(value, right)));
  const result = store(cx, location, right, valueUsed);
  return { ...result, ts: sequence(first, result.ts) };
}

const valueTypeOf = (expression: Expr, value: Value): CType =>
  expression.type.kind === value.type.kind ? value.type : expression.type;

/** Whether JavaScript's own `++` gives C's result. */
function stepsNatively(
  { type, inBytes, isBitField }: Pick<Location, "type" | "inBytes" | "isBitField">,
  isPrefixValue: boolean,
): boolean {
  if (type.kind === "float") return type.size > 4;
  if (type.kind !== "integer" || type.name === BOOL.name) return false;
  const isPlain = type.size >= 4 && (type.signed || type.small === true) && !isBitField;
  return isPlain || (inBytes && !isPrefixValue);
}

export function lowerStep(cx: Context, step: ExprOf<"step">, valueUsed: boolean): Value {
  const { operator, prefix, target } = step;
  if (cx.postponed.has(step)) return lowerValue(cx, target);
  const direct = hasEffects(target) ? undefined : locationOf(cx, target);
  const probe = direct ?? {
    type: target.type,
    inBytes: target.kind !== "member" || !isPlain(cx, target.object.type),
    isBitField: target.kind === "member" && target.field.bits !== undefined,
  };
  if (stepsNatively(probe, prefix && valueUsed)) {
    const { target: operand, type, read } = direct ?? locationOf(cx, target);
    // V8 has a quick way to add bigints, but not to step one.
    if (!valueUsed && isBig(type) && cx.hot && target.kind === "member")
      return stored(ts.binary(operand, `${operator[0]}=`, ts.literal("1n")), type);
    return {
      ...stored({ kind: prefix && valueUsed ? "prefix" : "postfix", operator, operand }, type),
      range: read.range,
    };
  }

  const first: TsExpr[] = [];
  const location = direct ?? stableLocation(cx, target, first);
  const sign = operator === "++" ? "+" : "-";
  const [oneLiteral, one] = [integerLiteral(1, step.place), integerConstant(1n, INT)];
  const needsOld = valueUsed && !prefix;
  if (needsOld && location.type.kind === "pointer") {
    const moved = store(cx, location, movePointer(cx, sign, location.read, one), true);
    const back = movePointer(cx, sign === "+" ? "-" : "+", moved, one);
    return {
      ...back,
      ts: sequence(first, converted(cx, back, location.type).ts),
      type: location.type,
      uncast: undefined,
    };
  }
  const current = needsOld ? spill(cx, location.read, "before", first) : location.read;
  const result = store(cx, location, combine(cx, sign, target, current, oneLiteral, one), valueUsed && prefix);
  return needsOld
    ? { ...current, ts: sequence([...first, result.ts], current.ts) }
    : { ...result, ts: sequence(first, result.ts) };
}
