import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import { code, commentsOf, inPlaceOf, notesIn, standing } from "./comments.ts";
import { type OutputFacts, traitsOf } from "./facts.ts";
import { completes } from "./flow.ts";
import { declares } from "./jumps.ts";
import { isBoolean, oppositeOf } from "./tests.ts";
import {
  type Fn,
  type List,
  rewriteLists,
  someExpression,
  type StmtOf,
  visitExpression,
  visitStatements,
} from "./tree-walk.ts";
import { alike, isLiteral } from "./uses.ts";

type If = StmtOf<"if">;

/** The most names, literals and operators in a choice or a test that is put together from several statements. */
const LONGEST_EXPRESSION = 30;
/** A branch of so many statements is worth taking out of its `if`. */
const LONG_BRANCH = 5;

function sizeOf(...expressions: TsExpr[]): number {
  let size = 0;
  for (const expression of expressions) visitExpression(expression, () => void size++);
  return size;
}

function lengthOf(list: List): number {
  let length = 0;
  visitStatements(list, ({ kind }) => void (length += Number(kind !== "nothing")));
  return length;
}

const hasComment = (statement: TsStmt): boolean => notesIn(statement).some((note) => note !== "");

/** The only statement of a list, if no comment would be lost with it. */
const alone = (list: List | undefined): TsStmt | undefined =>
  list && code(list).length === 1 && !list.some(hasComment) ? code(list)[0] : undefined;

function assignmentIn(list: List | undefined): { target: TsExpr; value: TsExpr } | undefined {
  const only = alone(list);
  const stored = only?.kind === "expression" ? only.expression : undefined;
  if (stored?.kind !== "binary" || stored.operator !== "=" || stored.left.kind === "array") return undefined;
  return { target: stored.left, value: stored.right };
}

const isElseIf = ({ whenFalse }: If): boolean =>
  code(whenFalse ?? []).length === 1 && code(whenFalse!)[0]!.kind === "if";

/** The tests of the `if`s that follow an `else`. */
export function chainedTests(body: List): Set<TsExpr> {
  const chained = new Set<TsExpr>();
  visitStatements(body, (outer) => {
    const inner = outer.kind === "if" && isElseIf(outer) ? code(outer.whenFalse!)[0] : undefined;
    if (inner?.kind === "if") chained.add(inner.test);
  });
  return chained;
}

class Branches {
  readonly #facts: OutputFacts;
  readonly #fn: Fn;
  readonly #chained: ReadonlySet<TsExpr>;
  readonly #isVoid: boolean;

  constructor(fn: Fn, facts: OutputFacts) {
    this.#facts = facts;
    this.#fn = fn;
    this.#chained = chainedTests(fn.body);
    this.#isVoid = alike(fn.async && fn.result.kind === "named" ? fn.result.args?.[0] : fn.result, ts.keyword("void"));
  }

  /** `test ? true : false` and its opposite, as a test. */
  #truth(test: TsExpr, whenTrue: TsExpr | undefined, whenFalse: TsExpr | undefined): TsExpr | undefined {
    const isSame = isLiteral(whenTrue, "true") && isLiteral(whenFalse, "false");
    const isOpposite = isLiteral(whenTrue, "false") && isLiteral(whenFalse, "true");
    const truth = isSame ? test : isOpposite ? oppositeOf(test, this.#fn) : undefined;
    return truth && isBoolean(truth) ? truth : undefined;
  }

  /** `if (c) x = a; else x = b;` */
  #choice(statement: If): List | undefined {
    const { test } = statement;
    const [first, second] = [assignmentIn(statement.whenTrue), assignmentIn(statement.whenFalse)];
    if (!first || !second || this.#chained.has(test) || !alike(first.target, second.target)) return undefined;
    const { target } = first;
    if (target.kind !== "name" && !(this.#facts.isPure(target) && this.#facts.isPure(test))) return undefined;
    const isInvolved = (part: TsExpr): boolean =>
      part.kind === "conditional" ||
      (part.kind === "prefix" && part.operator === "await") ||
      (part.kind === "binary" && (part.operator === "=" || part.operator === ","));
    const parts = [test, first.value, second.value];
    if (sizeOf(...parts) > LONGEST_EXPRESSION || parts.some((part) => someExpression(part, isInvolved)))
      return undefined;
    const value = this.#truth(test, first.value, second.value) ?? ts.conditional(test, first.value, second.value);
    return inPlaceOf(statement, [ts.run(ts.binary(target, "=", value))]);
  }

  /** `if (a) { if (b) … }` */
  #joined(outer: If): List | undefined {
    const inner = outer.whenFalse ? undefined : alone(outer.whenTrue);
    if (inner?.kind !== "if" || inner.whenFalse || sizeOf(outer.test, inner.test) > LONGEST_EXPRESSION)
      return undefined;
    // The second test would be hidden, if it is what does the work.
    if (!this.#facts.isPure(inner.test)) return undefined;
    return [{ ...outer, test: ts.binary(outer.test, "&&", inner.test), whenTrue: inner.whenTrue }];
  }

  /** An `else` that leaves goes first, and the other branch out of the `if`. */
  #guard(statement: If): List | undefined {
    const { test, whenTrue, whenFalse } = statement;
    if (!whenFalse || completes(whenFalse) || isElseIf(statement) || this.#chained.has(test)) return undefined;
    const opposite =
      !declares(whenTrue) && lengthOf(whenTrue) >= lengthOf(whenFalse) ? oppositeOf(test, this.#fn) : undefined;
    return opposite && [{ ...statement, test: opposite, whenTrue: whenFalse, whenFalse: undefined }, ...whenTrue];
  }

  /** A comment between `else` and `if` moves into the branch, so that the two join. */
  #chain(statement: If): List | undefined {
    const { whenFalse = [] } = statement;
    const [inner] = code(whenFalse);
    if (!isElseIf(statement) || inner?.kind !== "if" || whenFalse.at(-1) !== inner) return undefined;
    const comments = whenFalse.flatMap(notesIn).filter((note) => note !== "");
    const chained = { ...inner, notes: undefined, whenTrue: [...standing(comments), ...inner.whenTrue] };
    return [{ ...statement, whenFalse: [chained] }];
  }

  #if(statement: If): List {
    const { test, whenTrue, whenFalse = [] } = statement;
    if (lengthOf([...whenTrue, ...whenFalse]) === 0 && this.#facts.isPure(test)) return commentsOf([statement]);
    return (
      this.#choice(statement) ??
      this.#joined(statement) ??
      this.#guard(statement) ??
      this.#chain(statement) ?? [statement]
    );
  }

  /** `if (c) return true; return false;`, unless it is the last of several such tests. */
  #answer(list: List): List {
    const [before, test, last] = [list.at(-3), list.at(-2), list.at(-1)];
    if (test?.kind !== "if" || test.whenFalse || last?.kind !== "return" || hasComment(last)) return list;
    const early = alone(test.whenTrue);
    const value = early?.kind === "return" ? this.#truth(test.test, early.value, last.value) : undefined;
    if (!value || (before?.kind === "if" && !completes(before.whenTrue))) return list;
    return [...list.slice(0, -2), ...inPlaceOf(test, [{ kind: "return", value }])];
  }

  /** `if (c) { much; return a; } return b;` */
  #shortFirst(list: List): List {
    const at = list.findLastIndex(({ kind }) => kind === "if");
    const [statement, rest] = [list[at], list.slice(at + 1)];
    if (statement?.kind !== "if" || statement.whenFalse || completes(statement.whenTrue) || completes(rest))
      return list;
    const [inside, after] = [lengthOf(statement.whenTrue), lengthOf(rest)];
    const test =
      after <= 2 && inside >= after + LONG_BRANCH && !declares(statement.whenTrue)
        ? oppositeOf(statement.test, this.#fn)
        : undefined;
    return test ? [...list.slice(0, at), { ...statement, test, whenTrue: rest }, ...statement.whenTrue] : list;
  }

  list(given: List): List {
    const list = given.flatMap((statement) => (statement.kind === "if" ? this.#if(statement) : [statement]));
    return this.#shortFirst(this.#answer(list));
  }

  /** Where a function ends with an `if`, and perhaps a plain `return`, its short branch returns at once. */
  ending(body: List): List {
    const last = body.at(-1);
    const isPlain = last?.kind === "return" && last.value && this.#facts.isConstant(last.value) && !hasComment(last);
    const exit: TsStmt = isPlain ? { ...last, notes: undefined } : { kind: "return", value: undefined };
    const at = body.length - (isPlain ? 2 : 1);
    const statement = body[at];
    if (statement?.kind !== "if" || isElseIf(statement) || !(isPlain || this.#isVoid)) return body;
    const { test, whenTrue, whenFalse = [] } = statement;
    const isInverted = lengthOf(whenTrue) > lengthOf(whenFalse);
    const [short, long] = isInverted ? [whenFalse, whenTrue] : [whenTrue, whenFalse];
    const guard = isInverted ? oppositeOf(test, this.#fn) : test;
    if (!guard || lengthOf(long) < 2 * lengthOf(short) + LONG_BRANCH || declares(long)) return body;
    if (!completes(short) || !completes(long)) return body;
    const ends = short.some((part) => part.kind === "expression" && traitsOf(part.expression).stops);
    return [
      ...body.slice(0, at),
      { ...statement, test: guard, whenTrue: ends ? short : [...short, exit], whenFalse: undefined },
      ...this.ending([...long, ...body.slice(at + 1)]),
    ];
  }
}

/** Flattens `if`s: a choice of values, two tests in one, and the branch that leaves first. */
export function flattenBranches(fn: Fn, facts: OutputFacts): List {
  const branches = new Branches(fn, facts);
  return branches.ending(rewriteLists(fn.body, (list) => branches.list(list)));
}
