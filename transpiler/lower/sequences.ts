import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import { negate } from "./conditions.ts";
import type { Context } from "./context.ts";
import { partsOfSequence } from "./value.ts";

/** Expressions that run for their effect, as the statements that a person would write. */
export function asStatements(cx: Context, expressions: readonly TsExpr[]): TsStmt[] {
  return expressions.flatMap(partsOfSequence).flatMap((part): TsStmt[] => {
    if (part.kind === "literal" || part.kind === "name") return [];
    if (part.kind === "conditional") {
      const [whenTrue, whenFalse] = [asStatements(cx, [part.whenTrue]), asStatements(cx, [part.whenFalse])];
      if (whenTrue.length === 0)
        return [{ kind: "if", test: negate(part.test), whenTrue: whenFalse, whenFalse: undefined }];
      return [{ kind: "if", test: part.test, whenTrue, whenFalse: whenFalse.length > 0 ? whenFalse : undefined }];
    }
    const temporary =
      part.kind === "binary" && part.operator === "=" && part.left.kind === "name" ? part.left.binding : undefined;
    if (part.kind !== "binary" || !temporary || !cx.temporaries.delete(temporary)) return [ts.run(part)];
    return [ts.constant(temporary, part.right)];
  });
}

/** Splits off what a sequence does before its value. */
export function withValue(cx: Context, expression: TsExpr, use: (value: TsExpr) => TsStmt): TsStmt[] {
  const parts = partsOfSequence(expression);
  const value = parts.pop()!;
  return [...asStatements(cx, parts), use(value)];
}

/** Whether control can reach the end. In doubt it can. */
export function completes(statements: readonly TsStmt[]): boolean {
  const last = statements.findLast(({ kind }) => kind !== "nothing");
  switch (last?.kind) {
    case "return":
    case "break":
    case "continue":
      return false;
    case "block":
      return completes(last.body);
    case "if":
      return !last.whenFalse || completes(last.whenTrue) || completes(last.whenFalse);
    case "for":
    case "while":
      return (
        (last.test !== undefined && !(last.test.kind === "literal" && last.test.text === "true")) || hasBreak(last.body)
      );
    case "labelled":
      return last.body.kind !== "for" || completes([last.body]);
    case "switch":
      return !last.cases.some(({ test }) => !test) || completes(last.cases.at(-1)!.body) || hasBreak([last]);
    default:
      return true;
  }
}

function hasBreak(statements: readonly TsStmt[]): boolean {
  return statements.some((statement) => {
    if (statement.kind === "if") return hasBreak(statement.whenTrue) || hasBreak(statement.whenFalse ?? []);
    if (statement.kind === "switch") return statement.cases.some(({ body }) => hasBreak(body));
    if (statement.kind === "labelled") return hasBreak([statement.body]);
    return statement.kind === "break" || ("body" in statement && hasBreak(statement.body));
  });
}
