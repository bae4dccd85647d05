import path from "node:path";
import { known, UNKNOWN, wordsOf } from "./shell-words.ts";

const MOST_WORK = 5_000_000;
const DEEPEST = 100;

/** What `%` stands for if `word` fits the pattern. */
export function matchPattern(pattern: string, word: string): string | undefined {
  const [before = "", after] = pattern.split("%");
  if (after === undefined) return pattern === word ? "" : undefined;
  const fits = word.length >= before.length + after.length && word.startsWith(before) && word.endsWith(after);
  return fits ? word.slice(before.length, word.length - after.length) : undefined;
}

const each = (text: string, change: (word: string) => string): string => wordsOf(text).map(change).join(" ");
const fitsAny = (patterns: string, word: string): boolean =>
  wordsOf(patterns).some((one) => matchPattern(one, word) !== undefined);

function patsubst(from: string, to: string, text: string): string {
  return each(text, (word) => {
    const stem = matchPattern(from.trim(), word);
    return stem === undefined ? word : to.trim().replace("%", () => stem);
  });
}

const FUNCTIONS: ReadonlyMap<string, (first: string, second: string, third: string) => string> = new Map(
  Object.entries({
    patsubst,
    subst: (from: string, to: string, text: string) =>
      from === "" || to.length * text.length > MOST_WORK ? text : text.split(from).join(to),
    addprefix: (prefix: string, text: string) => each(text, (word) => prefix.trim() + word),
    addsuffix: (suffix: string, text: string) => each(text, (word) => word + suffix.trim()),
    basename: (text: string) => each(text, (word) => word.replace(/\.[^./]*$/, "")),
    notdir: (text: string) => each(text, (word) => path.posix.basename(word)),
    dir: (text: string) => each(text, (word) => `${path.posix.dirname(word)}/`),
    filter: (patterns: string, text: string) => each(text, (word) => (fitsAny(patterns, word) ? word : "")),
    "filter-out": (patterns: string, text: string) => each(text, (word) => (fitsAny(patterns, word) ? "" : word)),
    findstring: (part: string, text: string) => (text.includes(part) ? part : ""),
    firstword: (text: string) => wordsOf(text)[0] ?? "",
    sort: (text: string) => [...new Set(wordsOf(text))].sort().join(" "),
    strip: (text: string) => wordsOf(text).join(" "),
    abspath: (text: string) => text,
    realpath: (text: string) => text,
    if: (test: string, then: string, otherwise: string) => (known(test).trim() === "" ? otherwise : then),
  }),
);

/** The index of the first of `wanted` that no bracket encloses, or -1. */
export function indexOutsideBrackets(text: string, wanted: string, from = 0): number {
  for (let depth = 0, at = from; at < text.length; at++) {
    const character = text[at]!;
    if (depth === 0 && wanted.includes(character)) return at;
    if (character === "(" || character === "{") depth++;
    else if (depth > 0 && (character === ")" || character === "}")) depth--;
  }
  return -1;
}

function splitArguments(text: string): string[] {
  const parts: string[] = [];
  for (let comma = indexOutsideBrackets(text, ","); comma >= 0; comma = indexOutsideBrackets(text, ",")) {
    parts.push(text.slice(0, comma));
    text = text.slice(comma + 1);
  }
  return [...parts, text];
}

export type Locals = ReadonlyMap<string, string>;

/** A makefile's variables. `$(shell …)` is never run, and the environment is never asked. */
export class Variables {
  readonly values = new Map(Object.entries({ CC: "cc", CXX: "g++", LD: "ld", MAKE: "make", RM: "rm", CURDIR: "." }));
  private readonly wildcard: (pattern: string) => string[];
  private readonly expanding = new Set<string>();
  private work = 0;
  private depth = 0;

  constructor(wildcard: (pattern: string) => string[]) {
    this.wildcard = wildcard;
  }

  /** Set when the makefile took more work than any real one does; what followed was not expanded. */
  get exhausted(): boolean {
    return this.work > MOST_WORK;
  }

  assign(name: string, operator: string, value: string): void {
    const earlier = this.values.get(name);
    if (operator === "?=" && earlier !== undefined) return;
    if (operator === "!=") this.values.set(name, UNKNOWN);
    else if (operator === "+=") this.values.set(name, `${earlier ?? UNKNOWN} ${value}`);
    else this.values.set(name, operator.startsWith(":") ? this.expand(value).replaceAll("$", "$$$$") : value);
  }

  expand(text: string, locals: Locals = new Map()): string {
    let result = "";
    let copied = 0;
    if (this.depth > DEEPEST) return UNKNOWN;
    this.depth++;
    for (let at = text.indexOf("$"); at >= 0 && !this.exhausted; at = text.indexOf("$", copied)) {
      const opener = text[at + 1] ?? "";
      const bracketed = opener === "(" || opener === "{";
      const end = bracketed ? indexOutsideBrackets(text, opener === "(" ? ")" : "}", at + 2) : at + 1;
      if (end < 0) break;
      const value = opener === "$" ? "$" : this.reference(bracketed ? text.slice(at + 2, end) : opener, locals);
      this.work += value.length + 10;
      result += text.slice(copied, at) + value;
      copied = end + 1;
    }
    this.depth--;
    return this.exhausted ? UNKNOWN : result + text.slice(copied);
  }

  private reference(inner: string, locals: Locals): string {
    const [, called, rest = ""] = /^([a-z-]+)\s+(.*)$/s.exec(inner) ?? [];
    if (called !== undefined) return this.call(called, splitArguments(rest), locals);
    const [, name = "", from, to = ""] = /^(.*?)(?::([^=]*)=(.*))?$/s.exec(this.expand(inner, locals)) ?? [];
    const value = this.valueOf(name, locals);
    if (from === undefined) return value;
    return from.includes("%") ? patsubst(from, to, value) : patsubst(`%${from}`, `%${to}`, value);
  }

  private valueOf(name: string, locals: Locals): string {
    const value = locals.get(name) ?? this.values.get(name);
    if (value === undefined || this.expanding.has(name)) return UNKNOWN;
    this.expanding.add(name);
    const expanded = this.expand(value, locals);
    this.expanding.delete(name);
    return expanded;
  }

  private call(name: string, written: readonly string[], locals: Locals): string {
    const argument = (index: number, scope = locals): string => this.expand(written[index] ?? "", scope);
    if (name === "shell")
      return written[0]?.trim() === "pwd" ? "." : /^uname( -s)?$/.test(written[0]?.trim() ?? "") ? "Linux" : UNKNOWN;
    if (name === "wildcard") return wordsOf(argument(0)).flatMap(this.wildcard).join(" ");
    if (name === "foreach")
      return each(argument(1), (word) => argument(2, new Map([...locals, [argument(0).trim(), word]])));
    const [first, second, third] = FUNCTIONS.has(name) ? [argument(0), argument(1), argument(2)] : [];
    if (first === undefined || first.length * wordsOf(second!).length > MOST_WORK) return UNKNOWN;
    return FUNCTIONS.get(name)!(first, second!, third!);
  }
}
