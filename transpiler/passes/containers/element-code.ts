import type { Linked } from "../../analyse/analysis.ts";
import type { CFunction, DefinedFunction } from "../../ir/tree.ts";
import type { CRecord } from "../../ir/types.ts";
import { directCallee, functionsOf, visitStatement } from "../../ir/walk.ts";
import { entryOf } from "../../library/table.ts";
import { groupedBy } from "../../source/nearness.ts";
import { recordOf } from "./natives.ts";

/** The library's own, or one that the compiler supplies: it does nothing but what the functions that it calls do. */
export const isSupplied = ({ place, member }: CFunction): boolean =>
  (place.file.bundled || member?.isImplicit === true) && member?.role !== "dispatcher";

/** What the functions do that a container calls for its elements. */
export class ElementCode {
  readonly #linked: Linked;
  readonly #methods: Map<CRecord | undefined, DefinedFunction[]>;
  readonly #overriders: Map<CFunction | undefined, DefinedFunction[]>;

  constructor(linked: Linked) {
    const { units, keys, links } = linked;
    const methods = units.flatMap(functionsOf).filter(({ member }) => member);
    this.#linked = linked;
    this.#methods = groupedBy(methods, ({ member }) => member && keys.canonical(member.of));
    this.#overriders = groupedBy(methods, ({ member }) => member?.overrides && links.resolve(member.overrides));
  }

  methodsOf(record: CRecord): readonly DefinedFunction[] {
    return this.#methods.get(this.#linked.keys.canonical(record)) ?? [];
  }

  /** Programs that share a class may each define their own, and then there is none. */
  constructorOf(record: CRecord, kind: "default" | "copy"): DefinedFunction | undefined {
    const { keys } = this.#linked;
    const [only, other] = this.methodsOf(record).filter(({ member, type: { parameters } }) => {
      const taken = parameters.length === 2 ? recordOf(parameters[1]) : undefined;
      const copies = taken !== undefined && keys.canonical(taken) === keys.canonical(record);
      return (
        member?.constructs &&
        (kind === "copy" ? copies && parameters[1]?.cpp?.kind === "reference" : parameters.length === 1)
      );
    });
    return other ? undefined : only;
  }

  /** Undefined stands for a call through a pointer. */
  calleesOf(fn: CFunction): (CFunction | undefined)[] {
    if (fn.member?.role === "dispatcher") return this.#overriders.get(fn) ?? [];
    const callees: (CFunction | undefined)[] = [];
    if (!fn.definition) return callees;
    visitStatement(fn.definition.body, {
      expression: (use) => {
        const callee = use.kind === "call" ? directCallee(use) : undefined;
        if (use.kind === "call") callees.push(...(callee ? this.#linked.links.bodiesOf(callee) : [undefined]));
      },
    });
    return callees;
  }

  /** The functions that some lead to, without what those that `stop` lead to. */
  reachedFrom(roots: readonly CFunction[], stop: (fn: CFunction) => boolean): Set<CFunction | undefined> {
    const reached = new Set<CFunction | undefined>(roots);
    for (const fn of reached) if (fn && !stop(fn)) for (const callee of this.calleesOf(fn)) reached.add(callee);
    return reached;
  }

  /** Whether a program can tell neither when nor how often they copy and destroy, but for the functions that are `exempt`. */
  areUnobservable(roots: readonly CFunction[], exempt: (fn: CFunction | undefined) => boolean): boolean {
    return [...this.reachedFrom(roots, exempt)].every(
      (fn) =>
        exempt(fn) ||
        (fn &&
          (fn.library !== undefined || isSupplied(fn) || fn.member?.role === "dispatcher" || isEmptyDestructor(fn))),
    );
  }

  /** The runtime's containers cannot await a callback. */
  neverWaits(root: CFunction): boolean {
    return [...this.reachedFrom([root], () => false)].every((fn) => {
      const entry = entryOf(fn);
      if (entry) return !entry.waits && !entry.callback && !entry.blocks && entry.builtIn === undefined;
      let hasSql = false;
      if (fn?.definition)
        visitStatement(fn.definition.body, { statement: ({ kind }) => void (hasSql ||= kind === "sql") });
      return fn?.definition !== undefined && !hasSql;
    });
  }
}

/** It only calls other destructors. */
function isEmptyDestructor({ member, definition }: CFunction): boolean {
  if (member?.name !== "~" || !definition) return false;
  let isEmpty = true;
  visitStatement(definition.body, {
    statement: ({ kind }) => void (isEmpty &&= kind === "block" || kind === "expression" || kind === "empty"),
    expression: (use) => {
      const callee = use.kind === "call" ? directCallee(use) : undefined;
      if (use.kind === "call") isEmpty &&= callee?.member?.name === "~" || callee?.spelling === "becomes";
      else isEmpty &&= !["assign", "step", "statements"].includes(use.kind);
    },
  });
  return isEmpty;
}
