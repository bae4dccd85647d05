import type { Place } from "../../../rules/place.ts";
import { addressOf, functionAt } from "../../ir/compose.ts";
import { functionOf } from "../../ir/type-facts.ts";
import type { CType, FunctionType } from "../../ir/types.ts";
import { hasEffects } from "../../ir/walk.ts";
import { memberPointer } from "./declarators.ts";
import { instanceForType, isMoreSpecialised } from "./function-templates.ts";
import type { Callable, Operand, OverloadSet } from "./model.ts";
import { lvalue, rvalue } from "./operands.ts";
import { beyond, type Session } from "./session.ts";
import { parameterKeys } from "./types.ts";

/** The function of an overloaded name that a pointer of some type takes. Any type takes a name that has only one. */
export function selectByType(session: Session, set: OverloadSet, to: CType | undefined): Callable | undefined {
  const given = to && functionOf(to);
  const wanted: FunctionType | undefined =
    given && to.cpp?.kind === "method" ? { ...given, parameters: given.parameters.slice(1) } : given;
  const all = set.overloads.flatMap((one) =>
    one.kind === "function" ? one : (instanceForType(session, one, set.args, wanted) ?? []),
  );
  const fitting = all.filter(({ type }) => wanted && parameterKeys(session, type) === parameterKeys(session, wanted));
  const takesAny =
    !to || given !== undefined || to.kind === "integer" || (to.kind === "pointer" && to.target.kind === "void");
  const [first] = all;
  if (first && set.object && hasEffects(set.object.expr))
    throw beyond(set.object.expr.place, "the address of a static method of an object that has to be computed");
  if (fitting.some(({ isConst }) => isConst) && fitting.some(({ isConst }) => !isConst))
    throw beyond(first!.symbol.place, `a pointer to ${set.name}, which is overloaded on const,`);
  const isBest = (one: Callable): boolean =>
    fitting.every(
      (other) =>
        other === one || (one.template && other.template && isMoreSpecialised(session, one.template, other.template)),
    );
  return (
    fitting.find(({ template }) => !template) ??
    fitting.find(isBest) ??
    fitting[0] ??
    (all.length === 1 && takesAny ? all[0] : undefined)
  );
}

/** A function, or the pointer to a method. That of a virtual one leads to the object's own. */
export function functionValue(session: Session, callable: Callable, place: Place): Operand {
  const { owner, isStatic, dispatcher, symbol, type } = callable;
  session.need(callable);
  if (symbol.spelling !== undefined && symbol.library !== undefined)
    throw beyond(place, `the address of the library's ${callable.name}`);
  if (!owner || isStatic) return lvalue(functionAt(symbol, place));
  return rvalue(addressOf(functionAt((dispatcher ?? callable).symbol, place)), memberPointer(owner.record, type));
}
