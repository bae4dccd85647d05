import type { Random } from "./random.ts";
import { BOOL, common, DOUBLE, FLOAT, INT, LONG, promoted, type Scalar, SHORT, UCHAR, UINT, ULONG } from "./types.ts";

/** An expression, and bounds on its value. The bounds are what proves the program free of undefined behaviour. */
export interface Value {
  readonly text: string;
  readonly type: Scalar;
  readonly least: bigint;
  readonly most: bigint;
}

type Bounds = Pick<Value, "least" | "most">;

export const anyOf = (text: string, type: Scalar): Value => ({ text, type, least: type.least, most: type.most });
export const truth = (text: string): Value => ({ text, type: INT, least: 0n, most: 1n });
export const within = (value: Bounds, bounds: Bounds): boolean =>
  value.least >= bounds.least && value.most <= bounds.most;

export function constant(value: bigint | number, type = INT, text = String(value)): Value {
  return { text: value < 0 ? `(${text})` : text, type, least: BigInt(value), most: BigInt(value) };
}

export const spanning = (values: readonly bigint[]): Bounds => ({
  least: values.reduce((a, b) => (a < b ? a : b)),
  most: values.reduce((a, b) => (a > b ? a : b)),
});

const magnitude = ({ least, most }: Bounds): bigint => (most > -least ? most : -least);

/** Leaves room for rounding. */
function realBounds(bounds: Bounds): Bounds {
  const most = magnitude(bounds) + magnitude(bounds) / 1000n + 1n;
  return { least: -most, most };
}

/** The bounds after a conversion that is known to be defined. */
export function converted(value: Value, type: Scalar): Value {
  if (value.least === value.most && value.type.kind === "integer" && !type.signed && type !== BOOL) {
    const wrapped = BigInt.asUintN(type.bits, value.least);
    return { text: value.text, type, least: wrapped, most: wrapped };
  }
  const bounds = type.kind === "real" ? realBounds(value) : within(value, type) ? value : type;
  return { text: value.text, type, least: bounds.least, most: bounds.most };
}

/** A value that may be stored in, or cast to, `type`. Only reals can be out of range. */
export function fitting(value: Value, type: Scalar): Value {
  if (type.kind === "real") return within(realBounds(value), type) ? value : anyOf(`tame(${value.text})`, DOUBLE);
  if (value.type.kind === "integer" || type === BOOL || within(value, type)) return value;
  if (type.bits >= 32 && type.signed) return anyOf(`tame(${value.text})`, DOUBLE);
  return anyOf(`(long)tame(${value.text})`, LONG);
}

export function cast(value: Value, type: Scalar): Value {
  const operand = type.kind === "real" ? value : fitting(value, type);
  // `(amount_t)-x` is a subtraction to a parser that does not know the typedef.
  const text = /^\(-\w+\)$/.test(operand.text) ? operand.text.slice(1, -1) : operand.text;
  return { ...converted(operand, type), text: `((${type.name})${text})` };
}

export const asInteger = (value: Value, random: Random): Value =>
  value.type.kind === "integer" ? value : cast(value, random.pick([INT, LONG]));

function boundsOf(operator: string, left: Value, right: Value, type: Scalar): Bounds {
  const corners = (apply: (a: bigint, b: bigint) => bigint): Bounds =>
    spanning([left.least, left.most].flatMap((a) => [apply(a, right.least), apply(a, right.most)]));
  if (operator === "+") return corners((a, b) => a + b);
  if (operator === "-") return corners((a, b) => a - b);
  if (operator === "*") return corners((a, b) => a * b);
  if (operator === "<<") return corners((a, b) => a << b);
  if (operator === ">>") return corners((a, b) => a >> b);
  if (operator === "/") return type.kind === "real" ? left : corners((a, b) => a / b);
  if (operator === "%") return { least: left.least < 0n ? 1n - magnitude(right) : 0n, most: magnitude(right) - 1n };
  return operator === "&" && right.least >= 0n ? { least: 0n, most: right.most } : type;
}

/** Undefined where the operation might overflow, divide by zero or shift too far. A real divisor is at least 1. */
export function binary(operator: string, givenLeft: Value, givenRight: Value): Value | undefined {
  const isShift = operator === "<<" || operator === ">>";
  const type = isShift ? promoted(givenLeft.type) : common(givenLeft.type, givenRight.type);
  const [left, right] = [converted(givenLeft, type), isShift ? givenRight : converted(givenRight, type)];
  const text = `(${left.text} ${operator} ${right.text})`;
  if (type.kind === "real") {
    const bounds = realBounds(boundsOf(operator, left, right, type));
    return "+-*/".includes(operator) && bounds.most < 10n ** 36n ? { text, type, ...bounds } : undefined;
  }
  if ("/%".includes(operator) && right.least <= 0n && right.most >= -1n) return undefined;
  if (isShift && (right.least < 0n || right.most >= type.bits)) return undefined;
  if (operator === "<<" && left.least < 0n) return undefined;
  const { least, most } = boundsOf(operator, left, right, type);
  if (within({ least, most }, type)) return { text, type, least, most };
  return type.signed ? undefined : anyOf(text, type);
}

/** The same expression, brought into a smaller range in one of the ways that programs do it. */
export function shrunk(value: Value, random: Random): Value {
  if (value.type.kind === "real") return anyOf(`tame(${value.text})`, DOUBLE);
  return random.make<Value>([
    [3, () => binary("%", value, constant(random.pick([7, 100, 1000, 32749, 1000003])))],
    [2, () => binary("&", value, constant(random.pick([15, 255, 0x7fff, 0xffffff])))],
    [1, () => binary(">>", value, constant(promoted(value.type).bits - random.between(4, 20)))],
    [2, () => cast(value, random.pick([UCHAR, SHORT, UINT, ULONG, LONG]))],
  ]);
}

/** An integer from 0 to `limit - 1`. */
export function below(given: Value, limit: number, random: Random): Value {
  const value = asInteger(given, random);
  if (within(value, { least: 0n, most: BigInt(limit - 1) })) return value;
  if ((limit & (limit - 1)) === 0) return binary("&", value, constant(limit - 1))!;
  return binary("%", value.least < 0n ? cast(value, random.pick([UINT, ULONG, UCHAR])) : value, constant(limit))!;
}

const EDGES = [7, 8, 15, 16, 24, 31, 32, 53, 63, 64].flatMap((bits) =>
  [-1n, 0n, 1n].map((step) => (1n << BigInt(bits)) + step),
);

export function integerLiteral(random: Random): Value {
  if (random.oneIn(12))
    return random.pick([constant(97, INT, "'a'"), constant(10, INT, "'\\n'"), constant(-23, INT, "'\\351'")]);
  const value = BigInt.asUintN(
    64,
    random.make<bigint>([
      [6, () => BigInt(random.below(20))],
      [2, () => BigInt(random.below(100000))],
      [2, () => random.pick(EDGES)],
      [1, () => BigInt(random.below(2 ** 32)) * BigInt(random.pick([1, random.below(2 ** 32)]))],
    ]),
  );
  const base = value > LONG.most ? 16 : random.pick([10, 10, 10, 16, 8]);
  const suffix = random.pick(["", "", "", "", "u", "L", "UL", "LL"]);
  const type = [INT, UINT, LONG, ULONG].find(
    ({ signed, bits, most }) =>
      value <= most && (bits === 64 || !suffix.includes("L")) && (/u/i.test(suffix) ? !signed : signed || base !== 10),
  )!;
  const text = `${{ 8: "0", 16: "0x" }[base] ?? ""}${value.toString(base)}${suffix}`;
  return type.signed && random.oneIn(4) && value > 0n
    ? constant(-value, type, `-${text}`)
    : constant(value, type, text);
}

export function realLiteral(random: Random): Value {
  const text = random.pick([
    "0.1",
    "0.5",
    "2.5",
    "1e3",
    "1e-3",
    "3.14159",
    "16777217.0",
    `${random.below(100000)}.${random.below(100)}`,
  ]);
  const [isFloat, most] = [random.oneIn(2), BigInt(Math.ceil(Number(text)))];
  const spelled = isFloat ? `${text}f` : text;
  return { text: random.oneIn(4) ? `(-${spelled})` : spelled, type: isFloat ? FLOAT : DOUBLE, least: -most, most };
}

export const literalFor = (type: Scalar, random: Random): string =>
  type.kind === "real" ? realLiteral(random).text : integerLiteral(random).text;
