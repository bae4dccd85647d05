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
