import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { origins } from "../analyse/read-only-text.ts";
import { isNullConstant, literalText } from "../ir/constants.ts";
import type { CFunction, Expr, Variable } from "../ir/tree.ts";
import { decayed, functionOf, isCharacter } from "../ir/type-facts.ts";
import { directCallee, functionsOf, visitUnit } from "../ir/walk.ts";
import { groupedBy } from "../source/nearness.ts";

/** A line in the callee costs about as much as this many conversions at its calls. */
const FEWEST_CONVERSIONS = 3;

/** What a `char *` parameter takes that the function itself converts: also a string, or only other pointers. */
export type Taken = "text" | "pointer";

const uncastPointer = (value: Expr): Expr =>
  value.kind === "cast" && decayed(value.operand.type).kind === "pointer" ? uncastPointer(value.operand) : value;

/** Finds the `char *` parameters whose callers would each convert their argument. */
export function findTextParameters(facts: Facts, texts: ReadonlySet<Holder>): Map<Variable, Taken> {
  const { units, links, keys, flows, storage } = facts;
  const isText = (value: Expr): boolean => {
    const holder = flows.holderOf(value);
    return literalText(value) !== undefined || (holder !== undefined && texts.has(holder));
  };
  const conversions = new Map<Variable, Taken[]>();
  const note = (parameter: Variable, arg: Expr): void => {
    const { type } = parameter;
    if (type.kind !== "pointer" || !isCharacter(type.target) || (type.alias && !type.alias.place.file.bundled)) return;
    if (texts.has(parameter) || storage.isBoxed(parameter) || isNullConstant(arg)) return;
    const given = decayed(uncastPointer(arg).type);
    const isCast = given.kind === "pointer" && !functionOf(given) && !keys.same(given, type);
    const taken = origins(uncastPointer(arg)).some(isText) ? "text" : isCast ? "pointer" : undefined;
    if (!taken) return;
    if (!conversions.has(parameter)) conversions.set(parameter, []);
    conversions.get(parameter)?.push(taken);
  };
  const expression = (call: Expr): void => {
    const callee = call.kind === "call" ? directCallee(call) : undefined;
    if (call.kind !== "call" || !callee) return;
    for (const { definition } of links.bodiesOf(callee))
      definition?.parameters.forEach((parameter, at) => call.args[at] && note(parameter, call.args[at]));
  };
  for (const unit of units) visitUnit(unit, { expression });
  const frequent = [...conversions].filter(([, found]) => found.length >= FEWEST_CONVERSIONS);
  const taken = new Map(
    frequent.map(([parameter, found]): [Variable, Taken] => [parameter, found.includes("text") ? "text" : "pointer"]),
  );
  shareWithOverriders(taken, facts, texts);
  return taken;
}

/** A virtual call takes what all that it can go to take. */
function shareWithOverriders(taken: Map<Variable, Taken>, { units, links }: Facts, texts: ReadonlySet<Holder>): void {
  const functions = units.filter(({ source }) => source.isCpp).flatMap(functionsOf);
  const missing = [...links.missing.keys()].filter((symbol) => symbol.kind === "function");
  const overriders = groupedBy(
    [...functions, ...missing],
    ({ member }) => member?.overrides && links.resolve(member.overrides),
  );
  for (const dispatcher of functions.filter(({ member }) => member?.role === "dispatcher")) {
    dispatcher.definition.parameters.forEach((parameter, at) => {
      const own = (overriders.get(dispatcher) ?? []).map(({ definition }) => definition?.parameters[at]);
      const canTake = !own.includes(undefined);
      if (taken.get(parameter) !== "text" || !canTake) return void taken.delete(parameter);
      for (const other of own) if (other && !texts.has(other)) taken.set(other, "text");
    });
  }
}

/** What all the functions take that programs supply for a stand-in. */
export function takenByAll(
  standIn: CFunction,
  at: number,
  {
    links,
    keys,
    textParameters,
  }: Pick<Facts, "links" | "keys"> & { readonly textParameters: ReadonlyMap<Variable, Taken> },
): Taken | undefined {
  const taken = [...(links.late.get(standIn)?.values() ?? [])].map(({ type, definition }) => {
    const parameter = keys.same(type, standIn.type) ? definition?.parameters[at] : undefined;
    return parameter && textParameters.get(parameter);
  });
  return taken.every((one) => one === taken[0]) ? taken[0] : undefined;
}
