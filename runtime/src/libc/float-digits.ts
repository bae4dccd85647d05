import { type CString, type Ptr } from "../memory/pointer.ts";
import { cast } from "../memory/casts.ts";
import { char } from "../memory/scalars.ts";
import { newString } from "../text/c-string.ts";
import { hasSignBit } from "./binary-float.ts";
import { fixedText, significantDigits } from "./format/float-text.ts";
import { sprintf } from "./stdio/printf.ts";

const MOST_DIGITS = 17;

function answer(value: number, point: Ptr<number>, negative: Ptr<number>, split: () => [string, number]): CString {
  const special = Number.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf";
  const [digits, position] = Number.isFinite(value) ? split() : [special, 0];
  point.value = position;
  negative.value = Number(Number.isFinite(value) && hasSignBit(value));
  return newString(digits);
}

export function ecvt(value: number, count: number, point: Ptr<number>, negative: Ptr<number>): CString {
  return answer(value, point, negative, () => {
    const [digits, exponent] = significantDigits(
      Math.abs(value),
      count > 0 ? Math.min(count, MOST_DIGITS) : MOST_DIGITS,
    );
    return [count > 0 ? digits : "", exponent + 1];
  });
}

export function fcvt(value: number, places: number, point: Ptr<number>, negative: Ptr<number>): CString {
  return answer(value, point, negative, () => {
    const kept = Math.max(0, Math.min(places, MOST_DIGITS));
    const all = fixedText(Math.abs(value), kept).replace(".", "");
    const digits = value === 0 || kept === 0 ? all : all.replace(/^0+/, "");
    return [digits, digits.length - kept];
  });
}

export function gcvt(value: number, count: number, target: CString): CString {
  sprintf(target, "%.*g", Math.min(count, MOST_DIGITS), value);
  return cast(target, char);
}
