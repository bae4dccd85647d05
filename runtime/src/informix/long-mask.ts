import type { CString } from "../memory/pointer.ts";
import { digitsOfLong } from "../pgtypes/numeral-text.ts";
import { bytesOf, type CText, writeBytes } from "../text/c-string.ts";

const DIGIT_PLACES = "*&#-+($<";

/** Fills the whole-number part of a mask from the right. */
class MaskFiller {
  readonly #digits: string[];
  readonly #negative: boolean;
  readonly #bracketed: boolean;
  readonly #leftAligned: boolean;
  #signShown = false;
  #currencyShown = false;
  #previous = " ";

  constructor(value: bigint, mask: string) {
    this.#digits = [...digitsOfLong(value)];
    this.#negative = value < 0n;
    this.#bracketed = this.#negative && mask.includes("(") && mask.includes(")");
    this.#leftAligned = mask.includes("<");
  }

  fill(place: string): string {
    const text = this.#digits.length > 0 ? this.#withDigits(place) : this.#afterDigits(place);
    if (text !== "") this.#previous = place;
    return text;
  }

  // Anything but a comma uses up a digit, even where it prints as itself.
  #withDigits(place: string): string {
    if (place === ",") return place;
    const digit = this.#digits.pop()!;
    return DIGIT_PLACES.includes(place) ? digit : place === ")" && !this.#bracketed ? " " : place;
  }

  #afterDigits(place: string): string {
    const role = place === "," ? this.#previous : place;
    const isSign = role === "+" || role === "-";
    if (this.#leftAligned && (this.#signShown || !isSign)) return "";
    if (isSign && !this.#signShown && (this.#negative || role === "+")) {
      this.#signShown = true;
      return this.#negative ? "-" : "+";
    }
    if (role === "$" && !this.#currencyShown) {
      this.#currencyShown = true;
      return "$";
    }
    if (role === "(" || role === ")") return this.#bracketed ? role : " ";
    if (role === "&") return "0";
    if (role === "*") return role;
    return DIGIT_PLACES.includes(role) ? " " : place;
  }
}

export function rfmtlong(value: bigint, mask: CText, output: CString): number {
  const pattern = bytesOf(mask);
  const point = pattern.lastIndexOf(".");
  const closing = value < 0n ? ")" : " ";
  const decimals =
    point < 0 ? "" : `.${pattern.slice(point + 1).replace(/[^]/g, (place) => (place === ")" ? closing : "0"))}`;
  const filler = new MaskFiller(value, pattern);
  const places = [...(point < 0 ? pattern : pattern.slice(0, point))];
  writeBytes(output, `${places.reduceRight((text, place) => filler.fill(place) + text, decimals)}\0`);
  return 0;
}
