import { BIGINT, BOOLEAN, NARROW, RECORD, type Type, UNKNOWN } from "../catalog/types.ts";
import type { Step } from "../syntax/plsql-tree.ts";
import type { Token } from "../syntax/scanner.ts";
import type { Call, Expr, ExprOf, Name } from "../syntax/tree.ts";
import { dotted, folded } from "../syntax/walk.ts";
import { type Binder, type Frame, outwards, type Scope } from "./binder.ts";
import type { Declared, Variable } from "./binding.ts";
import { bindExpression, bindNumber } from "./expression.ts";

const METHODS: ReadonlyMap<string, Type> = new Map([
  ["COUNT", NARROW],
  ["FIRST", NARROW],
  ["LAST", NARROW],
  ["NEXT", NARROW],
  ["PRIOR", NARROW],
  ["EXISTS", BOOLEAN],
  ["EXTEND", UNKNOWN],
  ["DELETE", UNKNOWN],
]);

interface Reached<Thing> {
  readonly found: Thing;
  readonly members: readonly Token[];
  readonly owner?: Step;
}

/** Finds a name in the nearest frame that declares it, or in the one whose label it begins with. */
export function lookUp<Thing>(
  innermost: Frame | undefined,
  { parts: [head, ...rest] }: Name,
  among: (frame: Frame) => ReadonlyMap<string, Thing>,
): Reached<Thing> | undefined {
  const [second, ...members] = rest;
  for (const frame of outwards(innermost)) {
    const own = among(frame).get(folded(head));
    if (own) return { found: own, members: rest };
    const isLabel = frame.owner?.labels.some((label) => folded(label) === folded(head));
    const found = isLabel && second && among(frame).get(folded(second));
    if (found) return { found, members, owner: frame.owner };
  }
  return undefined;
}

/** The type of a record's field. */
export function memberOf(declared: Declared, member: Token): Declared {
  const name = folded(member);
  if (declared.form === "record") {
    return declared.fields.find((field) => folded(field.name) === name)?.declared ?? { form: "plain", type: UNKNOWN };
  }
  const fields = declared.form === "row" || declared.form === "query-row" ? declared.fields : undefined;
  const type = fields?.columns.find((column) => column.name === name)?.type ?? UNKNOWN;
  return declared.form === "row"
    ? { form: "column", table: declared.table, column: member, type }
    : { form: "plain", type };
}

export function bindAssigned(binder: Binder, scope: Scope, value: Expr, type: Type, toHost = false): void {
  bindExpression(binder, scope, value, type.family);
  binder.conversions.set(value, { kind: "assign", type, toHost });
}

function bindCollection(binder: Binder, scope: Scope, expr: ExprOf<"name" | "call">, reached: Reached<Variable>): Type {
  const { found: variable, members } = reached;
  const [member, further] = members;
  const args = expr.kind === "call" ? expr.args : [];
  for (const arg of args) bindNumber(binder, scope, arg);
  if (member) {
    const type = further ? undefined : METHODS.get(member.key);
    binder.meanings.set(expr, { kind: "method", variable, method: member.key });
    return type ?? binder.refuse(expr, `the collection method ${dotted(expr.name).toUpperCase()}`);
  }
  if (args.length !== 1) binder.reject(expr, "an element of a collection takes one index");
  binder.meanings.set(expr, { kind: "element", variable });
  return variable.declared.form === "array" ? variable.declared.element.type : UNKNOWN;
}

function bindConstructor(binder: Binder, scope: Scope, call: Call): Type | undefined {
  const declared = lookUp(scope.frame, call.name, (frame) => frame.types)?.found;
  if (!declared) return undefined;
  if (declared.form !== "array") return binder.refuse(call, "a constructor of anything but a collection");
  for (const arg of call.args) bindAssigned(binder, scope, arg, declared.element.type);
  binder.meanings.set(call, { kind: "constructor", declared });
  return declared.type;
}

/** Binds a name or a call that stands for something which the block declares; undefined for any other. */
export function bindVariable(binder: Binder, scope: Scope, expr: ExprOf<"name" | "call">): Type | undefined {
  const reached = lookUp(scope.frame, expr.name, (frame) => frame.variables);
  if (!reached) return expr.kind === "call" ? bindConstructor(binder, scope, expr) : undefined;
  const { found: variable, members, owner } = reached;
  if (variable.declared.form === "array" && (members.length > 0 || expr.kind === "call")) {
    return bindCollection(binder, scope, expr, reached);
  }
  if (expr.kind === "call" && !variable.cursor) {
    const isOpaque = variable.declared.type.family === "unknown" && variable.declared.form === "plain";
    return isOpaque ? binder.refuse(expr, "an element or method of a type that the block does not declare") : undefined;
  }
  if (members.length > 0 && !variable.isFilled) variable.needsShape = true;
  binder.meanings.set(expr, { kind: "variable", variable, members, owner });
  return members.reduce(memberOf, variable.declared).type;
}

export function bindAttribute(binder: Binder, scope: Scope, expr: ExprOf<"attribute">): Type {
  const { owner, attribute } = expr;
  const type = attribute === "ROWCOUNT" ? BIGINT : /^((NOT)?FOUND|ISOPEN)$/.test(attribute) ? BOOLEAN : undefined;
  if (!type || !scope.frame) return binder.refuse(expr, `%${attribute} in this place`);
  if (owner.kind === "name" && dotted(owner.name) === "sql") {
    binder.asksImplicitCursor = true;
    return type;
  }
  bindExpression(binder, scope, owner);
  const variable = binder.variableOf(owner);
  if (variable) variable.isAsked = true;
  else if (attribute !== "ISOPEN") binder.refuse(expr, `%${attribute} of a cursor that the block does not declare`);
  return type;
}

/** Binds a place that is written to, and gives the types of the values that it takes: one, or a record's fields. */
export function bindTarget(binder: Binder, scope: Scope, target: Expr): { types: Type[]; complete: boolean } {
  const type = bindExpression(binder, scope, target);
  const kind = binder.meanings.get(target)?.kind;
  if (target.kind !== "host" && kind !== "variable" && kind !== "element") {
    binder.refuse(target, "an assignment to something that the block does not declare");
  }
  const variable = binder.variableOf(target);
  if (type.family !== RECORD.family) return { types: [type], complete: true };
  if (variable) variable.isFilled = true;
  const declared = variable?.declared;
  if (declared?.form === "record")
    return { types: declared.fields.map((field) => field.declared.type), complete: true };
  const fields = declared?.form === "row" ? declared.fields : undefined;
  return { types: fields?.columns.map((column) => column.type) ?? [], complete: fields?.complete ?? false };
}
