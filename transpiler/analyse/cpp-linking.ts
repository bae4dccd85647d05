import { newLocal, useOf } from "../ir/build.ts";
import type { CFunction, DefinedFunction, Expr, Item, Stmt, Unit } from "../ir/tree.ts";
import { pointerTo } from "../ir/type-facts.ts";
import { isOpaque, TypeKeys } from "../ir/type-keys.ts";
import type { CType } from "../ir/types.ts";
import { functionsOf, visitStatement } from "../ir/walk.ts";
import { groupedBy } from "../source/nearness.ts";
import type { Links } from "./link.ts";

/** A file that shows no sign of C++ is read as C, though g++ may have compiled it. */
function callIntoCpp(
  symbols: Map<string, CFunction>,
  defined: ReadonlySet<string>,
  offered: ReadonlyMap<string | undefined, readonly CFunction[]>,
): void {
  for (const [name, [first, ...others]] of offered) {
    const symbol = name === undefined || defined.has(name) ? undefined : symbols.get(name);
    if (symbol?.kind !== "function" || symbol.library !== undefined || !first) continue;
    if (others.some((other) => other.name !== first.name)) continue;
    symbols.delete(symbol.name);
    symbols.set(first.name, Object.assign(symbol, { name: first.name, spelling: name }));
  }
}

/**
 * A C++ function's link name holds its parameters. Where no file defines that name, and it has no overload, it takes
 * its plain one: trees compile their C as C++, or declare the C library's functions themselves.
 */
export function fallBackOnNamesInC(units: readonly Unit[]): void {
  const functions = units.flatMap(functionsOf);
  const defined = new Set(functions.map(({ name }) => name));
  const offered = groupedBy(
    functions.filter(({ nameInC, storage }) => nameInC !== undefined && storage === "external"),
    ({ nameInC }) => nameInC,
  );
  for (const unit of units) {
    const symbols = unit.symbols as Map<string, CFunction>;
    if (!unit.source.isCpp) callIntoCpp(symbols, defined, offered);
    const candidates = [...symbols.values()].filter(({ nameInC }) => nameInC !== undefined);
    for (const [name, overloads] of groupedBy(candidates, ({ nameInC = "" }) => nameInC)) {
      const [only] = overloads;
      if (!only || overloads.length > 1 || defined.has(only.name) || symbols.has(name)) continue;
      symbols.delete(only.name);
      symbols.set(name, Object.assign(only, { name, spelling: undefined }));
    }
  }
}

/** What a function's calls and variables lead to in the rest of the tree. Two programs may each have their own. */
function outsideNames({ definition }: DefinedFunction, links: Links): Set<unknown> {
  const names = new Set<unknown>();
  const expression = (use: Expr): void => {
    const symbol = use.kind === "function" ? use.function : use.kind === "variable" ? use.variable : undefined;
    if (symbol?.storage === "external" && symbol.library === undefined) names.add(links.resolve(symbol));
  };
  visitStatement(definition.body, { expression });
  return names;
}

const areEqual = <T>(a: ReadonlySet<T>, b: ReadonlySet<T>): boolean =>
  a.size === b.size && [...a].every((one) => b.has(one));

/** Each unit has its own copy of the inline functions that it uses. The first stands for all. */
function mergeInlineFunctions(units: readonly Unit[], links: Links): void {
  const keys = new TypeKeys();
  const keyOf = ({ name, place, member }: CFunction): string =>
    [name, place.file.path, place.line, member && keys.of({ kind: "record", record: member.of })].join("\n");
  // A unit that only passes a class on may not have its definition.
  const isAlike = (a: CType, b: CType): boolean =>
    keys.same(a, b) || (a.kind === "pointer" && b.kind === "pointer" && (isOpaque(a.target) || isOpaque(b.target)));
  const areCopies = (a: DefinedFunction, b: DefinedFunction): boolean =>
    isAlike(a.type.result, b.type.result) &&
    a.type.parameters.every((type, at) => isAlike(type, b.type.parameters[at] ?? type)) &&
    areEqual(outsideNames(a, links), outsideNames(b, links));
  const kept = new Map<string, DefinedFunction[]>();
  for (const unit of units) {
    const dropped = new Set<CFunction>();
    for (const fn of functionsOf(unit).filter(({ inline }) => inline)) {
      const earlier = kept.get(keyOf(fn)) ?? [];
      const same = earlier.find((other) => areCopies(other, fn));
      if (!same) kept.set(keyOf(fn), [...earlier, fn]);
      else {
        links.standIn(fn, same);
        dropped.add(fn);
      }
    }
    if (dropped.size === 0) continue;
    const items = unit.items.filter((item) => item.kind !== "function" || !dropped.has(item.function));
    (unit.items as Item[]).splice(0, Infinity, ...items);
    for (const fn of dropped) fn.definition = undefined;
  }
}

/** A dispatcher's body calls through a pointer that has been given each overrider, which is all that analysis needs. */
export function fillDispatcher(dispatcher: DefinedFunction, overriders: readonly CFunction[]): void {
  const { place, body, parameters } = dispatcher.definition;
  const variable = newLocal("overrider", pointerTo(dispatcher.type), place);
  const target = useOf(variable, place);
  const head = { place, trivia: {} };
  const stores = [dispatcher, ...overriders].map((fn): Stmt => {
    const operand: Expr = { kind: "function", function: fn, type: fn.type, place };
    const value: Expr = { kind: "cast", operand, type: target.type, place };
    return {
      kind: "expression",
      expression: { kind: "assign", operator: undefined, target, value, type: target.type, place },
      ...head,
    };
  });
  const args = parameters.map((parameter) => useOf(parameter, place));
  const value: Expr = { kind: "call", callee: target, args, type: dispatcher.type.result, place };
  const statements: Stmt[] = [{ kind: "declare", variable, ...head }, ...stores, { kind: "return", value, ...head }];
  dispatcher.definition = { ...dispatcher.definition, body: { ...body, body: statements } };
}

/** Makes one of what each unit has its own copy of, and connects virtual calls with their overriders. */
export function joinClasses(units: readonly Unit[], links: Links): void {
  mergeInlineFunctions(units, links);
  const functions = units.flatMap(functionsOf);
  const overriders = groupedBy(
    functions.filter(({ member }) => member?.overrides),
    ({ member }) => links.resolve(member!.overrides!),
  );
  for (const fn of functions) if (fn.member?.role === "dispatcher") fillDispatcher(fn, overriders.get(fn) ?? []);
}
