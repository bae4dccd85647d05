import type { Place } from "../../../rules/place.ts";
import { addressOf, functionAt } from "../../ir/compose.ts";
import { functionOf } from "../../ir/type-facts.ts";
import type { CType, FunctionType } from "../../ir/types.ts";
import { memberPointer } from "./declarators.ts";
import { instanceForType } from "./function-templates.ts";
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
  return fitting.find(({ template }) => !template) ?? fitting[0] ?? (all.length === 1 && takesAny ? all[0] : undefined);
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
