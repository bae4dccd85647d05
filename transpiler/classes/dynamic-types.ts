import type { Lowering } from "../emit/context.ts";
import type { CFunction, Expr } from "../ir/tree.ts";
import { directCallee, functionsOf, visitStatement } from "../ir/walk.ts";
import type { Binding } from "../print/tree.ts";
import { groupedBy } from "../source/nearness.ts";
import { lineOf, type Plan } from "./plan.ts";

function calls({ definition }: CFunction, test: (call: Expr & { kind: "call" }) => boolean): boolean {
  let found = false;
  if (definition)
    visitStatement(definition.body, { expression: (use) => void (found ||= use.kind === "call" && test(use)) });
  return found;
}

const asksForType = (call: Expr & { kind: "call" }): boolean =>
  directCallee(call)?.library !== undefined && directCallee(call)?.spelling === "dynamicCast";

/**
 * The plain classes whose objects can keep one class all their life, as nothing that runs in a base's constructor or
 * destructor looks at it.
 */
export function findSteadyClasses({ analysis }: Lowering, plan: Plan): Set<Binding> {
  const plain = plan.classes.filter(({ isPlain }) => isPlain);
  const functions = plain.length > 0 ? analysis.units.filter(({ source }) => source.isCpp).flatMap(functionsOf) : [];
  const casting = functions.filter((fn) => calls(fn, asksForType));
  const steady = [...groupedBy(plain, (own) => lineOf(own).at(-1)).values()].filter((family) => {
    const bases = family.filter((own) => family.some(({ base }) => base === own));
    const special = bases
      .flatMap(({ methods }) => methods)
      .filter(({ fn, role }) => role === "method" && (fn.member?.constructs || fn.member?.name === "~"));
    if (special.length === 0) return true;
    const dispatchers = family.flatMap(({ methods }) => methods.filter(({ role }) => role === "dispatcher"));
    const reach = analysis.calls.reachOf([...casting, ...dispatchers.map(({ fn }) => fn)]);
    return !special.some(({ fn }) => !fn.definition || calls(fn, (call) => asksForType(call) || reach.includes(call)));
  });
  return new Set(steady.flat().map(({ binding }) => binding));
}
