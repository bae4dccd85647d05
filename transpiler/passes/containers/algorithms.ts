import { functionAt } from "../../ir/compose.ts";
import { isCreation } from "../../ir/cpp.ts";
import { isSame } from "../../ir/places.ts";
import type { CFunction, Expr, ExprOf } from "../../ir/tree.ts";
import { VOID } from "../../ir/type-facts.ts";
import { hasEffects } from "../../ir/walk.ts";
import type { ElementCode } from "./element-code.ts";
import { type Family, hasPlainOrder, Unfit } from "./instances.ts";
import { callNative, nativeCalled, recordOf } from "./natives.ts";
import type { Surroundings } from "./operations.ts";

export const algorithmOf = ({ place, name }: CFunction): string | undefined =>
  place.file.bundled ? /^std::(sort|reverse|find)</.exec(name)?.[1] : undefined;

/** The container that two iterators are the beginning and the end of. */
export function spannedBy(first: Expr | undefined, last: Expr | undefined): Expr | undefined {
  if (first?.kind !== "call" || last?.kind !== "call") return undefined;
  const names = [first, last].map((call) => nativeCalled(call)?.spelling).join();
  const [items, other] = [first.args[0], last.args[0]];
  return /^(beginOf,endOf|\.begin,\.end)$/.test(names) && items && other && isSame(items, other) ? items : undefined;
}

/** The function that a sort compares by, unless `<` does. */
function comparisonIn(call: ExprOf<"call">, sort: CFunction, family: Family, code: ElementCode): CFunction | undefined {
  const given = call.args[2];
  const isCall = (fn: CFunction | undefined): boolean => fn?.member?.name === "operator()";
  const named = given?.kind === "address" ? given.operand : given;
  const [called, other] = [...code.reachedFrom([sort], isCall)].filter(isCall);
  const compare = named?.kind === "function" ? named.function : called;
  const functor = given && named?.kind !== "function" ? recordOf(given.type) : undefined;
  const isBlank = !given || named?.kind === "function" || (functor?.fields?.length === 0 && isCreation(given));
  const isQuiet = code.areUnobservable([sort], (fn) => fn === undefined || isCall(fn));
  if (!compare || other || !isBlank || !isQuiet || !code.neverWaits(compare)) throw new Unfit(family);
  return !given && hasPlainOrder(family.element) ? undefined : compare;
}

/** `std::sort`, `std::reverse` or `std::find` over a vector. */
export function runAlgorithm(
  around: Surroundings,
  code: ElementCode,
  call: ExprOf<"call">,
  fn: CFunction,
  family: Family,
): Expr {
  const [first, last] = call.args.slice(0, 2).map((arg) => around.cursor(arg, family)) as [Expr, Expr];
  const whole = spannedBy(first, last);
  const { element } = family;
  if (algorithmOf(fn) === "find") {
    const wanted = around.elements.valueAt(call.args[2]!, element);
    const { parameters } = fn.type;
    const isAlike = parameters[2]?.kind === "pointer" && around.same(parameters[2].target, element);
    if (!hasPlainOrder(element) || !isAlike || hasEffects(first) || hasEffects(last)) throw new Unfit(family);
    return callNative("findBetween", family.cursor, [first, last, [around.value(wanted), element]]);
  }
  if (algorithmOf(fn) === "reverse") {
    if (!code.areUnobservable([fn], () => false)) throw new Unfit(family);
    return callNative(whole ? ".reverse" : "reverseBetween", VOID, whole ? [whole] : [first, last], "rearranges");
  }
  const compare = comparisonIn(call, fn, family, code);
  const less = compare ? [functionAt(around.elements.order(compare, family, call.place), call.place)] : [];
  return callNative(
    whole ? "sortArray" : "sortBetween",
    VOID,
    whole ? [whole, ...less] : [first, last, ...less],
    "rearranges",
  );
}
