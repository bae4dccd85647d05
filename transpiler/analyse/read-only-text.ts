import { isNullConstant, literalText } from "../parse/constants.ts";
import type { Expr, ExprOf, Stmt, Unit } from "../parse/tree.ts";
import { isCharacter } from "../parse/type-facts.ts";
import type { CType } from "../parse/types.ts";
import { directCallee } from "./call-graph.ts";
import type { Flows, Holder } from "./flows.ts";
import type { Links } from "./link.ts";
import { visitUnit } from "./references.ts";
import type { Storage } from "./storage.ts";

export const typeHeldBy = (holder: Holder): CType => (holder.kind === "function" ? holder.type.result : holder.type);

const isCharPointer = (type: CType): boolean => type.kind === "pointer" && isCharacter(type.target);

/** A library parameter that takes a string as well as a pointer. */
export function takesText(parameter: CType): boolean {
  if (parameter.kind !== "pointer" || !parameter.target.isConst) return false;
  return parameter.target.kind === "void" || isCharacter(parameter.target);
}

/** The expressions whose value `expression` passes on unchanged. */
function origins(expression: Expr): Expr[] {
  if (expression.kind === "conditional") return [...origins(expression.whenTrue), ...origins(expression.whenFalse)];
  const isPlainCast = expression.kind === "cast" && isCharPointer(expression.type);
  return isPlainCast ? origins(expression.operand) : [expression];
}

/**
 * Finds the `char *` holders that are given literals and only hand them on to be read. They hold a
 * `CText`, so that a literal need not be turned into bytes. Any other use rules a holder out.
 */
export function findTextHolders(units: readonly Unit[], flows: Flows, links: Links, storage: Storage): Set<Holder> {
  const texts = new Set<Holder>();
  for (const holder of flows.sources.keys()) {
    const isBoxed = holder.kind === "variable" && storage.isBoxed(holder);
    if (isCharPointer(typeHeldBy(holder)) && !isBoxed && !flows.open.has(holder)) texts.add(holder);
  }

  const harmless = new Set<Expr>();
  const feeds = new Map<Holder, Holder[]>();
  const given = new Set<Holder>();
  for (const holder of texts) {
    const values = flows.sources.get(holder)!.flatMap(origins);
    for (const value of values) harmless.add(value);
    feeds.set(
      holder,
      values.flatMap((value) => flows.holderOf(value) ?? []),
    );
    if (values.some((value) => literalText(value) !== undefined)) given.add(holder);
  }
  const ruledOut = new Set<Holder>();
  const allow = (expression: Expr): void => origins(expression).forEach((origin) => harmless.add(origin));
  const statement = (use: Stmt): void => {
    if (use.kind === "if" || use.kind === "while") allow(use.test);
    if (use.kind !== "expression") return;
    allow(use.expression);
    if (use.expression.kind === "assign" && !use.expression.operator) harmless.add(use.expression.target);
  };
  const expression = (use: Expr): void => {
    const holder = flows.holderOf(use);
    if (holder && texts.has(holder) && !harmless.has(use)) ruledOut.add(holder);
    readOnlyOperands(use, links).forEach(allow);
  };
  for (const unit of units) visitUnit(unit, { expression, statement });

  for (const holder of ruledOut) {
    texts.delete(holder);
    for (const source of feeds.get(holder) ?? []) ruledOut.add(source);
  }
  // Only those that a literal reaches gain anything.
  for (let size = -1; size !== given.size;) {
    size = given.size;
    for (const holder of texts)
      if (feeds.get(holder)!.some((source) => given.has(source) && texts.has(source))) given.add(holder);
  }
  return new Set([...texts].filter((holder) => given.has(holder)));
}

function readOnlyOperands(use: Expr, links: Links): readonly Expr[] {
  switch (use.kind) {
    case "unary":
      return [use.operand];
    case "logical":
      return [use.left, use.right];
    case "conditional":
      return [use.test];
    case "compare":
      return isNullConstant(use.left) || isNullConstant(use.right) ? [use.left, use.right] : [];
    case "call":
      return readOnlyArguments(use, links);
    default:
      return [];
  }
}

function readOnlyArguments(call: ExprOf<"call">, links: Links): Expr[] {
  const callee = directCallee(call);
  if (!callee) return [];
  const { type, library } = links.resolve(callee);
  // These give back a pointer into their argument, or write through a variadic one.
  if (/^(str(r?chr|str|pbrk|to[a-z]+)|memchr|.*scanf)$/.test(callee.name)) return [];
  return call.args.filter((_, index) => {
    const parameter = type.parameters[index];
    return parameter ? library !== undefined && takesText(parameter) : type.variadic;
  });
}
