import type { ValueKind } from "../../../oracle/contract.ts";
import { findOutside, type SqlToken, tokenize } from "../sql/tokens.ts";
import { type Input, kindOf } from "./inputs.ts";

const LETTERS: Readonly<Record<ValueKind, string>> = {
  integer: "i",
  number: "n",
  text: "t",
  char: "t",
  date: "d",
  raw: "r",
  cursor: "c",
};
const WRITES = new Set(["insert", "update", "delete", "merge", "call"]);
const READS = new Set(["select", "with", "values", "("]);

/** After WITH, a statement is a change if any of its parts is one. */
function verbOf(tokens: readonly SqlToken[]): string {
  const first = tokens[0]?.key ?? "";
  if (first !== "with") return first;
  const main = tokens[findOutside(tokens, [...WRITES, "select"])];
  const inner = tokens.find(({ key }, at) => WRITES.has(key) && key !== "call" && tokens[at - 1]?.key === "(");
  return (main && WRITES.has(main.key) ? main : inner)?.key ?? first;
}

/** PostgreSQL text with gaps for its inputs. Each gap takes a group of them: one value, or a struct's members. */
export class Statement {
  /** What it does, such as "insert", or "call" for stored code. */
  readonly verb: string;
  readonly changes: boolean;
  /** It is a query FOR UPDATE. */
  readonly locks: boolean;
  readonly needsTransaction: boolean;
  readonly #parts: readonly string[] | string;
  /** A `double` that has once held a fraction stays NUMERIC, so that the statement is not prepared in many ways. */
  readonly #fractional: boolean[] = [];

  /** `parts` stand around the gaps; a single string has `$n` in them already. */
  constructor(parts: readonly string[] | string, verb?: string) {
    const tokens = tokenize(typeof parts === "string" ? parts : parts.join(" ? "));
    this.#parts = parts;
    this.verb = verb ?? verbOf(tokens);
    this.changes = WRITES.has(this.verb);
    this.locks = tokens.some(({ key }, at) => key === "for" && ["update", "no"].includes(tokens[at + 1]?.key ?? ""));
    this.needsTransaction = this.locks || !READS.has(this.verb);
    if (typeof parts !== "string") this.#fractional = parts.slice(1).map((part) => part.startsWith("::numeric"));
  }

  get isQuery(): boolean {
    return READS.has(this.verb);
  }

  /** Tells apart the groups that need different parameter types. */
  signature(groups: readonly (readonly Input[])[]): string {
    let signature = "";
    for (let gap = 0; gap < groups.length; gap++) {
      for (const input of groups[gap]!) signature += LETTERS[this.#kindAt(gap, input)];
      signature += ",";
    }
    return signature;
  }

  kindsOf(groups: readonly (readonly Input[])[]): ValueKind[] {
    return groups.flatMap((group, gap) => group.map((input) => this.#kindAt(gap, input)));
  }

  textFor(groups: readonly (readonly Input[])[]): string {
    if (typeof this.#parts === "string") return this.#parts;
    let next = 0;
    return this.#parts.reduce((text, part, at) => {
      const parameters = groups[at - 1]!.map(() => `$${++next}`).join(", ");
      return `${text}${/[\w$]$/.test(text) ? " " : ""}${parameters}${/^\w/.test(part) ? " " : ""}${part}`;
    });
  }

  #kindAt(gap: number, input: Input): ValueKind {
    const kind = kindOf(input);
    if (!("value" in input)) return kind;
    if (kind === "number") this.#fractional[gap] = true;
    return kind === "integer" && this.#fractional[gap] ? "number" : kind;
  }
}
