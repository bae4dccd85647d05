const MOST_DIGITS = 15;

/** The value of an integer that is spelled as the server prints it; NaN for other text, and beyond 15 digits. */
export function plainInteger(text: string): number {
  const first = text.charCodeAt(0) === 0x2d ? 1 : 0;
  const digits = text.length - first;
  if (digits < 1 || digits > MOST_DIGITS || (text.charCodeAt(first) === 0x30 && text.length > 1)) return Number.NaN;
  let value = 0;
  for (let at = first; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return first ? -value : value;
}

const POWERS_OF_TEN = Array.from({ length: MOST_DIGITS }, (_, power) => Number(`1e${power}`));

/** The double nearest to text such as `-12.50`; NaN for other text, and beyond 15 digits. */
export function plainDecimal(text: string): number {
  const first = text.charCodeAt(0) === 0x2d ? 1 : 0;
  if (text.length === first || text.length - first > MOST_DIGITS) return Number.NaN;
  let value = 0;
  let decimals = 0;
  for (let at = first; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (text[at] === "." && decimals === 0 && at > first && at < text.length - 1) decimals = text.length - at - 1;
    else return Number.NaN;
  }
  // Both numbers are exact, so the one division rounds correctly.
  return (first ? -value : value) / POWERS_OF_TEN[decimals]!;
}
