import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { type Facts, runtimeName } from "./facts.ts";
import { alike, cellIn, type Declaration, isName, names, plainAssignment } from "./uses.ts";

/** For `T.create()`, `T.cell()` and `T.array(n)`, which give zeros: the parts of the call. */
function zeroed({
  keyword,
  init,
}: Declaration): { maker: string; type: TsExpr; length: TsExpr | undefined } | undefined {
  if (keyword !== "const" || init?.kind !== "call" || init.indirect || init.callee.kind !== "member") return undefined;
  const { name: maker, object: type } = init.callee;
  return init.args.length === (maker === "array" ? 1 : 0) ? { maker, type, length: init.args[0] } : undefined;
}

/** Whether a statement only fills new storage with the zeros that it has already. */
export function clearsAgain(statement: TsStmt, declaration: Declaration, facts: Facts): boolean {
  const storage = zeroed(declaration);
  const call = statement.kind === "expression" ? statement.expression : undefined;
  if (!storage || call?.kind !== "call" || runtimeName(call.callee, "libc") !== "memset") return false;
  const [target, filler, size] = call.args as [TsExpr, TsExpr, TsExpr];
  const isWhole =
    (size.kind === "call" && runtimeName(size.callee) === "sizeof" && alike(size.args, [target])) ||
    alike(size, storage.length ?? ts.member(storage.type, "size"));
  const isNul = filler.kind === "call" && runtimeName(filler.callee) === "ch" && alike(filler.args, [ts.string("\0")]);
  return isName(target, declaration.binding) && isWhole && (isNul || facts.numberOf(filler) === 0);
}

/** For `cell.value = first;` on a new cell: the call that makes it with that value. */
export function filledCell(statement: TsStmt, declaration: Declaration): TsExpr | undefined {
  const [storage, { binding }] = [zeroed(declaration), declaration];
  const store = statement.kind === "expression" ? statement.expression : undefined;
  if (storage?.maker !== "cell" || store?.kind !== "binary" || store.operator !== "=") return undefined;
  const isFirst = cellIn(store.left) === binding && !names(store.right, binding);
  return isFirst ? ts.method(storage.type, "cell", store.right) : undefined;
}

/** Takes `x = value` out of a test that evaluates it before anything else. */
export function leadingAssignment(test: TsExpr, binding: Binding): { assignment: TsExpr; test: TsExpr } | undefined {
  const own = plainAssignment(test);
  if (own) return own.binding === binding ? { assignment: test, test: ts.name(binding) } : undefined;
  if (test.kind === "prefix" && test.operator === "!") {
    const inner = leadingAssignment(test.operand, binding);
    return inner && { ...inner, test: { ...test, operand: inner.test } };
  }
  if (test.kind !== "binary" || !["===", "!==", "<", "<=", ">", ">=", "&&", "||"].includes(test.operator))
    return undefined;
  const inner = leadingAssignment(test.left, binding);
  return inner && { ...inner, test: { ...test, left: inner.test } };
}

/** For `line = next() ?? line` as the first use: the same, with the variable's first value in its place. */
export function withFirstValue(statement: TsStmt, binding: Binding, first: TsExpr | undefined): TsStmt | undefined {
  const assignment = statement.kind === "expression" ? plainAssignment(statement.expression) : undefined;
  const value = assignment?.binding === binding ? assignment.value : undefined;
  if (!first || value?.kind !== "binary" || value.operator !== "??" || !isName(value.right, binding)) return undefined;
  if (names(value.left, binding)) return undefined;
  return { ...statement, ...ts.run(ts.binary(ts.name(binding), "=", { ...value, right: first })) };
}
