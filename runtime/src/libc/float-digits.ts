import { type CString, type Ptr } from "../memory/pointer.ts";
import { cast } from "../memory/casts.ts";
import { char } from "../memory/scalars.ts";
import { newString } from "../text/c-string.ts";
import { hasSignBit } from "./binary-float.ts";
import { fixedText } from "./format/float-text.ts";
import { sprintf } from "./stdio/printf.ts";

const MOST_DIGITS = 17;

function answer(value: number, point: Ptr<number>, negative: Ptr<number>, split: () => [string, number]): CString {
  const special = Number.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf";
  const [digits, position] = Number.isFinite(value) ? split() : [special, 0];
  point.value = position;
  negative.value = Number(Number.isFinite(value) && hasSignBit(value));
  return newString(digits);
}

function fixedDigits(magnitude: number, places: number): [digits: string, point: number] {
  const kept = Math.max(0, Math.min(places, MOST_DIGITS));
  const all = fixedText(magnitude, kept).replace(".", "");
  const digits = magnitude === 0 || kept === 0 ? all : all.replace(/^0+/, "");
  return [digits, digits.length - kept];
}

/** glibc first scales the value to one whole digit, in floating point, and that rounding shows in the result. */
export function ecvt(value: number, count: number, point: Ptr<number>, negative: Ptr<number>): CString {
  return answer(value, point, negative, () => {
    const magnitude = Math.abs(value);
    let [scale, exponent] = [1, 0];
    for (; magnitude !== 0 && magnitude * scale < 1; scale *= 10) exponent--;
    for (; exponent >= 0 && scale * 10 <= magnitude; scale *= 10) exponent++;
    if (count <= 0) return ["", exponent + 1];
    const scaled = exponent < 0 ? magnitude * scale : magnitude / scale;
    const [digits, position] = fixedDigits(scaled, Math.min(count, MOST_DIGITS) - 1);
    return [digits, position + exponent];
  });
}

export function fcvt(value: number, places: number, point: Ptr<number>, negative: Ptr<number>): CString {
  return answer(value, point, negative, () => fixedDigits(Math.abs(value), places));
}

export function gcvt(value: number, count: number, target: CString): CString {
  sprintf(target, "%.*g", Math.min(count, MOST_DIGITS), value);
  return cast(target, char);
}
