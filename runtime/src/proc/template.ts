import { Fault } from "../fault.ts";
import { nameOf, type SqlToken, tokenize } from "../sql/tokens.ts";
import type { Reference } from "./inputs.ts";

/** The data statement in a template. */
export interface Body {
  /** The text around its inputs, without the INTO list. */
  readonly parts: readonly string[];
  readonly inputs: readonly Reference[];
  readonly targets: readonly Reference[];
}

/** A tagged template as tokens, and a position in them. Its holes are the parameters `$1`, `$2` … */
export class Template {
  readonly text: string;
  readonly #tokens: readonly SqlToken[];
  #position = 0;

  constructor(strings: readonly string[]) {
    this.text = strings.reduce(
      (text, part, hole) => `${text}${/[\w$]$/.test(text) ? " " : ""}$${hole}${/^\w/.test(part) ? " " : ""}${part}`,
    );
    this.#tokens = tokenize(this.text);
  }

  get done(): boolean {
    return this.#position >= this.#tokens.length;
  }

  get atHole(): boolean {
    return this.#tokens[this.#position]?.kind === "parameter";
  }

  /** Whether these keywords come next; "a|b" stands for either. */
  sees(...keys: string[]): boolean {
    return keys.every((key, ahead) => key.split("|").includes(this.#tokens[this.#position + ahead]?.key ?? "?"));
  }

  accept(...keys: string[]): boolean {
    const seen = this.sees(...keys);
    if (seen) this.#position += keys.length;
    return seen;
  }

  expect(...keys: string[]): void {
    if (!this.accept(...keys)) this.fail(keys.join(" ").toUpperCase());
  }

  /** Takes the first of `choices` that comes next. */
  choose<Choice extends string>(...choices: readonly Choice[]): Choice | undefined {
    return choices.find((choice) => this.accept(...choice.split(" ")));
  }

  name(): string {
    return nameOf(this.#tokens[this.#position++]) ?? this.fail("a name");
  }

  /** Whether a name stands alone before the end or one of `keys`. */
  seesNameBefore(...keys: string[]): boolean {
    const next = this.#tokens[this.#position + 1];
    return nameOf(this.#tokens[this.#position]) !== undefined && (next === undefined || keys.includes(next.key));
  }

  /** A hole, with the indicator that follows it. */
  reference(): Reference {
    const value = this.#hole();
    const flagged = this.sees(":") && this.#tokens[this.#position + 1]?.kind === "parameter";
    return { value, indicator: flagged && this.accept(":") ? this.#hole() : undefined };
  }

  references(): Reference[] {
    const references = [this.reference()];
    while (this.sees(",") && this.#tokens[this.#position + 1]?.kind === "parameter" && this.accept(",")) {
      references.push(this.reference());
    }
    return references;
  }

  /** A hole, a number or a string, as a function of the template's values. */
  operand(): <Value>(values: readonly Value[]) => Value | string | number {
    if (this.atHole) {
      const hole = this.#hole();
      return (values) => values[hole] as (typeof values)[number];
    }
    const sign = this.accept("-") ? -1 : 1;
    const token = this.#tokens[this.#position++];
    if (token?.kind === "number") return () => sign * Number(token.text);
    return token?.kind === "string" ? () => token.text.slice(1, -1).replaceAll("''", "'") : this.fail("a value");
  }

  /** Takes all that is left as a statement for the server. In PL/pgSQL an INTO clause is the server's too. */
  body({ isCode = false } = {}): Body {
    const parts = [""];
    const [inputs, targets]: [Reference[], Reference[]] = [[], []];
    let from = this.#tokens[this.#position]?.start ?? this.text.length;
    while (!this.done) {
      const { start, key } = this.#tokens[this.#position]!;
      const into = !isCode && key === "into" && this.#tokens[this.#position + 1]?.kind === "parameter";
      if (!into && !this.atHole) {
        this.#position++;
        continue;
      }
      parts[parts.length - 1] += this.text.slice(from, start);
      if (this.accept("into")) targets.push(...this.references());
      else {
        inputs.push(this.reference());
        parts.push("");
      }
      from = this.#tokens[this.#position - 1]!.end;
    }
    parts[parts.length - 1] += this.text.slice(from);
    return { parts, inputs, targets };
  }

  fail(wanted: string): never {
    throw new Fault(`${wanted} was expected in the statement "${this.text.replace(/\s+/g, " ")}"`, "SIGABRT");
  }

  #hole(): number {
    if (!this.atHole) this.fail("a host variable");
    return Number(this.#tokens[this.#position++]!.text.slice(1)) - 1;
  }
}
