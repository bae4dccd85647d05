import type { Lowering } from "../emit/context.ts";
import { CONTENTS } from "../ir/cpp.ts";
import { functionsOf } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsModule, TsStmt, TsType } from "../print/tree.ts";
import { type List, rewrite, visitExpressions } from "../tidy/tree-walk.ts";
import { calleeOf, isInternal, uncounted } from "./idioms.ts";
import type { TopLevel } from "./top-level.ts";

// The IR knows an array's element as a member of the iterator that leads to it, and each operation as a function.

const ARRAY = ts.literal("Array");
const STARTS = new Set<string | undefined>(["each$", "eachEntry$", "eachOfArray$"]);

const argsOf = (part: TsExpr, name: string): readonly TsExpr[] | undefined =>
  part.kind === "call" && calleeOf(part)?.name === name ? part.args : undefined;

/** `shape(() => []).create()` is what the function gives. */
function emptyContainerIn(part: TsExpr): TsExpr | undefined {
  if (part.kind !== "call" || part.args.length > 0 || part.callee.kind !== "member" || part.callee.name !== "create")
    return undefined;
  const { object } = part.callee;
  const [blank] = object.kind === "call" ? object.args : [];
  const [type] = (object.kind === "call" && object.typeArgs) || [];
  if (!type || blank?.kind !== "arrow" || !("kind" in blank.body)) return undefined;
  if (type.kind !== "list") return blank.body;
  return ts.prefix("new", { kind: "call", callee: ARRAY, typeArgs: [type.element], args: [] });
}

/** `new Array<T>()` as `[]` and its type, for a declaration. */
export function asEmptyList(value: TsExpr | undefined): { type: TsType; init: TsExpr } | undefined {
  const call = value?.kind === "prefix" && value.operand.kind === "call" ? value.operand : undefined;
  const [element] = (call?.callee === ARRAY && call.typeArgs) || [];
  return element && { type: { kind: "list", element }, init: ts.array([]) };
}

/** Sees an expression after its parts. */
function asContainerIdiom(part: TsExpr): TsExpr {
  if (part.kind === "binary" && part.operator === "-" && part.left.kind === "member" && part.left.name === "index")
    return part.right.kind === "literal" && part.right.text === "0" ? part.left : part;
  if (part.kind === "member") {
    const [array, index] = argsOf(part.object, "cursorAt") ?? [];
    const [whole] = argsOf(part.object, "beginOf") ?? argsOf(part.object, "endOf") ?? [];
    const isStart = argsOf(part.object, "beginOf") !== undefined;
    if (array && index && part.name === "value") return ts.index(array, index);
    if (whole && isStart && part.name === "value") return ts.index(whole, ts.literal(0));
    if (whole && part.name === "index") return isStart ? ts.literal(0) : ts.member(whole, "length");
    return part.name === CONTENTS ? part.object : part;
  }
  if (part.kind === "arrow" && "kind" in part.body) return { ...part, body: asEmptyList(part.body)?.init ?? part.body };
  const [first, second] = part.kind === "call" ? part.args : [];
  if (!first) return emptyContainerIn(part) ?? part;
  switch (calleeOf(part)?.name) {
    case "create": {
      const shape = first.kind === "member" && first.object.kind === "call" ? first.object : undefined;
      return (shape && emptyContainerIn(ts.method(shape, "create"))) ?? part;
    }
    case "ordered$":
      return first;
    case "withItems$":
      return second ?? part;
    case ".size$":
      return ts.member(first, "size");
    case "clear$":
      return ts.binary(ts.member(first, "length"), "=", ts.literal(0));
    case "copyKeys$":
      return ts.method(first, "copy", ts.literal("undefined"), second!);
    default:
      return part;
  }
}

/** The body with the element in place of `at.value`, if it has no other use for the iterator. */
function withElement(body: List, at: Binding): List | undefined {
  const isAt = (part: TsExpr): boolean =>
    part.kind === "postfix" && part.operator === "!" ? isAt(part.operand) : part.kind === "name" && part.binding === at;
  const isElement = (part: TsExpr): boolean => part.kind === "member" && part.name === "value" && isAt(part.object);
  let isNeeded = false;
  visitExpressions(body, (part) => {
    isNeeded ||= isAt(part);
    return isElement(part) ? false : undefined;
  });
  return isNeeded ? undefined : rewrite(body, { replace: (part) => (isElement(part) ? ts.name(at) : undefined) });
}

/** The runtime's generic classes say their types. */
function isInferred({ type, init }: TsStmt & { kind: "variable" }): boolean {
  const isGeneric = type?.kind === "named" && typeof type.of !== "string" && isInternal(type.of) && !!type.args?.length;
  return isGeneric && (init?.kind === "call" || (init?.kind === "prefix" && init.operator === "new"));
}

function asContainerStatement(statement: TsStmt): TsStmt {
  if (statement.kind === "labelled") return { ...statement, body: asContainerStatement(statement.body) };
  if (statement.kind === "variable" && statement.keyword === "const" && isInferred(statement))
    return { ...statement, type: undefined };
  if (statement.kind === "variable") return { ...statement, ...asEmptyList(statement.init) };
  const start = statement.kind === "for" && statement.init?.kind === "variable" ? statement.init : undefined;
  const name = start?.init && calleeOf(start.init)?.name;
  if (statement.kind !== "for" || start?.init?.kind !== "call" || !STARTS.has(name)) return statement;
  const body = name === "eachEntry$" ? statement.body : withElement(statement.body, start.binding);
  const { notes, place } = statement;
  if (!body) return statement;
  if (body.every((part) => part.kind === "nothing" && !part.notes)) return { kind: "nothing", notes };
  let isUsed = false;
  visitExpressions(body, (part) => void (isUsed ||= part.kind === "name" && part.binding === start.binding));
  const item = isUsed ? start.binding : ts.local(`_${start.binding.name}`);
  return { kind: "each", async: false, item, subject: start.init.args[0]!, body, notes, place };
}

/** Writes what the containers pass has left to this stage, in the modules that are given. */
export function writeContainers(shared: Lowering, top: TopLevel, isOfCpp: (module: TsModule) => boolean): void {
  const lambdas = new Map<Binding, TsExpr>();
  for (const fn of shared.analysis.units.flatMap(functionsOf)) {
    const statement = fn.isLambda ? top.valueOf(shared.bindingOf(fn)) : undefined;
    if (statement?.kind !== "function") continue;
    const [only, next] = statement.body;
    const body = only?.kind === "return" && only.value && !next ? uncounted(only.value) : statement.body;
    const parameters = statement.parameters.map(({ binding }) => ({ binding }));
    lambdas.set(statement.binding, { kind: "arrow", parameters, body });
    top.remove(statement);
  }
  const replace = (part: TsExpr): TsExpr | undefined => {
    const lambda = part.kind === "name" ? lambdas.get(part.binding) : undefined;
    return lambda && (written([ts.run(lambda)])[0] as TsStmt & { kind: "expression" }).expression;
  };
  const written = (list: List): List =>
    rewrite(list, { replace, expression: asContainerIdiom, list: (own) => own.map(asContainerStatement) });
  const begun = (part: TsExpr): TsExpr => {
    const name = calleeOf(part)?.name;
    if (part.kind !== "call" || !STARTS.has(name)) return part;
    const beginOf = (): TsExpr => ts.name(shared.output.runtime("internal", "beginOf"));
    return name === "eachOfArray$" ? ts.call(beginOf(), ...part.args) : ts.method(part.args[0]!, "begin");
  };
  for (const statement of top.statements) {
    if (statement.kind === "nothing" || !isOfCpp(top.homeOf(statement))) continue;
    top.replace(statement, rewrite(written([statement]), { expression: begun })[0]!);
  }
}
