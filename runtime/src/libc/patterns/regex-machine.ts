// JavaScript's RegExp takes the first alternative that matches. POSIX takes the longest, so it cannot stand in.
import type { ByteString } from "../../text/encoding.ts";
import { lowerCase } from "./bracket.ts";
import { type Anchor, BadRegex, type RegexNode } from "./regex-syntax.ts";

/** A step, and the steps that may follow it. */
type Step =
  | { readonly kind: "one"; readonly accepts: (character: string) => boolean; readonly next: Step }
  | { readonly kind: "anchor"; readonly anchor: Anchor; readonly next: Step }
  | { readonly kind: "backreference"; readonly group: number; readonly next: Step }
  | { readonly kind: "mark"; readonly slot: number; readonly next: Step }
  | Fork
  | { readonly kind: "end" };

interface Fork {
  readonly kind: "fork";
  readonly id: number;
  preferred: Step;
  readonly other: Step;
}

export interface Subject {
  readonly text: ByteString;
  readonly startsLine: boolean;
  readonly endsLine: boolean;
  readonly hasLines: boolean;
  readonly ignoresCase: boolean;
}

/** The start and the end of the whole match, and then of each group; -1 for one that took no part. */
export type Marks = readonly number[];

const MOST_STEPS = 1_000_000;

function holds(anchor: Anchor, { text, startsLine, endsLine, hasLines }: Subject, at: number): boolean {
  if (anchor === "^") return at === 0 ? startsLine : hasLines && text[at - 1] === "\n";
  if (anchor === "$") return at === text.length ? endsLine : hasLines && text[at] === "\n";
  if (anchor === "`") return at === 0;
  if (anchor === "'") return at === text.length;
  const wordBefore = /\w/.test(text.charAt(at - 1));
  const wordAfter = /\w/.test(text.charAt(at));
  if (wordBefore === wordAfter) return anchor === "B";
  return anchor === "b" || anchor === (wordAfter ? "<" : ">");
}

export class RegexMachine {
  readonly #first: Step;
  readonly #slots: number;
  /** The groups that a backreference names. */
  readonly #recalled = new Set<number>();
  #steps = 0;

  constructor(root: RegexNode, groups: number) {
    this.#first = this.#compile({ kind: "group", group: 0, body: root }, { kind: "end" });
    this.#slots = 2 * (groups + 1);
  }

  #compile(node: RegexNode, next: Step): Step {
    if (++this.#steps > MOST_STEPS) throw new BadRegex("too big");
    switch (node.kind) {
      case "backreference":
        this.#recalled.add(node.group);
        return { ...node, next };
      case "one":
      case "anchor":
        return { ...node, next };
      case "group": {
        const body = this.#compile(node.body, { kind: "mark", slot: 2 * node.group + 1, next });
        return { kind: "mark", slot: 2 * node.group, next: body };
      }
      case "sequence":
        return node.parts.reduceRight((rest, part) => this.#compile(part, rest), next);
      case "either":
        return this.#fork(this.#compile(node.first, next), this.#compile(node.second, next));
      case "repeat": {
        let rest = node.most === Infinity ? this.#loop(node.body, next, node.least === 0) : next;
        const optional = node.most === Infinity ? 0 : node.most - node.least;
        for (let count = 0; count < optional; count++) rest = this.#fork(this.#compile(node.body, rest), next);
        for (let count = 0; count < node.least; count++) rest = this.#compile(node.body, rest);
        return rest;
      }
    }
  }

  #fork(preferred: Step, other: Step): Fork {
    return { kind: "fork", id: ++this.#steps, preferred, other };
  }

  #loop(body: RegexNode, next: Step, isFirstRound: boolean): Step {
    const loop = this.#fork(next, next);
    loop.preferred = this.#compile(body, loop);
    // The first round has a fork of its own, as it alone may match nothing.
    return isFirstRound ? this.#fork(loop.preferred, next) : loop;
  }

  /** The longest of the matches that start furthest left. */
  search(subject: Subject): Marks | undefined {
    // A state that led to no match from one start leads to none from the next.
    const tried = new Set<number | string>();
    for (let start = 0; start <= subject.text.length; start++) {
      const marks = this.#longestFrom(start, subject, tried);
      if (marks) return marks;
    }
    return undefined;
  }

  #stateOf(fork: Fork, at: number, marks: Marks): number | string {
    const state = at * (this.#steps + 1) + fork.id;
    if (this.#recalled.size === 0) return state;
    return `${state} ${marks.filter((_, slot) => this.#recalled.has(slot >> 1)).join()}`;
  }

  #longestFrom(start: number, subject: Subject, tried: Set<number | string>): Marks | undefined {
    const { text } = subject;
    let best: { at: number; marks: Marks } | undefined;
    const paths = [{ step: this.#first, at: start, marks: Array.from({ length: this.#slots }, () => -1) }];
    for (let path = paths.pop(); path && best?.at !== text.length; path = paths.pop()) {
      const { step, at, marks } = path;
      if (step.kind === "end") {
        if (!best || at > best.at) best = path;
      } else if (step.kind === "fork") {
        const state = this.#stateOf(step, at, marks);
        if (!tried.has(state)) paths.push({ step: step.other, at, marks }, { step: step.preferred, at, marks });
        tried.add(state);
      } else if (step.kind === "mark") {
        paths.push({ step: step.next, at, marks: marks.with(step.slot, at) });
      } else {
        const length = lengthTaken(step, subject, at, marks);
        if (length !== undefined) paths.push({ step: step.next, at: at + length, marks });
      }
    }
    return best?.marks;
  }
}

/** Undefined where the step does not match. */
function lengthTaken(
  step: Extract<Step, { kind: "one" | "anchor" | "backreference" }>,
  subject: Subject,
  at: number,
  marks: Marks,
): number | undefined {
  const { text, ignoresCase } = subject;
  if (step.kind === "one") return at < text.length && step.accepts(text.charAt(at)) ? 1 : undefined;
  if (step.kind === "anchor") return holds(step.anchor, subject, at) ? 0 : undefined;
  const [from = -1, to = -1] = marks.slice(2 * step.group);
  const earlier = text.slice(from, to);
  const here = text.slice(at, at + earlier.length);
  const isSame = ignoresCase ? lowerCase(earlier) === lowerCase(here) : earlier === here;
  return to >= 0 && isSame ? earlier.length : undefined;
}
