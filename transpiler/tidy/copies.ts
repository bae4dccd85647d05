import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { standing } from "./comments.ts";
import { isImported, type OutputFacts, traitsOf } from "./facts.ts";
import {
  type Fn,
  type List,
  listsOf,
  rewrite,
  someExpression,
  visitExpression,
  visitExpressions,
  visitStatements,
} from "./tree-walk.ts";
import { assignedIn, declarationsIn, isName, mentionsIn, unpacking } from "./uses.ts";

type Template = Extract<TsExpr, { kind: "template" }>;

const isStatement = (part: TsExpr): part is Template =>
  part.kind === "template" && part.tag !== undefined && !part.isMessage;

function without(list: List, originals: ReadonlyMap<Binding, TsExpr>): List {
  if (originals.size === 0) return list;
  const replace = (part: TsExpr): TsExpr | undefined =>
    part.kind === "name" ? originals.get(part.binding) : undefined;
  const remaining = (statement: TsStmt): List =>
    statement.kind === "variable" && originals.has(statement.binding) ? standing(statement.notes?.before) : [statement];
  return rewrite(list, { replace, list: (inner) => inner.flatMap(remaining) });
}

/** SQL could name only the variables of a DECLARE SECTION, so constants were copied there. */
export function dropConstantCopies({ async, body }: Fn, facts: OutputFacts): List {
  if (!async) return body;
  const inSql = new Set<Binding>();
  visitExpressions(body, (part) => {
    if (isStatement(part)) visitExpression(part, (inner) => void (inner.kind === "name" && inSql.add(inner.binding)));
  });
  const originals = new Map<Binding, TsExpr>();
  for (const { keyword, binding, type, init, notes } of declarationsIn(body)) {
    if (keyword !== "const" || type || notes?.after || init?.kind !== "name" || !inSql.has(binding)) continue;
    if (!isImported(init) && facts.isConstant(init)) originals.set(binding, ts.name(init.binding));
  }
  return without(body, originals);
}

/**
 * Drops the copies of parameters, which were host variables or casts from `void *`. Outside SQL the copy has the better
 * name, so a parameter that has no other use takes that.
 */
export function dropParameterCopies(fn: Fn): Fn {
  const copies = declarationsIn(fn.body).filter(({ keyword, type, init, notes }) => {
    const isOfParameter = fn.parameters.some(({ binding }) => isName(init, binding));
    return keyword === "const" && !type && !notes?.after && isOfParameter;
  });
  if (copies.length === 0) return fn;
  const [assigned, mentions] = [new Set(assignedIn(fn.body)), mentionsIn(fn.body)];
  const originals = new Map<Binding, TsExpr>();
  const parameters = fn.parameters.map((parameter) => {
    const own = assigned.has(parameter.binding) ? [] : copies.filter(({ init }) => isName(init, parameter.binding));
    const isRenamed = !fn.async && own[0] && fn.body.includes(own[0]) && mentions.get(parameter.binding) === 1;
    const binding = isRenamed ? own[0]!.binding : parameter.binding;
    for (const copy of own) originals.set(copy.binding, ts.name(binding));
    return { ...parameter, binding };
  });
  return { ...fn, parameters, body: without(fn.body, originals) };
}

const isPath = (value: TsExpr): boolean =>
  value.kind === "member" ? isPath(value.object) : value.kind === "name" && value.binding.traits?.isNull !== true;

/** A member or a global that is copied just before a statement, and for it alone, stands in the statement. */
export function inlineHostCopies({ async, body }: Fn, facts: OutputFacts): List {
  if (!async) return body;
  const mentions = mentionsIn(body);
  const changesNothing = (code: TsExpr): boolean =>
    !someExpression(code, (part) => !facts.onlyComputes(part) && !traitsOf(part).text && !traitsOf(part).loan);
  const originals = new Map<Binding, TsExpr>();
  const noteCopies = (statement: TsStmt, at: number, list: List): void => {
    const run = statement.kind === "expression" ? statement.expression : undefined;
    const awaited = run && (unpacking(run)?.value ?? run);
    const sql = awaited?.kind === "prefix" ? awaited.operand : undefined;
    if (!sql || !isStatement(sql) || !sql.values.every(changesNothing) || assignedIn([ts.run(sql)]).length > 0) return;
    if (someExpression(sql.tag!, (part) => facts.functionOf(part) !== undefined)) return;
    for (const copy of list.slice(0, at).toReversed()) {
      if (copy.kind === "nothing") continue;
      if (copy.kind !== "variable" || (copy.init && !changesNothing(copy.init))) return;
      const { keyword, binding, init, notes } = copy;
      const isOnlyHere = sql.values.filter((value) => isName(value, binding)).length === mentions.get(binding);
      if (keyword === "const" && init && isPath(init) && isOnlyHere && !notes?.after) originals.set(binding, init);
    }
  };
  body.forEach(noteCopies);
  visitStatements(body, (outer) => listsOf(outer).forEach((list) => list.forEach(noteCopies)));
  return without(body, originals);
}
