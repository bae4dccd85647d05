import type { Pointer } from "../memory/pointer.ts";
import type { Host } from "../sql/host.ts";
import { tokenize } from "../sql/tokens.ts";
import { type ByteString, encode } from "../text/encoding.ts";
import { type Command, commandFor } from "./command.ts";

/** One host variable of a template. */
export interface Hole {
  /** The index of its value. */
  readonly value: number;
  /** The next value is its indicator. */
  readonly indicated: boolean;
  /** What it stood for last time. A statement in a loop mostly gets the same variables again. */
  last?: { readonly value: Pointer; readonly indicator: unknown; readonly hosts: readonly Host[] };
}

/** What an input becomes in the text: so many parameters, or this text. */
export type Filling = number | ByteString;

/** A tagged template, taken apart once. `into ${a}, ${b}` lists targets, and `${a}:${b}` has an indicator. */
export class Template {
  readonly inputs: Hole[] = [];
  readonly targets: Hole[] = [];
  /** The text before, between and after the inputs, without the INTO list. */
  readonly #pieces: ByteString[] = [""];
  #fillings: readonly Filling[] = [];
  #command: Command | undefined;

  constructor(strings: readonly string[]) {
    let listing = false;
    for (let value = 0; value < strings.length; value++) {
      const text = encode(strings[value]!);
      const tokens = tokenize(text);
      const last = value === strings.length - 1 ? undefined : tokens.at(-1);
      const continues: boolean = listing && tokens.length === 1 && last?.key === ",";
      listing = continues || last?.key === "into";
      if (!continues) this.#pieces[this.#pieces.length - 1] += listing ? text.slice(0, last!.start) : text;
      if (value === strings.length - 1) break;
      const indicated = strings[value + 1] === ":" && value + 2 < strings.length;
      (listing ? this.targets : this.inputs).push({ value, indicated });
      if (!listing) this.#pieces.push("");
      if (indicated) value++;
    }
  }

  get text(): ByteString {
    return this.#command?.query.text ?? this.#pieces.join("?");
  }

  command(fillings: readonly Filling[]): Command {
    if (this.#command && fillings.every((filling, i) => filling === this.#fillings[i])) return this.#command;
    let next = 1;
    const text = this.#pieces.map((piece, i) => {
      const filling = fillings[i] ?? "";
      if (typeof filling === "string") return piece + filling;
      return piece + Array.from({ length: filling }, () => `$${next++}`).join(", ");
    });
    this.#fillings = fillings;
    return (this.#command = commandFor(text.join("").trimEnd()));
  }
}

const templates = new WeakMap<readonly string[], Template>();

export function templateOf(strings: readonly string[]): Template {
  let template = templates.get(strings);
  if (!template) templates.set(strings, (template = new Template(strings)));
  return template;
}
