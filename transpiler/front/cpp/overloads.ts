import type { Place } from "../../../rules/place.ts";
import { decayed } from "../../ir/type-facts.ts";
import { type Conversion, conversion, isCheaper, RANK } from "./conversions.ts";
import { instanceForCall, isMoreSpecialised } from "./function-templates.ts";
import type { Callable, Operand, OverloadSet } from "./model.ts";
import { mistake, type Session } from "./session.ts";
import { isPointer, keyOf, referred } from "./types.ts";

export interface Candidate {
  readonly callable: Callable;
  /** For a method, that of the object comes first. */
  readonly conversions: readonly Pick<Conversion, "rank" | "cost">[];
}

function takesCount({ type, defaults }: Callable, count: number): boolean {
  if (count > type.parameters.length) return type.variadic || !type.prototyped;
  return count === type.parameters.length || defaults[count] !== undefined;
}

/** No template gives the constructor `Row(Row)`. */
function copiesByValue({ special, owner, type: { parameters } }: Callable): boolean {
  const [only] = parameters;
  const passed = only?.kind === "pointer" && only.cpp?.kind === "copy" ? only.target : undefined;
  return (
    special === "constructor" && parameters.length === 1 && passed?.kind === "record" && passed.record === owner?.record
  );
}

/** The overloads that can take the arguments. */
export function viable(
  session: Session,
  set: OverloadSet,
  args: readonly Operand[],
  { allowsUser = true } = {},
): Candidate[] {
  const { object } = set;
  return set.overloads.flatMap((overload): Candidate[] => {
    const callable = overload.kind === "function" ? overload : instanceForCall(session, overload, set.args, args);
    if (!callable || (set.args && !callable.template) || !takesCount(callable, args.length)) return [];
    if (callable.template && copiesByValue(callable)) return [];
    const conversions: Candidate["conversions"][number][] = [];
    if (object) {
      if (object.type.isConst && !callable.isConst && !callable.isStatic) return [];
      const addsConst = callable.isConst && !object.type.isConst;
      conversions.push({ rank: RANK.exact, cost: Number(addsConst) });
    }
    for (const [at, arg] of args.entries()) {
      const parameter = callable.type.parameters[at];
      const found = parameter ? conversion(session, arg, parameter, allowsUser) : { rank: RANK.ellipsis, cost: 0 };
      if (!found) return [];
      conversions.push(found);
    }
    return [{ callable, conversions }];
  });
}

function beats(session: Session, a: Candidate, b: Candidate): boolean {
  const pairs = a.conversions.map((own, at) => [own, b.conversions[at] ?? own] as [Conversion, Conversion]);
  if (pairs.some(([own, other]) => isCheaper(other, own))) return false;
  if (pairs.some(([own, other]) => isCheaper(own, other))) return true;
  const [own, other] = [a.callable.template, b.callable.template];
  return other !== undefined && (!own || isMoreSpecialised(session, own, other));
}

/** Undefined if there is none, or if no one is better than all others. */
export function bestOf(session: Session, candidates: readonly Candidate[]): Candidate | undefined {
  const isRival = (a: Candidate, b: Candidate): boolean => a.callable.symbol !== b.callable.symbol;
  return candidates.find((one) => candidates.every((other) => !isRival(one, other) || beats(session, one, other)));
}

export function noMatch(session: Session, name: string, args: readonly Operand[], found: number, place: Place): Error {
  const types = args.map(({ type }) => keyOf(session, type)).join(", ");
  return mistake(place, `${found > 0 ? "more than one" : "no"} declaration of ${name} takes (${types})`);
}

/** The library's headers lack some overloads, so an argument that only C could convert is meant for one of those. */
function standsForAnother(session: Session, { symbol, owner, type }: Callable, args: readonly Operand[]): boolean {
  if (!symbol.place.file.bundled || !(owner || symbol.name.startsWith("std::"))) return false;
  return args.some((arg, at) => {
    const parameter = type.parameters[at];
    if (!parameter || isPointer(decayed(arg.type)) === isPointer(referred(parameter))) return false;
    return !arg.functions && arg.type.guess === undefined && !conversion(session, arg, parameter);
  });
}

export function choose(session: Session, set: OverloadSet, args: readonly Operand[], place: Place): Callable {
  const [only] = set.overloads;
  if (
    set.overloads.length === 1 &&
    only?.kind === "function" &&
    (takesCount(only, args.length) || !only.symbol.spelling) &&
    !standsForAnother(session, only, args)
  )
    return only;
  const candidates = viable(session, set, args);
  const best = bestOf(session, candidates);
  if (best) return best.callable;
  // What only old compilers took, such as a `const char *` for a `char *`, is still clear if one overload has the count.
  const [counted, another] = set.overloads.filter(
    (one) => one.kind === "function" && takesCount(one, args.length) && !one.implicit,
  );
  const isClear = candidates.length === 0 && counted?.kind === "function" && !another;
  if (isClear && !standsForAnother(session, counted, args)) return counted;
  throw noMatch(session, set.name, args, candidates.length, place);
}
