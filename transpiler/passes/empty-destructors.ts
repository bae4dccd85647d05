import type { Linked } from "../analyse/analysis.ts";
import { Uses } from "../analyse/uses.ts";
import { emptied } from "../ir/build.ts";
import { called, castTo, run } from "../ir/compose.ts";
import { rewriteExpression, rewriteFunction, type Rewriter } from "../ir/rewrite.ts";
import type { CFunction, DefinedFunction, Expr, Stmt } from "../ir/tree.ts";
import { VOID } from "../ir/type-facts.ts";
import { directCallee, effectOf, functionsOf, hasEffects, visitUnit } from "../ir/walk.ts";
import { groupedBy } from "../source/nearness.ts";

const calleeOf = (part: Expr | undefined): CFunction | undefined =>
  part?.kind === "call" ? directCallee(part) : undefined;

/** The destructors that do nothing but call others of their kind. */
function findEmpty(destructors: readonly DefinedFunction[], { links }: Linked): Set<CFunction> {
  const empty = new Set<CFunction>(destructors);
  const overriders = groupedBy(
    [...destructors, ...[...links.missing.keys()].filter((symbol) => symbol.kind === "function")],
    ({ member }) => member?.overrides && links.resolve(member.overrides),
  );
  const doesNothing = (statement: Stmt): boolean => {
    if (statement.kind === "block") return statement.body.every(doesNothing);
    const effect = effectOf(statement);
    const callee = calleeOf(effect);
    if (!effect || !callee || effect.kind !== "call") return effect ? !hasEffects(effect) : statement.kind === "empty";
    const isIdle = callee.library === undefined ? empty.has(links.resolve(callee)) : callee.spelling === "becomes";
    return isIdle && !effect.args.some(hasEffects);
  };
  for (let before = -1; before !== empty.size;) {
    before = empty.size;
    for (const fn of destructors) {
      const isEmpty =
        fn.member?.role === "dispatcher"
          ? (overriders.get(fn) ?? []).every((own) => empty.has(own))
          : doesNothing(fn.definition.body);
      if (!isEmpty) empty.delete(fn);
    }
  }
  return empty;
}

function isVoid(statement: Stmt): boolean {
  if (statement.kind === "block") return statement.body.every(isVoid);
  return statement.kind === "empty" && !statement.trivia.comments?.length && !statement.trivia.trailing;
}

/** What is left of code whose calls have gone: the test of `delete`, a loop over elements, or a `try` that passes on. */
function withoutLeftovers(statement: Stmt): Stmt {
  const effect = effectOf(statement);
  if (effect?.kind === "statements" && isVoid(effect.body)) return emptied(statement);
  if (
    statement.kind === "if" &&
    !statement.whenFalse &&
    statement.test.kind === "variable" &&
    isVoid(statement.whenTrue)
  )
    return emptied(statement);
  if (statement.kind !== "block") return statement;
  const passesOn = (part: Stmt): boolean =>
    part.kind === "try" && part.onlyCleansUp && part.handler.body.slice(1, -1).every(isVoid);
  const body = statement.body.flatMap((part) => (part.kind === "try" && passesOn(part) ? part.body.body : [part]));
  return body.some((part, at) => part !== statement.body[at]) ? { ...statement, body } : statement;
}

function dropCalls(fn: DefinedFunction, isEmpty: (callee: CFunction | undefined) => boolean): void {
  const { body } = fn.definition;
  const counted = new Set<Stmt>();
  const statement = (part: Stmt): Stmt => {
    const effect = effectOf(part);
    if (
      part.kind === "for" &&
      isVoid(part.body) &&
      counted.has(part.body.kind === "block" ? part.body.body[0]! : part.body) &&
      part.init[0]?.kind === "declare" &&
      !part.init[0].variable.declaredAs
    )
      return emptied(part);
    if (effect?.kind !== "call" || !isEmpty(calleeOf(effect))) return withoutLeftovers(part);
    const left = effect.args.some(hasEffects)
      ? { ...part, ...run(castTo(effect.args[0]!, VOID)), trivia: part.trivia }
      : emptied(part);
    counted.add(left);
    return left;
  };
  // An exception is thrown with its destructor.
  const replace = (part: Expr): Expr | undefined => {
    const thrower = calleeOf(part);
    const [object, types, destructor] = part.kind === "call" && thrower?.spelling === "throwException" ? part.args : [];
    if (!thrower || !object || !types || destructor?.kind !== "function" || !isEmpty(destructor.function))
      return undefined;
    const type = { ...thrower.type, parameters: thrower.type.parameters.slice(0, 2) };
    return called({ ...thrower, type }, [rewriteExpression(object, { statement, replace }), types], part.place);
  };
  rewriteFunction(fn, { statement, replace });
  if (fn.definition.body === body) return;
  // A temporary was only held to be destroyed.
  const uses = new Uses(fn.definition.body);
  const unheld: Rewriter = {
    replace(part) {
      const held = part.kind === "assign" && part.target.kind === "variable" ? part.target.variable : undefined;
      const isSpare =
        held?.name === "temporary" && !held.declaredAs && held.storage === "local" && uses.of(held).length === 1;
      return isSpare && part.kind === "assign" ? rewriteExpression(part.value, unheld) : undefined;
    },
  };
  rewriteFunction(fn, unheld);
}

/** Drops the C++ destructors that do nothing, with their calls and what only those needed. */
export function dropEmptyDestructors(linked: Linked): void {
  const units = linked.units.filter(({ source }) => source.isCpp);
  const functions = units.flatMap(functionsOf);
  const empty = findEmpty(
    functions.filter(({ member }) => member?.name === "~"),
    linked,
  );
  if (empty.size === 0) return;
  const isEmpty = (callee: CFunction | undefined): boolean =>
    callee !== undefined && empty.has(linked.links.resolve(callee));
  for (const fn of functions) if (!empty.has(fn) && fn.member?.role !== "dispatcher") dropCalls(fn, isEmpty);
  // One that overrides stays with its dispatcher, and then keeps those that it calls.
  const needed = new Set<CFunction>();
  const expression = (use: Expr): void =>
    void (use.kind === "function" && needed.add(linked.links.resolve(use.function)));
  const isKept = (fn: CFunction): boolean => !empty.has(fn) || needed.has(fn);
  for (let before = -1; before !== needed.size;) {
    before = needed.size;
    for (const unit of units)
      visitUnit(
        { ...unit, items: unit.items.filter((item) => item.kind !== "function" || isKept(item.function)) },
        { expression },
      );
  }
  for (const unit of units) unit.items = unit.items.filter((item) => item.kind !== "function" || isKept(item.function));
}
