import { OraError } from "./ora-error.ts";

/** The value is 0.`digits` × 10^`point`. `digits` has no zero at either end, and is empty for zero. */
export interface Decimal {
  readonly negative: boolean;
  readonly digits: string;
  readonly point: number;
}

const NUMBER = /^\s*([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?\s*$/;
const LARGEST_POINT = 126;

export function parseDecimal(text: string): Decimal {
  const [, sign, whole = "", fraction = "", exponent = "0"] = NUMBER.exec(text) ?? [];
  const all = whole + fraction;
  if (all === "") throw new OraError(1722);
  const first = all.search(/[1-9]/);
  if (first < 0) return { negative: false, digits: "", point: 0 };
  const point = whole.length - first + Number(exponent);
  if (point > LARGEST_POINT) throw new OraError(1426);
  if (point < -LARGEST_POINT - 3) return { negative: false, digits: "", point: 0 };
  return { negative: sign === "-", digits: all.slice(first).replace(/0+$/, ""), point };
}

function rounded(value: Decimal, keep: number): Decimal {
  const { negative, digits, point } = value;
  if (keep >= digits.length) return value;
  if (keep < 0) return { negative: false, digits: "", point: 0 };
  const kept = BigInt(digits.slice(0, keep) || "0") + (digits[keep]! >= "5" ? 1n : 0n);
  return parseDecimal(`${negative ? "-" : ""}${kept}e${point - keep}`);
}

/** As Oracle writes a number: no needless zero on either side of the point. */
export function plainText({ negative, digits, point }: Decimal): string {
  if (digits === "") return "0";
  const sign = negative ? "-" : "";
  if (point <= 0) return `${sign}.${"0".repeat(-point)}${digits}`;
  if (point >= digits.length) return sign + digits.padEnd(point, "0");
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}

export function wholePart({ negative, digits, point }: Decimal): bigint {
  if (point <= 0) return 0n;
  const whole = BigInt(digits.slice(0, point).padEnd(point, "0"));
  return negative ? -whole : whole;
}

function scientific(value: Decimal, keep: number): string {
  const { negative, digits, point } = rounded(value, keep);
  const exponent = `${point > 0 ? "" : "-"}${String(Math.abs(point - 1)).padStart(2, "0")}`;
  return `${negative ? "-" : ""}${digits[0]}${keep > 1 ? "." : ""}${digits.slice(1).padEnd(keep - 1, "0")}E${exponent}`;
}

/** A number as text of at most `room` characters: whole, with fewer decimals, or in scientific notation. */
export function fittedText(value: Decimal, room: number): string {
  const whole = plainText(value);
  if (whole.length <= room) return whole;
  for (let keep = Math.min(value.digits.length - 1, room); keep >= Math.max(value.point, 1); keep--) {
    const shorter = plainText(rounded(value, keep));
    if (shorter.length <= room) return shorter;
  }
  for (let keep = Math.min(value.digits.length, room); keep >= 1; keep--) {
    const shorter = scientific(value, keep);
    if (shorter.length <= room) return shorter;
  }
  throw new OraError(1406);
}

const MANTISSA_BYTES = 20;
const NEGATIVE_END = 102;

/** Oracle's internal NUMBER: an exponent byte, then digits in base 100. */
export function packNumber(value: Decimal): number[] {
  const { negative, digits, point } = rounded(value, 2 * MANTISSA_BYTES - 2);
  if (digits === "") return [0x80];
  const pairs = ((point % 2 === 0 ? "" : "0") + digits).match(/..?/g)!.map((pair) => Number(pair.padEnd(2, "0")));
  const exponent = 192 + Math.ceil(point / 2);
  if (!negative) return [exponent, ...pairs.map((pair) => pair + 1)];
  return [255 - exponent, ...pairs.map((pair) => 101 - pair), ...(pairs.length < MANTISSA_BYTES ? [NEGATIVE_END] : [])];
}

export function unpackNumber([first = 0x80, ...rest]: Iterable<number>): Decimal {
  const negative = first < 0x80;
  const pairs = rest
    .filter((byte) => byte > 0 && byte < NEGATIVE_END)
    .map((byte) => (negative ? 101 - byte : byte - 1));
  const digits = pairs.map((pair) => String(pair).padStart(2, "0")).join("");
  return parseDecimal(`${negative ? "-" : ""}0.${digits}e${2 * ((negative ? 255 - first : first) - 192)}`);
}
