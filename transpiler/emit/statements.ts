import { syntaxError } from "../../rules/c/syntax-error.ts";
import { unsupportedConstruct } from "../../rules/c/unsupported-construct.ts";
import type { Expr, Stmt } from "../ir/tree.ts";
import { operandsOf, visitExpression } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import { asSourceError, SourceError } from "../source/source-error.ts";
import { lowerStep } from "./assignments.ts";
import { lowerFor, lowerTest } from "./conditions.ts";
import type { Context } from "./context.ts";
import { convert, finished, zeroOf } from "./conversions.ts";
import { lowerRows, lowerSql } from "./embedded.ts";
import { lowerEffects } from "./expressions.ts";
import { lowerEach, lowerLoop } from "./loops.ts";
import { commentLines, notesOf, onlyNotes, withNotes } from "./notes.ts";
import { withReturned } from "./returned-values.ts";
import { allocation } from "./runtime.ts";
import { asStatements, withValue } from "./sequences.ts";
import { lowerList } from "./statement-lists.ts";
import { lowerMemberWrite, lowerTextWrite } from "./strings.ts";
import { lowerSwitch } from "./switches.ts";
import { descriptorOf, heldType } from "./types.ts";
import { untranslated, withLostCalls } from "./untranslated.ts";
import { declareLocal, declareStatic, hoist } from "./variables.ts";

export function lowerStatement(cx: Context, statement: Stmt): TsStmt[] {
  const { place, trivia } = statement;
  const lostBefore = cx.lostCalls.length;
  let lowered: TsStmt[];
  try {
    lowered = lowerKind(cx, statement);
  } catch (thrown) {
    const error = asSourceError(thrown, place);
    cx.report(error.rule, error.place, error.message);
    const source = place.file.text.split("\n", place.line).at(-1)!.trim();
    lowered = [
      ...(statement.kind === "declare" ? hoist(cx, statement.variable) : []),
      ...untranslated(cx, { reason: error.message, source }),
    ];
  }
  // A compound statement's trailing comment stood after its head, and is now inside it.
  const isInRow = statement.kind === "declare" && cx.analysis.targetRows.of(statement.variable) !== undefined;
  const notes = notesOf(
    isInRow || "test" in statement || statement.kind === "each" || statement.kind === "switch"
      ? { ...trivia, trailing: undefined }
      : trivia,
  );
  const moved = statement.kind === "declare" && statement.variable.storage === "static local" && !isInRow;
  const placed = lowered.map((part) => (part.place ? part : { ...part, place }));
  return withLostCalls(withNotes(placed, moved ? undefined : notes), cx.lostCalls.splice(lostBefore));
}

/** The body of a compound statement, without a block of its own. */
export function lowerBody(cx: Context, body: Stmt, head?: Stmt): TsStmt[] {
  const opening = onlyNotes(head?.trivia.trailing ? [head.trivia.trailing.text] : []);
  if (body.kind !== "block") return [...opening, ...lowerStatement(cx, body)];
  const [before, after] = [commentLines(body.trivia.comments), commentLines(body.closingComments)];
  return [...opening, ...onlyNotes(before), ...lowerList(cx, body.body), ...onlyNotes(after)];
}

export const asBlock = (body: TsStmt[]): TsStmt[] =>
  body.some(({ kind }) => kind === "variable") ? [{ kind: "block", body }] : body;

function lowerKind(cx: Context, statement: Stmt): TsStmt[] {
  switch (statement.kind) {
    case "expression":
      return lowerExpressionStatement(cx, statement.expression);
    case "declare": {
      const { variable, trivia, place } = statement;
      if (variable.storage === "local") return declareLocal(cx, variable);
      const { output } = cx.shared;
      cx.shared.once(variable, variable.name, undefined, cx.function!.name);
      const declared = declareStatic(cx, variable).map((part) => ({ ...part, place }));
      const line = cx.function!.place.file === cx.unit!.source.file ? cx.function!.place.line - 0.5 : 0;
      if (declared.length > 0) output.declare(output.ofUnit(cx.unit!), line, withNotes(declared, notesOf(trivia)));
      return [];
    }
    case "block":
      return asBlock(lowerBody(cx, { ...statement, trivia: {} }));
    case "if": {
      const test = lowerTest(cx, statement.test);
      const whenTrue = lowerBody(cx, statement.whenTrue, statement);
      const whenFalse = statement.whenFalse && lowerBody(cx, statement.whenFalse);
      return withValue(cx, test, (last) => ({
        kind: "if",
        test: last,
        whenTrue,
        whenFalse: whenFalse?.length ? whenFalse : undefined,
      }));
    }
    case "while":
    case "do":
    case "for":
      return lowerLoop(cx, statement);
    case "each":
      return [lowerEach(cx, statement)];
    case "rows":
      return lowerRows(cx, statement);
    case "switch":
      return lowerSwitch(cx, statement);
    case "try": {
      const body = lowerBody(cx, statement.body);
      return [{ kind: "try", body, caught: ts.local("error"), handler: lowerBody(cx, statement.handler) }];
    }
    case "goto":
    case "break":
    case "continue":
      return cx.jumps!.lower(statement);
    case "return":
      if (cx.jumps!.isEnclosed)
        throw new SourceError(unsupportedConstruct, statement.place, "a return leaves a statement expression");
      return lowerReturn(cx, statement.value);
    case "sql":
      return lowerSql(cx, statement);
    case "untranslated":
      return untranslated(cx, statement);
    case "case":
      throw new SourceError(syntaxError, statement.place, "this case is outside any switch");
    case "label":
    case "empty":
      return [];
  }
}

/** The step in `*p++ = c` or `*++p = c` reads best, and runs fastest, as a statement of its own. */
function postponableSteps(cx: Context, expression: Expr): Expr[] {
  const uses = new Map<unknown, number>();
  visitExpression(expression, {
    expression: (part) =>
      void (part.kind === "variable" && uses.set(part.variable, (uses.get(part.variable) ?? 0) + 1)),
  });
  const stored = expression.kind === "assign" && !expression.operator ? expression.target : undefined;
  const advanced = stored?.kind === "deref" ? stored.operand : undefined;
  const search = (part: Expr): Expr[] => {
    if (part.kind === "logical" || part.kind === "conditional" || part.kind === "comma" || part.kind === "macro call")
      return [];
    if (part.kind !== "step" || (part.prefix && part !== advanced) || part.target.kind !== "variable")
      return operandsOf(part).flatMap(search);
    const { variable } = part.target;
    return part.type.kind === "pointer" && cx.analysis.storage.isPrivate(variable) && uses.get(variable) === 1
      ? [part]
      : [];
  };
  return expression.kind === "step" ? [] : search(expression);
}

function lowerExpressionStatement(cx: Context, expression: Expr): TsStmt[] {
  if (expression.kind === "statements") return lowerStatement(cx, expression.body);
  if (expression.kind === "cast") return lowerExpressionStatement(cx, expression.operand);
  if (expression.kind === "comma")
    return [expression.left, expression.right].flatMap((part) => lowerExpressionStatement(cx, part));
  if (cx.analysis.fixedTexts?.isNeedless(expression)) return [];
  const write = cx.analysis.lifting.writeAt(expression);
  if (write) return asStatements(cx, lowerTextWrite(cx, write));
  const stored = cx.analysis.lifting.textMembers?.writeAt(expression);
  if (stored) return asStatements(cx, [lowerMemberWrite(cx, stored)]);
  const steps = postponableSteps(cx, expression);
  for (const step of steps) cx.postponed.add(step);
  const effects = lowerEffects(cx, expression);
  for (const step of steps) cx.postponed.delete(step);
  const lowered = (prefix: boolean): TsExpr[] =>
    steps.flatMap((step) => (step.kind === "step" && step.prefix === prefix ? [lowerStep(cx, step, false).ts] : []));
  return asStatements(cx, [...lowered(true), ...effects, ...lowered(false)]);
}

export function lowerReturn(cx: Context, given: Expr | undefined): TsStmt[] {
  const fn = cx.function!;
  const type = heldType(cx, fn);
  if (type.kind === "void")
    return [
      ...(given ? lowerExpressionStatement(cx, given) : []),
      { kind: "return", value: withReturned(cx, undefined) },
    ];
  if (!given && cx.analysis.stringPointers.has(fn)) return [{ kind: "return", value: withReturned(cx, ts.string("")) }];
  const value = given ? convert(cx, lowerFor(cx, given, type), type) : zeroOf(cx, type);
  const isOwnCopy =
    !given ||
    given.kind === "call" ||
    (given.kind === "variable" && ["local", "parameter"].includes(given.variable.storage));
  const copy =
    type.kind === "record" && !isOwnCopy ? allocation(descriptorOf(cx, type), "create", value.ts) : undefined;
  const result = copy ?? (cx.analysis.texts.has(fn) ? value : finished(cx, value)).ts;
  return withValue(cx, result, (last) => ({ kind: "return", value: withReturned(cx, last) }));
}
