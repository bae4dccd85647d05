import type { ByteString } from "../../text/encoding.ts";

const CLASSES: Readonly<Record<string, RegExp>> = {
  alnum: /[0-9A-Za-z]/,
  alpha: /[A-Za-z]/,
  blank: /[ \t]/,
  cntrl: /[^ -~\x80-\xff]/,
  digit: /\d/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t-\r]/,
  upper: /[A-Z]/,
  xdigit: /[0-9A-Fa-f]/,
};

export const lowerCase = (text: ByteString): ByteString => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
export const upperCase = (text: ByteString): ByteString => text.replace(/[a-z]/g, (letter) => letter.toUpperCase());

export interface Bracket {
  readonly negated: boolean;
  readonly lists: (character: string) => boolean;
  /** Just after its `]`. */
  readonly end: number;
  /** It has a range such as `z-a`, which lists nothing. */
  readonly hasBadRange: boolean;
}

export type BracketFault = "unclosed" | "unknown class" | "unknown element";

export interface BracketSyntax {
  /** The characters that negate it. */
  readonly negators: string;
  /** Whether a backslash quotes the next character. */
  readonly escapes: boolean;
  /** Applied to both sides before characters are compared. A class sees the character as it is. */
  readonly fold?: (character: string) => string;
}

/** Reads a `[…]` of the C locale, from just after its `[`. */
export function readBracket(pattern: ByteString, start: number, syntax: BracketSyntax): Bracket | BracketFault {
  const negated = syntax.negators.includes(pattern[start] ?? "]");
  const { fold = (character) => character } = syntax;
  const first = negated ? start + 1 : start;
  const tests: ((character: string) => boolean)[] = [];
  let hasBadRange = false;
  let at = first;

  const element = (): string | undefined => {
    const [named, , name] = /^\[([.=])([^]*?)\1\]/.exec(pattern.slice(at)) ?? [];
    if (named === undefined && syntax.escapes && pattern[at] === "\\") at++;
    const character = name ?? pattern[at];
    at += named?.length ?? 1;
    return character;
  };
  const startsRange = (): boolean => pattern[at] === "-" && (pattern[at + 1] ?? "]") !== "]";

  while (pattern[at] !== "]" || at === first) {
    const [whole, name = ""] = /^\[:([a-z]*):\]/.exec(pattern.slice(at)) ?? [];
    if (whole !== undefined) {
      const members = Object.hasOwn(CLASSES, name) ? CLASSES[name] : undefined;
      if (!members) return "unknown class";
      tests.push((character) => members.test(character));
      at += whole.length;
      hasBadRange ||= startsRange();
      continue;
    }
    const low = element();
    const isRange = startsRange();
    if (isRange) at++;
    const high = isRange ? element() : low;
    if (low === undefined || high === undefined) return "unclosed";
    if (low.length !== 1 || high.length !== 1) return "unknown element";
    hasBadRange ||= low > high || (isRange && startsRange());
    tests.push((character) => fold(character) >= fold(low) && fold(character) <= fold(high));
  }
  return { negated, lists: (character) => tests.some((test) => test(character)), end: at + 1, hasBadRange };
}
