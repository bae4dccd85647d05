import { emptied } from "../ir/build.ts";
import { isNullConstant } from "../ir/constants.ts";
import { isAutomatic } from "../ir/places.ts";
import { setBody } from "../ir/rewrite.ts";
import type { CFunction, DefinedFunction, Expr, Stmt } from "../ir/tree.ts";
import { directCallee, functionsOf, hasEffects, initializerValues, someStatement, visitStatement } from "../ir/walk.ts";
import type { Analysis } from "../represent/forms.ts";

const NOTE = "// This only freed memory, which the garbage collector does.";

/** `node != NULL`, as at the head of a walk along a list. Another loop with no effects may be waiting for a signal. */
function testsLink(test: Expr | undefined): boolean {
  if (test?.kind === "compare") return test.operator === "!=" && isNullConstant(test.right) && testsLink(test.left);
  return test?.kind === "variable" && test.type.kind === "pointer" && isAutomatic(test.variable);
}

/** The functions that it calls, if it otherwise only follows pointers and frees plain objects. */
function calleesOfIdle(fn: DefinedFunction, { lifting, links, storage }: Analysis): Set<CFunction> | undefined {
  const callees = new Set<CFunction>();
  const isIdle = (effect: Expr | undefined): boolean => {
    if (effect?.kind === "assign") {
      const { target, value } = effect;
      const isOwn = target.kind === "variable" && storage.isPrivate(target.variable) && !target.variable.returned;
      return isOwn && !hasEffects(value);
    }
    if (effect?.kind !== "call") return !effect || !hasEffects(effect);
    const callee = directCallee(effect);
    if (callee && lifting.idiomAt(effect)?.kind !== "free") callees.add(links.resolve(callee));
    return callee !== undefined && !effect.args.some((arg) => hasEffects(arg) || arg.kind === "returned");
  };
  const doesSomething = (statement: Stmt): boolean => {
    switch (statement.kind) {
      case "block":
      case "empty":
        return false;
      case "return":
        return statement.value !== undefined;
      case "declare":
        return statement.variable.storage !== "local" || initializerValues(statement.variable.init).some(hasEffects);
      case "expression":
        return !isIdle(statement.expression);
      case "if":
        return hasEffects(statement.test);
      case "for":
        return !testsLink(statement.test) || !isIdle(statement.step);
      case "while":
        return !testsLink(statement.test);
      default:
        return true;
    }
  };
  const { body, parameters } = fn.definition;
  const givesNothing = fn.type.result.kind === "void" && !fn.member && !parameters.some(({ returned }) => returned);
  return givesNothing && !someStatement(body, doesSomething) ? callees : undefined;
}

/** Empties the functions that walk lists and trees of plain objects only to free them. */
export function emptyIdleFrees(analysis: Analysis): void {
  const idle = new Map<CFunction, Set<CFunction>>();
  const functions = analysis.units.flatMap(functionsOf).filter((fn) => {
    let frees = false;
    const expression = (use: Expr): void =>
      void (frees ||= use.kind === "call" && analysis.lifting.idiomAt(use)?.kind === "free");
    visitStatement(fn.definition.body, { expression });
    const callees = frees ? calleesOfIdle(fn, analysis) : undefined;
    return callees && idle.set(fn, callees);
  });
  for (let known = -1; known !== idle.size;) {
    known = idle.size;
    for (const [fn, callees] of idle) if ([...callees].some((callee) => !idle.has(callee))) idle.delete(fn);
  }
  for (const fn of functions.filter((one) => idle.has(one))) {
    const { body } = fn.definition;
    const comments = [{ text: NOTE, line: body.place.line, column: 1, blankLineBefore: false }];
    setBody(fn, { ...body, body: [emptied({ place: body.place, trivia: { comments } })], closingComments: undefined });
  }
}
