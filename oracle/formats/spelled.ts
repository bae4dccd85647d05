export const SMALL_NUMBERS =
  "ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE TEN ELEVEN TWELVE THIRTEEN FOURTEEN FIFTEEN SIXTEEN SEVENTEEN EIGHTEEN NINETEEN";
export const TENS = "TWENTY THIRTY FORTY FIFTY SIXTY SEVENTY EIGHTY NINETY";

export const GROUPS = [
  { size: 1_000_000, name: "MILLION" },
  { size: 1000, name: "THOUSAND" },
  { size: 100, name: "HUNDRED" },
] as const;

/** The endings that do not just take TH, and what each becomes. */
export const ORDINAL_ENDINGS = [
  ["ZERO", "ZEROETH"],
  ["ONE", "FIRST"],
  ["TWO", "SECOND"],
  ["THREE", "THIRD"],
  ["VE", "FTH"],
  ["EIGHT", "EIGHTH"],
  ["NINE", "NINTH"],
  ["TY", "TIETH"],
] as const;

export function spelled(number: number): string {
  const group = GROUPS.find(({ size }) => number >= size);
  if (group) {
    const rest = number % group.size;
    return `${spelled(Math.floor(number / group.size))} ${group.name}${rest > 0 ? ` ${spelled(rest)}` : ""}`;
  }
  if (number < 20) return SMALL_NUMBERS.split(" ")[number] ?? "";
  return `${TENS.split(" ")[Math.floor(number / 10) - 2]}${number % 10 > 0 ? `-${spelled(number % 10)}` : ""}`;
}

export function spelledOrdinal(number: number): string {
  const words = spelled(number);
  const [ending, ordinal] = ORDINAL_ENDINGS.find(([last]) => words.endsWith(last)) ?? ["", "TH"];
  return words.slice(0, words.length - ending.length) + ordinal;
}

/** A year is said as two numbers, unless the second would be a single digit. */
export function spelledYear(year: number): string {
  return year < 100 || year % 100 < 10 ? spelled(year) : `${spelled(Math.floor(year / 100))} ${spelled(year % 100)}`;
}
