import type { Place } from "../../../rules/place.ts";
import { newLocal, useOf, zeroAt } from "../../ir/build.ts";
import { asExpression, assigned, blockOf, declared, pointee, run, when } from "../../ir/compose.ts";
import type { Expr, Stmt, Variable } from "../../ir/tree.ts";
import { decayed, VOID_POINTER } from "../../ir/type-facts.ts";
import { operandsOf } from "../../ir/walk.ts";
import { NO_TRIVIA } from "../c/cursor.ts";
import type { Cleanup, Frame } from "./model.ts";
import { destruction } from "./objects.ts";
import { callPrelude } from "./runtime.ts";
import { beyond, type Session } from "./session.ts";

// Destructors are called in so many words on each way out of a scope. An exception's way out is a `try`, which a
// pass drops where nothing can be thrown.

export function frameAt(session: Session, place: Place): Frame {
  if (!session.frame) throw beyond(place, "such code outside a function");
  return session.frame;
}

/** Runs `cleanup` if an exception leaves `body`. */
export function guarded(session: Session, body: readonly Stmt[], cleanup: readonly Stmt[], place: Place): Stmt[] {
  if (body.length === 0 || cleanup.length === 0) return [...body];
  const thrown = newLocal("thrown", VOID_POINTER, place);
  const handler = [
    declared(thrown, callPrelude(session, "intercept", [], place)),
    ...cleanup,
    run(callPrelude(session, "passOn", [useOf(thrown, place)], place)),
  ];
  const parts = { body: blockOf(body, place), handler: blockOf(handler, place) };
  return [{ kind: "try", ...parts, onlyCleansUp: true, place, trivia: NO_TRIVIA }];
}

/** What a jump runs, of the cleanups that it leaves. */
export const leaving = (left: readonly Cleanup[]): Stmt[] =>
  left.toReversed().flatMap((cleanup) => (cleanup.when === "exception" ? [] : cleanup.run()));

function endsInJump(list: readonly Stmt[]): boolean {
  const last = list.at(-1);
  if (last?.kind === "block") return endsInJump(last.body);
  if (last?.kind === "try") return last.onlyCleansUp && endsInJump(last.body.body);
  return last !== undefined && ["return", "break", "continue", "goto"].includes(last.kind);
}

/** The statements of a scope, with the cleanups that they have made due. */
export function scoped(session: Session, parse: () => Stmt[]): Stmt[] {
  const cleanups = session.frame?.cleanups ?? [];
  const depth = cleanups.length;
  try {
    let list = parse();
    for (const cleanup of cleanups.slice(depth).reverse()) {
      const start = cleanup.after ? list.indexOf(cleanup.after) + 1 : 0;
      const rest = list.slice(start);
      const place = (rest[0] ?? cleanup.after)?.place;
      const inner = cleanup.when === "jump" || !place ? rest : guarded(session, rest, cleanup.run(), place);
      list = [...list.slice(0, start), ...inner, ...(endsInJump(rest) ? [] : leaving([cleanup]))];
    }
    return list;
  } finally {
    cleanups.length = depth;
  }
}

export function settleGotos({ gotos, labels }: Frame): void {
  for (const { label, due, body } of gotos) {
    const staying = labels.get(label.text) ?? due;
    body.unshift(...leaving(due.filter((cleanup) => !staying.includes(cleanup))));
  }
}

interface Temporary {
  readonly variable: Variable;
  /** It is made on only some paths. */
  readonly isConditional: boolean;
}

/** The temporaries with destructors, in the order in which g++ makes them: a call's arguments from right to left. */
function temporariesIn(session: Session, expression: Expr, isConditional: boolean, found: Temporary[]): void {
  const operands = operandsOf(expression);
  const branches = expression.kind === "logical" || expression.kind === "conditional";
  const isReversed = (expression.kind === "call" && !expression.inOrder) || expression.kind === "assign";
  for (const operand of isReversed ? operands.toReversed() : operands)
    temporariesIn(session, operand, isConditional || (branches && operand !== operands[0]), found);
  if (expression.kind !== "assign" || expression.target.kind !== "variable") return;
  const { variable } = expression.target;
  if (session.temporaries.get(variable)) found.push({ variable, isConditional });
}

function around(session: Session, body: readonly Stmt[], temporaries: readonly Temporary[], place: Place): Stmt[] {
  const destroy = (mayBeUnmade: boolean): Stmt[] =>
    temporaries.toReversed().flatMap(({ variable, isConditional }) => {
      const calls = destruction(session, pointee(useOf(variable, place)));
      return mayBeUnmade || isConditional ? [when(useOf(variable, place), calls)] : calls;
    });
  const declarations = temporaries.map(({ variable }) => declared(variable, zeroAt(place)));
  return [...declarations, ...guarded(session, body, destroy(true), place), ...destroy(false)];
}

/** A whole expression that is evaluated for its effect, and then destroys its temporaries. */
export function fullEffect(session: Session, effect: Expr): Stmt {
  return fullList(session, [effect], [run(effect)], effect.place)[0]!;
}

/** The same for the parts of one initialiser, whose temporaries last until all are made. */
export function fullList(session: Session, effects: readonly Expr[], statements: Stmt[], place: Place): Stmt[] {
  const temporaries: Temporary[] = [];
  for (const effect of effects) temporariesIn(session, effect, false, temporaries);
  return temporaries.length > 0 ? [blockOf(around(session, statements, temporaries, place), place)] : statements;
}

/** The same, as the statements that compute its value, and what names that afterwards. */
export function fullSteps(session: Session, value: Expr): { steps: Stmt[]; result: Expr } {
  const temporaries: Temporary[] = [];
  temporariesIn(session, value, false, temporaries);
  if (temporaries.length === 0) return { steps: [], result: value };
  const variable = newLocal("result", { ...decayed(value.type), isConst: false }, value.place);
  const result = useOf(variable, value.place);
  return {
    steps: [declared(variable), ...around(session, [run(assigned(result, value))], temporaries, value.place)],
    result,
  };
}

export function fullValue(session: Session, value: Expr): Expr {
  const { steps, result } = fullSteps(session, value);
  return steps.length > 0 ? asExpression(steps, value.place, result) : value;
}
