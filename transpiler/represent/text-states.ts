import type { Facts } from "../analyse/analysis.ts";
import { FlowGraph, solve } from "../ir/flow-graph.ts";
import { flowOf, type Point } from "../ir/function-flow.ts";
import type { Site } from "../ir/operand-uses.ts";
import { isAutomatic } from "../ir/places.ts";
import type { CFunction, Variable } from "../ir/tree.ts";
import { isVarchar } from "../ir/type-facts.ts";
import { builtInOf } from "../library/table.ts";
import { type Cause, textCauses } from "./causes.ts";
import type { Obstacles } from "./obstacles.ts";
import type { TextSlot } from "./text-slots.ts";

// A string forgets the bytes after its end, and a varchar's `len`. These facts say when nothing is lost by that.

/** The bytes before the first NUL are the string. */
export const TEXT = 1;
/** A varchar's `len` is the string's length, and that many bytes are the string. */
export const LENGTH = 2;
/** A NUL at a varchar's `len` would end the bytes at the string's end, or change nothing. */
export const COVERED = 4;
/** All bytes after the string are zero. */
export const ZERO_TAIL = 8;
export const EMPTY = 16;
export const ALL_ZERO = TEXT | ZERO_TAIL | EMPTY;
export const BLANK = ALL_ZERO | LENGTH | COVERED;

/** One use of a slot. */
export interface Step {
  readonly needs: number;
  /** What it needs as well, where the array may be full and have no NUL. */
  readonly needsIfFull?: number;
  /** For when zeros are needed, and may not be there. */
  readonly cause?: Cause | undefined;
  readonly change?: (before: number) => number;
  /** For a call that leaves nothing of use when it fails. */
  readonly spoilsOnFailure?: boolean;
}

function causeOf(missing: number, slot: TextSlot): Cause {
  if (missing & (LENGTH | COVERED)) return textCauses.staleLength;
  return isVarchar(slot.type) ? textCauses.noNul : textCauses.failedRead;
}

/** Checks that each use of a `char` array or varchar finds the facts that it needs, on every path. */
export class TextStates {
  readonly #facts: Facts;
  readonly #steps = new Map<TextSlot, Map<CFunction, Map<Site, Step>>>();
  readonly #sites = new Set<Site>();
  readonly #graphs = new Map<CFunction, FlowGraph<Site>>();

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  add(slot: TextSlot, fn: CFunction, site: Site, step: Step): void {
    if (!this.#steps.has(slot)) this.#steps.set(slot, new Map());
    const users = this.#steps.get(slot)!;
    if (!users.has(fn)) users.set(fn, new Map());
    users.get(fn)!.set(site, step);
    this.#sites.add(site);
  }

  usersOf(slot: TextSlot): CFunction[] {
    return [...(this.#steps.get(slot)?.keys() ?? [])];
  }

  check(obstacles: Obstacles<TextSlot>, mayBeFull: ReadonlySet<TextSlot>): void {
    for (const [slot, users] of this.#steps) {
      if (obstacles.has(slot)) continue;
      const needsOf = ({ needs, needsIfFull = 0 }: Step): number => needs | (mayBeFull.has(slot) ? needsIfFull : 0);
      const steps = [...users.values()].flatMap((sites) => [...sites]);
      if (!isVarchar(slot.type) && steps.every(([, step]) => needsOf(step) <= TEXT && !step.spoilsOnFailure)) continue;
      // One member stands for that of every struct, so nothing is known of it but its text.
      const states = "storage" in slot ? this.#statesOf(slot, users) : undefined;
      for (const [site, step] of steps) {
        const missing = needsOf(step) & ~(states ? (states.get(site) ?? BLANK) : TEXT);
        if (missing === 0) continue;
        const cause = missing & (ZERO_TAIL | EMPTY) ? step.cause : undefined;
        obstacles.add(slot, cause ?? causeOf(missing, slot), site.place);
      }
    }
  }

  #graphOf(fn: CFunction): FlowGraph<Site> {
    if (!this.#graphs.has(fn))
      this.#graphs.set(fn, flowOf(fn.definition!.body, { isSite: (use) => this.#sites.has(use) }));
    return this.#graphs.get(fn)!;
  }

  /** The facts before each site. A global has, on entry and after a call, those that hold wherever another function can see it. */
  #statesOf(variable: Variable, users: ReadonlyMap<CFunction, ReadonlyMap<Site, Step>>): Map<Site, number> {
    const { calls } = this.#facts;
    const isLocal = isAutomatic(variable);
    const reach = isLocal ? undefined : calls.reachOf(users.keys());
    const isExposed = reach !== undefined && (reach.runsUnseen || calls.jumpers.size > 0);
    const initial = initialState(variable);
    const maySpoil = [...users.values()].some((steps) => [...steps.values()].some((step) => step.spoilsOnFailure));
    const afterJump = maySpoil || isVarchar(variable.type) ? 0 : TEXT;
    for (let shared = initial; ;) {
      let found = shared;
      const states = new Map<Site, number>();
      for (const [fn, steps] of users) {
        const graph = this.#graphOf(fn);
        const after = ({ site, failed }: Point, before: number): number => {
          const step = site && steps.get(site);
          if (failed) return step?.spoilsOnFailure ? 0 : before;
          if (isLocal && site?.kind === "declare" && site.variable === variable) return initial;
          if (builtInOf(site) === "setjmp") return afterJump;
          const state = step?.change?.(before) ?? before;
          if (site?.kind !== "call" || !reach || !(isExposed || reach.includes(site))) return state;
          found &= before & state;
          return state & shared;
        };
        const isFirst = isLocal || (fn.name === "main" && !calls.isRecursive(fn));
        for (const [node, state] of solve([graph.entry], isFirst ? initial : shared, after)) {
          // Each OPEN of a cursor may evaluate the same expressions.
          if (node.site && !node.failed && steps.has(node.site))
            states.set(node.site, state & (states.get(node.site) ?? BLANK));
          if (isExposed || (node === graph.exit && !isFirst)) found &= state;
        }
      }
      if (found === shared || isLocal) return states;
      shared = found;
    }
  }
}

function initialState({ init, storage }: Variable): number {
  if (storage === "parameter") return TEXT;
  const isText = init?.kind === "value" && init.value.type.kind === "array" && init.value.type.length! > 1;
  return isText ? TEXT | ZERO_TAIL : BLANK;
}
