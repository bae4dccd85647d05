import type { Facts } from "../analyse/analysis.ts";
import type { CallGraph, Reach } from "../analyse/call-graph.ts";
import { callsSetjmp, catchesExceptions } from "../analyse/jumps.ts";
import type { Links } from "../analyse/link.ts";
import type { LinkSet } from "../analyse/programs.ts";
import { isAutomatic, isSame } from "../ir/places.ts";
import type { CFunction, Expr, ExprOf } from "../ir/tree.ts";
import { isAggregate } from "../ir/type-facts.ts";
import { directCallee, operandsOf, someExpression, someStatement } from "../ir/walk.ts";
import { textCauses } from "./causes.ts";
import type { Obstacles } from "./obstacles.ts";
import type { TextSlot } from "./text-slots.ts";

interface Race {
  readonly slot: TextSlot;
  readonly call: ExprOf<"call">;
}

/** A string is passed as a copy. This finds the calls during which the copy and the array could come apart. */
export class TextRaces {
  readonly #calls: CallGraph;
  readonly #links: Links;
  readonly #writers = new Map<TextSlot, Set<CFunction>>();
  readonly #reads: Race[] = [];
  readonly #fills: (Race & { readonly caller: CFunction })[] = [];

  constructor({ calls, links }: Facts) {
    this.#calls = calls;
    this.#links = links;
  }

  addWriter(slot: TextSlot, fn: CFunction): void {
    this.#writers.set(slot, (this.#writers.get(slot) ?? new Set<CFunction>()).add(fn));
  }

  /** The slot is read before the calls in `expression` are made, and used after. */
  addRead(slot: TextSlot, expression: Expr): void {
    if (!isLocal(slot)) someExpression(expression, (call) => call.kind === "call" && !this.#reads.push({ slot, call }));
  }

  /** The tree's own function fills a copy, which goes back when it returns. */
  addFill(slot: TextSlot, call: ExprOf<"call">, caller: CFunction): void {
    this.#fills.push({ slot, call, caller });
  }

  /** While the tree's own function waits, a thread or a signal handler can run. */
  #mayRun(functions: Reach, call: ExprOf<"call">): boolean {
    if (functions.includes(call)) return true;
    const callee = directCallee(call);
    return functions.runsUnseen && callee !== undefined && callee.library === undefined && this.#calls.waits(callee);
  }

  #programsWith(fn: CFunction): readonly LinkSet[] {
    const home = this.#links.homes.get(fn);
    // A library may be linked into anything.
    const programs = home && this.#links.programsOf(home);
    return programs?.every(({ main }) => main) ? programs : this.#links.sets;
  }

  check(obstacles: Obstacles<TextSlot>, usersOf: (slot: TextSlot) => CFunction[]): void {
    const changers = new Map<TextSlot, Reach>();
    for (const { slot, call } of this.#reads) {
      if (obstacles.has(slot)) continue;
      if (!changers.has(slot)) changers.set(slot, this.#calls.reachOf(this.#writers.get(slot) ?? []));
      if (this.#mayRun(changers.get(slot)!, call)) obstacles.add(slot, textCauses.changedInCall, call.place);
    }
    const jumpers = this.#calls.reachOf(this.#calls.jumpers);
    const jumping = new Set([...this.#calls.jumpers].flatMap((fn) => this.#programsWith(fn)));
    for (const { slot, call, caller } of this.#fills) {
      if (obstacles.has(slot)) continue;
      const users = isLocal(slot) ? undefined : this.#calls.reachOf(usersOf(slot));
      // A jump past its function ends a local.
      const { body } = caller.definition!;
      const outlivesJump = (): boolean => !isLocal(slot) || someStatement(body, callsSetjmp) || catchesExceptions(body);
      const mayJump = this.#mayRun(jumpers, call) && this.#programsWith(caller).some((program) => jumping.has(program));
      if (mayJump && outlivesJump()) obstacles.add(slot, textCauses.jumpedOver, call.place);
      else if (users?.runsUnseen || users?.includes(call)) obstacles.add(slot, textCauses.namedInCall, call.place);
    }
  }
}

const isLocal = (slot: TextSlot): boolean => "storage" in slot && isAutomatic(slot);

/** Whether the other operands of a write can change which array `target` is, as in `sprintf(list[n].name, "%d", ++n)`. */
export function movesDuring(write: Expr, target: Expr, { calls, links, storage }: Facts): boolean {
  const has = (test: (part: Expr) => boolean): boolean => operandsOf(write).some((part) => someExpression(part, test));
  const isStore = (part: Expr) => part.kind === "assign" || part.kind === "step";
  return someExpression(target, (load) => {
    if (isAggregate(load.type) || !["variable", "member", "index", "deref"].includes(load.kind)) return false;
    if (load.kind === "variable" && storage.isPrivate(load.variable))
      return has((part) => isStore(part) && isSame(part.target, load));
    const global = load.kind === "variable" ? links.resolve(load.variable) : undefined;
    const isOnlyNamed = global && !storage.isBoxed(global) && !storage.filled.has(global);
    const mayChange = (call: ExprOf<"call">): boolean => {
      const writers = isOnlyNamed ? calls.reachOf(storage.writers.get(global) ?? []) : undefined;
      return !writers || writers.runsUnseen || writers.includes(call);
    };
    return has((part) => isStore(part) || (part.kind === "call" && calls.hasEffects(part) && mayChange(part)));
  });
}
