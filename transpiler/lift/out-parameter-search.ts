import type { Binding, TsExpr, TsModule, TsStmt, TsType } from "../print/tree.ts";
import { directlyCalled } from "./direct-calls.ts";
import { runtimeName } from "./facts.ts";
import { type Fn, headsOf, someStatement, visitExpression, visitStatements } from "./tree-walk.ts";
import { cellIn, declarationsIn, methodCall, plainAssignment, targetOf } from "./uses.ts";

export interface OutParameters {
  readonly functions: ReadonlyMap<Binding, Fn>;
  /** The parameters, and the callers' cells that they point to, each with its scalar type. */
  readonly cells: ReadonlyMap<Binding, Binding>;
}

/** JavaScript's own `++` is C's for these. */
const STEPS_NATIVELY = ["int", "long", "double"];
const SCALARS = new Set([...STEPS_NATIVELY, "uint", "ulong", "short", "ushort", "float"]);

const isScalar = (type: Binding | string): type is Binding =>
  typeof type !== "string" && typeof type.home === "string" && SCALARS.has(type.name);

function pointee(type: TsType | undefined): Binding | undefined {
  const [target] = type?.kind === "named" && typeof type.of !== "string" && type.of.name === "Ptr" ? type.args! : [];
  return target?.kind === "named" && isScalar(target.of) ? target.of : undefined;
}

function cellType(init: TsExpr | undefined): Binding | undefined {
  const maker = init && methodCall(init, "cell")?.object;
  return maker?.kind === "name" && runtimeName(maker) && isScalar(maker.binding) ? maker.binding : undefined;
}

/** The call in `f(…);` or `x = f(…);`. */
export function callIn(statement: TsStmt): { call: Extract<TsExpr, { kind: "call" }>; callee: Binding } | undefined {
  if (statement.kind !== "expression") return undefined;
  const value = plainAssignment(statement.expression)?.value ?? statement.expression;
  const call = value.kind === "prefix" && value.operator === "await" ? value.operand : value;
  return call.kind === "call" && call.callee.kind === "name" ? { call, callee: call.callee.binding } : undefined;
}

/**
 * Finds the pointer parameters that are only followed, and that every call gives a local of the caller's which
 * nothing else points to. No other code can then see the variable while the call runs.
 */
export function findOutParameters(modules: readonly TsModule[]): OutParameters {
  const functions = directlyCalled(modules);
  const [parameters, locals] = [new Map<Binding, Binding>(), new Map<Binding, Binding>()];
  for (const { binding, type } of [...functions.values()].flatMap((fn) => fn.parameters)) {
    const scalar = pointee(type);
    if (scalar) parameters.set(binding, scalar);
  }
  const [refused, written] = [new Set<Binding>(), new Set<Binding>()];
  const pairs: [parameter: Binding, local: Binding][] = [];

  const scan = (expression: TsExpr, site: TsExpr | undefined): void =>
    visitExpression(expression, (part) => {
      const target = targetOf(part);
      const cell = target && cellIn(target);
      if (cell) written.add(cell);
      const scalar = cell && part.kind !== "binary" ? (parameters.get(cell) ?? locals.get(cell)) : undefined;
      if (scalar && !STEPS_NATIVELY.includes(scalar.name)) refused.add(cell!);
      if (cellIn(part)) return false;
      if (part.kind === "name") refused.add(part.binding);
      if (part.kind === "arrow")
        visitExpression(part, (inner) => void (inner.kind === "name" && refused.add(inner.binding)));
      const callee =
        part.kind === "call" && part.callee.kind === "name" ? functions.get(part.callee.binding) : undefined;
      if (!callee || part.kind !== "call") return true;
      part.args.forEach((arg, at) => {
        const parameter = callee.parameters[at]?.binding;
        const local = part === site && arg.kind === "name" && locals.has(arg.binding) ? arg.binding : undefined;
        const isAlone = part.args.filter((other) => other.kind === "name" && other.binding === local).length === 1;
        if (parameter && local && isAlone && parameters.get(parameter) === locals.get(local))
          return pairs.push([parameter, local]);
        if (parameter) refused.add(parameter);
        return scan(arg, undefined);
      });
      return false;
    });

  for (const top of parameters.size > 0 ? modules.flatMap(({ body }) => body) : []) {
    // After a longjmp, the caller would see what the function had stored so far.
    const body = top.kind === "function" && !someStatement(top.body, ({ kind }) => kind === "try") ? top.body : [];
    const inLists = new Set<TsStmt>();
    visitStatements(body, (statement) => inLists.add(statement));
    for (const declaration of declarationsIn(body)) {
      const scalar = cellType(declaration.init);
      if (scalar && inLists.has(declaration) && declaration.keyword === "const" && !declaration.type)
        locals.set(declaration.binding, scalar);
    }
    visitStatements([top], (statement) => headsOf(statement).forEach((head) => scan(head, callIn(statement)?.call)));
  }

  for (const parameter of parameters.keys()) if (!written.has(parameter)) refused.add(parameter);
  for (let size = -1; size !== refused.size;) {
    size = refused.size;
    for (const pair of pairs)
      if (pair.some((binding) => refused.has(binding))) for (const binding of pair) refused.add(binding);
  }
  const accepted = pairs.filter(([parameter]) => !refused.has(parameter));
  return {
    functions,
    cells: new Map(accepted.flatMap((pair) => pair.map((binding) => [binding, parameters.get(pair[0])!] as const))),
  };
}
