import type { ByteString } from "../../text/encoding.ts";
import { lowerCase, readBracket, upperCase } from "./bracket.ts";

export const REG_EXTENDED = 1;
export const REG_ICASE = 2;
export const REG_NEWLINE = 4;

export type Anchor = "^" | "$" | "<" | ">" | "b" | "B" | "`" | "'";

export type RegexNode =
  | { readonly kind: "one"; readonly accepts: (character: string) => boolean }
  | { readonly kind: "anchor"; readonly anchor: Anchor }
  | { readonly kind: "backreference"; readonly group: number }
  | { readonly kind: "group"; readonly group: number; readonly body: RegexNode }
  | { readonly kind: "sequence"; readonly parts: readonly RegexNode[] }
  | { readonly kind: "either"; readonly first: RegexNode; readonly second: RegexNode }
  | { readonly kind: "repeat"; readonly body: RegexNode; readonly least: number; readonly most: number };

const CODES = {
  "unknown element": 3,
  "unknown class": 4,
  "trailing backslash": 5,
  "unknown group": 6,
  unclosed: 7,
  "unmatched parenthesis": 8,
  "unmatched brace": 9,
  "bad count": 10,
  "bad range": 11,
  "nothing to repeat": 13,
  "too big": 15,
} as const;

const MOST_REPEATS = 0x7fff;

export class BadRegex {
  /** What `regcomp` returns. */
  readonly code: number;

  constructor(fault: keyof typeof CODES) {
    this.code = CODES[fault];
  }
}

const SHORTHANDS: Readonly<Record<string, RegExp>> = { w: /\w/, W: /\W/, s: /[ \t-\r]/, S: /[^ \t-\r]/ };

/** Reads POSIX's basic and extended expressions, with GNU's escapes. */
export class RegexParser {
  groups = 0;
  readonly #pattern: ByteString;
  readonly #flags: number;
  readonly #extended: boolean;
  /** Those that a backreference may name. */
  #closedGroups = new Set<number>();
  #at = 0;
  #depth = 0;

  constructor(pattern: ByteString, flags: number) {
    this.#pattern = pattern;
    this.#flags = flags;
    this.#extended = (flags & REG_EXTENDED) !== 0;
  }

  parse(): RegexNode {
    const closedBefore = [...this.#closedGroups];
    let node = this.#branch();
    while (this.#accept("|")) {
      const closedInOthers = this.#closedGroups;
      this.#closedGroups = new Set(closedBefore);
      const branch = this.#branch();
      for (const group of closedInOthers) this.#closedGroups.add(group);
      // glibc tries an empty branch last.
      const isEmpty = node.kind === "sequence" && node.parts.length === 0;
      node = isEmpty
        ? { kind: "either", first: branch, second: node }
        : { kind: "either", first: node, second: branch };
    }
    return node;
  }

  /** A basic expression writes every operator but `*` with a backslash. */
  #spelling(operator: string): string {
    return this.#extended || operator === "*" ? operator : `\\${operator}`;
  }

  #sees(operator: string): boolean {
    return this.#pattern.startsWith(this.#spelling(operator), this.#at);
  }

  #accept(operator: string): boolean {
    if (!this.#sees(operator)) return false;
    this.#at += this.#spelling(operator).length;
    return true;
  }

  #endsBranch(): boolean {
    return this.#at >= this.#pattern.length || this.#sees("|") || (this.#depth > 0 && this.#sees(")"));
  }

  #branch(): RegexNode {
    const parts: RegexNode[] = [];
    while (!this.#endsBranch()) {
      const atom = this.#atom(parts.length === 0);
      parts.push(atom.kind === "anchor" ? atom : this.#repeated(atom));
    }
    return { kind: "sequence", parts };
  }

  #repeated(atom: RegexNode): RegexNode {
    for (let body = atom; ;) {
      if (body !== atom && !this.#extended && (this.#sees("*") || this.#sees("{")))
        throw new BadRegex("nothing to repeat");
      if (this.#accept("*")) body = { kind: "repeat", body, least: 0, most: Infinity };
      else if (this.#accept("+")) body = { kind: "repeat", body, least: 1, most: Infinity };
      else if (this.#accept("?")) body = { kind: "repeat", body, least: 0, most: 1 };
      else if (this.#accept("{")) body = { kind: "repeat", body, ...this.#counts() };
      else return body;
    }
  }

  #counts(): { least: number; most: number } {
    const end = this.#pattern.indexOf(this.#spelling("}"), this.#at);
    if (end < 0) throw new BadRegex("unmatched brace");
    const [whole, low, comma, high] = /^(\d*)(,?)(\d*)$/.exec(this.#pattern.slice(this.#at, end)) ?? [];
    const least = Number(low);
    const most = comma ? Number(high || Infinity) : least;
    if (!whole || least > most) throw new BadRegex("bad count");
    if ((most === Infinity ? least : most) > MOST_REPEATS) throw new BadRegex("too big");
    this.#at = end + this.#spelling("}").length;
    return { least, most };
  }

  #atom(isFirst: boolean): RegexNode {
    if (this.#accept("(")) return this.#group();
    if (!this.#extended && this.#sees(")")) throw new BadRegex("unmatched parenthesis");
    if ([...(this.#extended ? "*+?{" : "{")].some((operator) => this.#sees(operator)))
      throw new BadRegex("nothing to repeat");
    const character = this.#pattern.charAt(this.#at++);
    if (character === "\\") return this.#escape();
    if (character === "[") return this.#bracket();
    if (character === ".") return this.#anyBut(() => false);
    if (character === "^" && (this.#extended || isFirst)) return { kind: "anchor", anchor: "^" };
    if (character === "$" && (this.#extended || this.#endsBranch())) return { kind: "anchor", anchor: "$" };
    return this.#literal(character);
  }

  #group(): RegexNode {
    const group = ++this.groups;
    this.#depth++;
    const body = this.parse();
    this.#depth--;
    if (!this.#accept(")")) throw new BadRegex("unmatched parenthesis");
    this.#closedGroups.add(group);
    return { kind: "group", group, body };
  }

  #escape(): RegexNode {
    const character = this.#pattern[this.#at++];
    if (character === undefined) throw new BadRegex("trailing backslash");
    const members = SHORTHANDS[character];
    if (members) return { kind: "one", accepts: (candidate) => members.test(candidate) };
    if ("<>bB`'".includes(character)) return { kind: "anchor", anchor: character as Anchor };
    if (!/[1-9]/.test(character)) return this.#literal(character);
    if (!this.#closedGroups.has(Number(character))) throw new BadRegex("unknown group");
    return { kind: "backreference", group: Number(character) };
  }

  #bracket(): RegexNode {
    const bracket = readBracket(this.#pattern, this.#at, { negators: "^", escapes: false });
    if (typeof bracket === "string") throw new BadRegex(bracket);
    if (bracket.hasBadRange) throw new BadRegex("bad range");
    this.#at = bracket.end;
    const lists = this.#inEitherCase(bracket.lists);
    return bracket.negated ? this.#anyBut(lists) : { kind: "one", accepts: lists };
  }

  #literal(character: string): RegexNode {
    return { kind: "one", accepts: this.#inEitherCase((candidate) => candidate === character) };
  }

  #anyBut(excludes: (character: string) => boolean): RegexNode {
    const lineEnd = this.#flags & REG_NEWLINE ? "\n" : undefined;
    return { kind: "one", accepts: (candidate) => candidate !== lineEnd && !excludes(candidate) };
  }

  #inEitherCase(test: (character: string) => boolean): (character: string) => boolean {
    return this.#flags & REG_ICASE ? (character) => test(lowerCase(character)) || test(upperCase(character)) : test;
  }
}
