import { isStatusArea } from "../analyse/status-pointers.ts";
import { integerOf } from "../ir/constants.ts";
import type { CFunction, Expr, Loop, Stmt } from "../ir/tree.ts";
import {
  directCallee,
  effectOf,
  expressionsOf,
  isLoop,
  listOf,
  operandsOf,
  someExpression,
  someStatement,
  substatementsOf,
} from "../ir/walk.ts";
import { entryOf } from "../library/table.ts";
import type { Analysis } from "../represent/forms.ts";
import { costOf } from "./costs.ts";

const FEWEST_TURNS = 64n;

function isShort(loop: Loop): boolean {
  const test = "test" in loop ? loop.test : undefined;
  if (loop.kind === "do" && integerOf(loop.test) === 0n) return true;
  return test !== undefined && hasLowBound(test);
}

function hasLowBound(test: Expr): boolean {
  if (test.kind === "logical") return test.operator === "&&" && (hasLowBound(test.left) || hasLowBound(test.right));
  const isCounted = test.kind === "compare" && test.operator[0] === "<" && test.left.kind === "variable";
  const bound = isCounted ? integerOf(test.right) : undefined;
  return bound !== undefined && bound > 0n && bound < FEWEST_TURNS;
}

const tellsOutcome = (test: Expr): boolean =>
  someExpression(test, (part) => part.kind === "call" || isStatusArea(part.type));

function leaves(branch: Stmt): boolean {
  const last = listOf(branch).at(-1);
  const effect = effectOf(last);
  return effect?.kind === "call"
    ? entryOf(directCallee(effect))?.leaves === "exits"
    : last?.kind === "return" || last?.kind === "goto";
}

/** The parts of a statement without those that handle a failure, which few turns come to. */
function usualPartsOf(statement: Stmt): readonly Stmt[] {
  if (statement.kind === "sql") return statement.statement.after;
  const parts = substatementsOf(statement);
  const handlesFailure = statement.kind === "if" && !statement.whenFalse && tellsOutcome(statement.test);
  return handlesFailure ? parts.filter((branch) => !leaves(branch) || !onlyReports(branch)) : parts;
}

const onlyReports = (branch: Stmt): boolean =>
  !someStatement(branch, (part) => part.kind === "sql" && costOf(part.statement) === "guessed");

const usuallyHas = (statement: Stmt, kind: Stmt["kind"]): boolean =>
  statement.kind === kind || usualPartsOf(statement).some((part) => usuallyHas(part, kind));

/** Tells the loops that could gain. The runtime finds out whether they do, so this only keeps the output plain. */
export class Worth {
  readonly #analysis: Analysis;
  readonly #guesses = new Map<CFunction, boolean>();
  readonly #waits = new Map<CFunction, boolean>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  couldGain(loop: Loop): boolean {
    if (loop.kind === "each" || isShort(loop)) return false;
    const guesses = this.#callsGuesser(loop) || this.#hasGuess(loop.body);
    const body = loop.kind === "rows" ? [loop.fetch, ...listOf(loop.body)] : listOf(loop.body);
    return guesses && !this.#alwaysCallsWaiter(loop) && !this.#alwaysWaits(body, "continue");
  }

  #calleesIn(expression: Expr, always: boolean): CFunction[] {
    const own = expression.kind === "call" ? this.#analysis.calls.calleesOf(expression) : [];
    const isBranch = expression.kind === "logical" || expression.kind === "conditional";
    const operands = operandsOf(expression).slice(0, always && isBranch ? 1 : undefined);
    return [...own, ...operands.flatMap((operand) => this.#calleesIn(operand, always))];
  }

  #askOfCallees(callees: readonly CFunction[], known: Map<CFunction, boolean>, test: (body: Stmt) => boolean): boolean {
    const { calls } = this.#analysis;
    return callees.some((callee) => {
      // What is called through a pointer or by itself is a menu's or an interpreter's, and seldom a row's work.
      if (!callee.definition || !calls.waiting.has(callee) || calls.isRecursive(callee)) return false;
      if (!known.has(callee)) known.set(callee, false).set(callee, test(callee.definition.body));
      return known.get(callee);
    });
  }

  #callsGuesser(statement: Stmt): boolean {
    const callees = expressionsOf(statement).flatMap((part) => this.#calleesIn(part, false));
    return this.#askOfCallees(callees, this.#guesses, (body) => this.#hasGuess(body));
  }

  #alwaysCallsWaiter(statement: Stmt): boolean {
    const callees = expressionsOf(statement).flatMap((part) => this.#calleesIn(part, true));
    return this.#askOfCallees(callees, this.#waits, (body) => this.#alwaysWaits(listOf(body), "return"));
  }

  /** Those in a long inner loop are that loop's. */
  #hasGuess(statement: Stmt): boolean {
    if (isLoop(statement) && statement.kind !== "each" && !isShort(statement)) return false;
    const sql = statement.kind === "sql" ? statement.statement : undefined;
    if (sql && sql.ahead !== "sent" && costOf(sql) === "guessed") return true;
    return this.#callsGuesser(statement) || usualPartsOf(statement).some((inner) => this.#hasGuess(inner));
  }

  /** Whether a statement that must run comes before any `skip`, and under no condition. */
  #alwaysWaits(list: readonly Stmt[], skip: "continue" | "return"): boolean {
    for (const statement of list) {
      const sql = statement.kind === "sql" ? statement.statement : undefined;
      if (sql && costOf(sql) === "waited for") return true;
      if (this.#alwaysCallsWaiter(statement)) return true;
      if (usuallyHas(statement, skip)) return false;
    }
    return false;
  }
}
