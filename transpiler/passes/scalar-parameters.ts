import type { Linked } from "../analyse/analysis.ts";
import { type DirectCall, directCalls } from "../analyse/direct-calls.ts";
import { Keeping } from "../analyse/keeping.ts";
import { findLentGlobals } from "../analyse/lent-globals.ts";
import type { Uses } from "../analyse/uses.ts";
import { integerOf } from "../ir/constants.ts";
import { isStdString } from "../ir/cpp.ts";
import { testedIn } from "../ir/operand-uses.ts";
import { isAutomatic, isUseOf } from "../ir/places.ts";
import type { DefinedFunction, Expr, ExprOf, Variable } from "../ir/tree.ts";
import { isArithmetic, isCharacter } from "../ir/type-facts.ts";
import { expressionsOf, functionsOf, operandsOf, someExpression } from "../ir/walk.ts";

/** A pointer parameter in whose place the function can take the scalar itself. */
export interface ScalarParameter {
  readonly fn: DefinedFunction;
  readonly parameter: Variable;
  /** Each argument is the address of a variable, or another such parameter. */
  readonly calls: readonly { readonly argument: Expr; readonly caller: DefinedFunction; readonly isLeading: boolean }[];
  /** The arguments in which the function hands it on. */
  readonly handedOn: readonly Expr[];
  isChanged: boolean;
}

/** A call in the middle of an expression is clumsy once it gives a tuple. One in so many is put up with. */
const CALLS_FOR_ONE_CLUMSY = 4;

/** The pointer of `*pointer` or `pointer[0]`. */
export function followedBy(place: Expr): Expr | undefined {
  if (place.kind === "index") return integerOf(place.index) === 0n ? place.base : undefined;
  return place.kind === "deref" ? place.operand : undefined;
}

const pointsToScalar = ({ type }: Variable): boolean =>
  type.kind === "pointer" &&
  (type.target.kind === "pointer" || (isArithmetic(type.target) && !isCharacter(type.target)));

/** Whether nothing of its statement runs before an expression, so that it can become a statement of its own. */
export function isLeading(part: Expr, uses: Uses): boolean {
  const user = uses.userOf(part);
  if (!("type" in user)) return ["expression", "if", "return", "declare"].includes(user.kind);
  if (user.kind === "assign") return user.target.kind === "variable" && isLeading(user, uses);
  if (user.kind === "compare") {
    const isFirst = user.left === part || integerOf(user.left) !== undefined || user.left.kind === "variable";
    return isFirst && isLeading(user, uses);
  }
  const passesOn = user.kind === "cast" || user.kind === "unary" || user.kind === "logical";
  return passesOn && operandsOf(user)[0] === part && isLeading(user, uses);
}

/** Whether the expression around `part` names a variable too, with no sequence point between the two. */
export function isNamedBeside(part: Expr, variable: Variable, uses: Uses): boolean {
  const user = uses.userOf(part);
  const names = (other: Expr): boolean => other !== part && someExpression(other, (use) => isUseOf(use, variable));
  if (!("type" in user)) return user.kind === "sql" || (user.kind !== "for" && expressionsOf(user).some(names));
  const isOrdered = user.kind === "logical" || user.kind === "comma" || user.kind === "conditional";
  return (!isOrdered && operandsOf(user).some(names)) || isNamedBeside(user, variable, uses);
}

class Candidates {
  readonly found = new Map<Variable, ScalarParameter>();
  readonly #linked: Linked;
  readonly #keeping: Keeping;

  constructor(linked: Linked) {
    this.#linked = linked;
    this.#keeping = new Keeping(linked.links);
    const callees = linked.units.flatMap(functionsOf).filter((fn) => fn.definition.parameters.some(pointsToScalar));
    const callsOf = callees.length > 0 ? directCalls(linked) : undefined;
    for (const fn of callees) {
      const calls = callsOf?.get(fn) ?? [];
      fn.definition.parameters.forEach((parameter, at) => {
        if (calls.length > 0 && pointsToScalar(parameter)) this.#consider(fn, parameter, calls, at);
      });
    }
    const globalsOf = ({ calls }: ScalarParameter): Variable[] =>
      calls.flatMap(({ argument }) => {
        const named = argument.kind === "address" ? argument.operand : undefined;
        return named?.kind === "variable" && !isAutomatic(named.variable) ? [linked.links.resolve(named.variable)] : [];
      });
    const lent = findLentGlobals([...this.found.values()].flatMap(globalsOf), linked, this.#keeping);
    for (const scalar of this.found.values())
      if (!globalsOf(scalar).every((global) => lent.has(global))) this.found.delete(scalar.parameter);
  }

  #consider(fn: DefinedFunction, parameter: Variable, direct: readonly DirectCall[], at: number): void {
    const uses = this.#keeping.usesIn(fn);
    if (uses.isOpaque || !uses.isPrivate(parameter)) return;
    const handedOn: Expr[] = [];
    let isChanged = false;
    for (const mention of uses.of(parameter)) {
      const user = uses.userOf(mention);
      if (uses.statementOf(mention).kind === "sql") return;
      if (user.kind === "call") handedOn.push(mention);
      else if ("type" in user && followedBy(user) === mention && !uses.isAddressed(user))
        isChanged ||= uses.isStoredTo(user);
      else if (!testedIn(user).includes(mention)) return;
    }
    const calls = direct.flatMap((call) => this.#argumentOf(call, parameter, at) ?? []);
    if (calls.length === direct.length) this.found.set(parameter, { fn, parameter, calls, handedOn, isChanged });
  }

  /** No other code may see the caller's variable while the call runs, nor depend on when it changes. */
  #argumentOf({ call, caller }: DirectCall, parameter: Variable, at: number): ScalarParameter["calls"][0] | undefined {
    const argument = call.args[at];
    const named = argument?.kind === "address" ? argument.operand : argument;
    if (!caller || !argument || named?.kind !== "variable") return undefined;
    if (named === argument && !isAutomatic(named.variable)) return undefined;
    const uses = this.#keeping.usesIn(caller);
    if (uses.isOpaque || !this.#linked.keys.same(argument.type, parameter.type)) return undefined;
    if (named !== argument && isAutomatic(named.variable) && !this.#keeping.isOnlyLent(named.variable, caller))
      return undefined;
    if (isDisturbed(call, named, named !== argument, uses) || isNamedBeside(call, named.variable, uses))
      return undefined;
    return { argument, caller, isLeading: isLeading(call, uses) };
  }
}

/** Whether the other arguments of a call do more with the scalar than read it. */
function isDisturbed(call: Expr, named: ExprOf<"variable">, isScalar: boolean, uses: Uses): boolean {
  return someExpression(call, (part) => {
    if (part === named || !isUseOf(part, named.variable)) return false;
    const user = uses.userOf(part);
    const place = isScalar ? part : "type" in user && followedBy(user) === part ? user : undefined;
    return !place || uses.isStoredTo(place) || uses.isAddressed(place);
  });
}

function isWorthReturning({ parameter: { type }, calls }: ScalarParameter): boolean {
  const clumsy = calls.filter((call) => !call.isLeading).length;
  const isValue = type.kind === "pointer" && (isArithmetic(type.target) || isStdString(type.target));
  return isValue && clumsy * CALLS_FOR_ONE_CLUMSY <= calls.length;
}

/** A parameter that is handed on, and the one that it is handed to, change together or not at all. */
export function findScalarParameters(linked: Linked): ScalarParameter[] {
  const { found } = new Candidates(linked);
  const takers = new Map([...found.values()].flatMap((taker) => taker.calls.map(({ argument }) => [argument, taker])));
  const stands = (scalar: ScalarParameter | undefined): boolean => scalar !== undefined && found.has(scalar.parameter);
  for (let settled = false; !settled;) {
    settled = true;
    for (const scalar of found.values()) {
      if (!scalar.isChanged && scalar.handedOn.some((argument) => takers.get(argument)?.isChanged)) {
        scalar.isChanged = true;
        settled = false;
      }
      const holds =
        (!scalar.isChanged || isWorthReturning(scalar)) &&
        scalar.handedOn.every((argument) => stands(takers.get(argument))) &&
        scalar.calls.every(({ argument }) => argument.kind !== "variable" || found.has(argument.variable));
      if (!holds) settled = !found.delete(scalar.parameter);
    }
  }
  return [...found.values()];
}
