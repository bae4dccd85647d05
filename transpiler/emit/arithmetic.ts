import type { ArithmeticOperator } from "../ir/tree.ts";
import type { CType, IntegerType } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import type { Context } from "./context.ts";
import { convert } from "./conversions.ts";
import { asBig, asNumber, inDoubles, toBig, wrapped } from "./integers.ts";
import { INT32, math, type Range, rangeOfBits, rangeOfType, SAFE, spanning, type Value, within } from "./value.ts";

/** Adding a constant this large is meant to overflow, or to test for it. */
const HUGE_SHARE = 4n;

const magnitude = ([low, high]: Range): bigint => (-low > high ? -low : high);
const bitsIn = (range: Range): number => magnitude(range).toString(2).length;
const hasZero = ([low, high]: Range): boolean => low <= 0n && high >= 0n;
const isFixed = ({ range }: Value): boolean => range![0] === range![1];
const isUnit = ({ ts: own, range, constant }: Value): boolean =>
  constant === true && own.kind === "member" && own.means === "size" && range![0] === 1n;
const corners = (a: Range, b: Range, of: (x: bigint, y: bigint) => bigint): Range =>
  spanning(of(a[0], b[0]), of(a[0], b[1]), of(a[1], b[0]), of(a[1], b[1]));

function rangeOf(operator: ArithmeticOperator, a: Range, b: Range): Range {
  switch (operator) {
    case "+":
      return [a[0] + b[0], a[1] + b[1]];
    case "-":
      return [a[0] - b[1], a[1] - b[0]];
    case "*":
      return corners(a, b, (x, y) => x * y);
    case "/":
      return hasZero(b) ? [a[0] < 0n || b[0] < 0n ? -magnitude(a) : 0n, magnitude(a)] : corners(a, b, (x, y) => x / y);
    case "%": {
      const most = spanning(magnitude(a), magnitude(b) > 0n ? magnitude(b) - 1n : 0n)[0];
      return [a[0] < 0n ? -most : 0n, a[1] > 0n ? most : 0n];
    }
    case "<<":
      return corners(a, b, (x, y) => x << y);
    case ">>":
      return corners(a, b, (x, y) => x >> y);
    case "&":
      if (a[0] >= 0n || b[0] >= 0n) return [0n, a[0] < 0n ? b[1] : b[0] < 0n ? a[1] : spanning(a[1], b[1])[0]];
      return rangeOfBits(Math.max(bitsIn(a), bitsIn(b)) + 1, true);
    case "|":
    case "^": {
      const signed = a[0] < 0n || b[0] < 0n;
      const bits = Math.max(...[a, b].map(([low, high]) => bitsIn([low < 0n ? low + 1n : low, high])));
      return rangeOfBits(bits + Number(signed), signed);
    }
  }
}

function shiftCount(cx: Context, count: Value, type: IntegerType): Value {
  const exact = wrapped(cx, count);
  const valid: Range = [0n, BigInt(type.size * 8 - 1)];
  if (within(exact.range!, valid)) return exact;
  // The processor uses only the low bits of the count, as JavaScript does for 32 bits.
  const low = exact.big ? cx.call("i32", exact.ts) : exact.ts;
  return { ts: type.size === 8 ? ts.binary(low, "&", ts.literal(63)) : low, type: count.type, range: valid };
}

/** An operation on two integers that already have the result's type. */
function integerArithmetic(
  cx: Context,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  type: IntegerType,
): Value {
  const needsExact = operator === "/" || operator === "%";
  const isShift = operator === "<<" || operator === ">>";
  const a = needsExact || (operator === ">>" && type.size === 8) ? wrapped(cx, left) : left;
  const b = isShift ? shiftCount(cx, right, type) : needsExact ? wrapped(cx, right) : right;
  const result = type.size === 8 ? operate64(cx, operator, a, b, type) : operate32(cx, operator, a, b, type);
  const constant = a.constant && b.constant && !(needsExact && hasZero(b.range!));
  const limits = rangeOfType(type);
  if (within(result.range!, limits) && !result.wraps) return { ...result, constant };

  const isHuge = (operand: Value): boolean => isFixed(operand) && magnitude(operand.range!) > limits[1] / HUGE_SHARE;
  const isCounting =
    (operator === "+" || operator === "-") && [a, b].every((operand) => within(operand.range!, limits));
  const wraps = !isCounting || constant || [a, b].some((operand) => operand.wraps || isHuge(operand));
  // A signed sum that overflows is undefined in C, and is left alone.
  if (type.signed && !wraps)
    return { ...result, range: [spanning(result.range![0], limits[0])[1], spanning(result.range![1], limits[1])[0]] };
  const isInt = type.signed && type.size === 4;
  const isSignedResult =
    isInt && !constant && [a, b].every((operand) => operand.isSignedResult || within(operand.range!, limits));
  return { ...result, constant, wraps, isSignedResult };
}

function operate32(cx: Context, operator: ArithmeticOperator, left: Value, right: Value, type: IntegerType): Value {
  let [a, b] = [left, asNumber(right)];
  if (operator === ">>") {
    const range = within(a.range!, rangeOfType(type)) ? a.range! : rangeOfType(type);
    return { ts: ts.binary(a.ts, type.signed ? ">>" : ">>>", b.ts), type, range: rangeOf(operator, range, b.range!) };
  }
  if ("&|^<<".includes(operator)) {
    const [x, y] = [a, b].map(({ range }) => (within(range!, INT32) ? range! : INT32));
    const range = rangeOf(operator, x!, y!);
    const fits = within(range, INT32);
    return {
      ts: ts.binary(a.ts, operator, b.ts),
      type,
      range: fits ? range : INT32,
      wraps: !fits || a.wraps || b.wraps,
    };
  }
  const range = rangeOf(operator, a.range!, b.range!);
  // A hash in a tight loop would otherwise go through floating point on every turn.
  const isHashing = cx.hot && !type.signed && !(a.constant && b.constant) && !within(range, rangeOfType(type));
  if (operator === "*" && (isHashing || !within(range, SAFE)))
    return { ts: math("imul", a.ts, b.ts), type, range: INT32, wraps: true };
  if (!within(range, SAFE)) [a, b] = [wrapped(cx, a), wrapped(cx, b)];
  return operateOnNumbers(cx, operator, a, b, type);
}

function operate64(cx: Context, operator: ArithmeticOperator, a: Value, b: Value, type: IntegerType): Value {
  const range = rangeOf(operator, a.range!, b.range!);
  const isBitwise = !"+-*/%".includes(operator);
  const shiftsFar = (operator === "<<" || operator === ">>") && b.range![1] > 31n;
  const fits = isBitwise
    ? !shiftsFar && [range, a.range!, b.range!].every((part) => within(part, INT32))
    : within(range, SAFE);
  if (!a.big && !b.big && fits) return operateOnNumbers(cx, operator, a, b, type);
  const exact = ts.binary(toBig(cx, a).ts, operator, toBig(cx, b).ts);
  const rough = operateOnDoubles(operator, a, b);
  return {
    ts: exact,
    type,
    range,
    big: true,
    inDoubles: rough && { of: exact, ts: rough, isUnsigned: [a, b].some(mayStandForNegative) },
  };
}

const mayStandForNegative = ({ range, ts: own, inDoubles: rough }: Value): boolean =>
  rough?.of === own ? rough.isUnsigned : !within(range!, rangeOfBits(64, true));

/** Undefined where two huge operands could cancel out, as an unsigned one that stands for a negative one does. */
function operateOnDoubles(operator: ArithmeticOperator, a: Value, b: Value): TsExpr | undefined {
  if (!"+-*".includes(operator) || [a, b].some((side) => side.wraps && side.big && !inDoubles(side))) return undefined;
  const wide = [a, b].filter(({ range }) => !within(range!, SAFE));
  if (operator !== "*" && (wide.length > 1 || wide.some(mayStandForNegative))) return undefined;
  return ts.binary(inDoubles(a) ?? asNumber(a).ts, operator, inDoubles(b) ?? asNumber(b).ts);
}

function operateOnNumbers(cx: Context, operator: ArithmeticOperator, a: Value, b: Value, type: IntegerType): Value {
  const range = rangeOf(operator, a.range!, b.range!);
  // `count * sizeof(char)`
  const [unit, factor] = isUnit(a) ? [a, b] : [b, a];
  if (operator === "*" && isUnit(unit)) return { ts: factor.ts, type, range, negativeZero: factor.negativeZero };
  const plain = ts.binary(a.ts, operator, b.ts);
  const [aNegative, bNegative] = [a, b].map((operand) => operand.range![0] < 0n || operand.negativeZero === true);
  if ((operator === "/" || operator === "%") && hasZero(b.range!)) {
    return { ts: cx.call(operator === "/" ? "quotient" : "modulo", a.ts, b.ts), type, range };
  }
  if (operator === "/") {
    // In a tight loop, `| 0` lets the division stay in integers.
    if (!aNegative && !bNegative && !(cx.hot && within(range, INT32))) return { ts: math("trunc", plain), type, range };
    return {
      ts: within(range, INT32) ? ts.binary(plain, "|", ts.literal(0)) : cx.call("quotient", a.ts, b.ts),
      type,
      range,
    };
  }
  const negativeZero = {
    "*": (aNegative && hasZero(b.range!)) || (bNegative && hasZero(a.range!)) || a.negativeZero || b.negativeZero,
    "%": aNegative,
    "+": a.negativeZero && b.negativeZero,
    "-": a.negativeZero && hasZero(b.range!),
  }[operator as string];
  return { ts: plain, type, range, negativeZero };
}

export function arithmetic(cx: Context, operator: ArithmeticOperator, left: Value, right: Value, type: CType): Value {
  const a = convert(cx, left, type);
  const b = operator === "<<" || operator === ">>" ? right : convert(cx, right, type);
  if (type.kind === "integer") return integerArithmetic(cx, operator, a, b, type);
  const result = ts.binary(a.ts, operator, b.ts);
  return { ts: type.kind === "float" && type.size === 4 ? math("fround", result) : result, type };
}

export function unaryArithmetic(cx: Context, operator: "-" | "+" | "~", operand: Value, type: CType): Value {
  const value = convert(cx, operand, type);
  if (operator === "+") return value;
  const { constant, literalTyped, wraps } = value;
  if (type.kind !== "integer") return { ts: ts.prefix("-", value.ts), type, literalTyped };
  if (operator === "~") {
    const source = type.size === 8 && !within(value.range!, INT32) ? asBig(value) : value;
    const [low, high] = source.big || within(source.range!, INT32) ? source.range! : INT32;
    return { ts: ts.prefix("~", source.ts), type, big: source.big, range: [~high, ~low], constant, wraps };
  }
  const [low, high] = value.range!;
  if (constant && low === 0n && high === 0n) return value;
  const keepsSign = type.signed && !constant && !wraps && low === rangeOfType(type)[0];
  const range: Range = [-high, keepsSign ? -low - 1n : -low];
  const isSpelled = value.ts.kind === "literal" && /^\d/.test(value.ts.text);
  const negated = value.ts.kind === "literal" && isSpelled ? ts.literal(`-${value.ts.text}`) : ts.prefix("-", value.ts);
  return {
    ts: negated,
    type,
    big: value.big,
    range,
    constant,
    literalTyped,
    wraps,
    negativeZero: !value.big && hasZero(range),
  };
}
