import type { Place } from "../../rules/place.ts";
import { newLocal, statementsAsValue, useOf, zeroAt } from "./build.ts";
import { constantOf } from "./constants.ts";
import type { Block, CFunction, Expr, ExprOf, Stmt, Variable } from "./tree.ts";
import { BOOL, INT, isTruth, pointerTo, VOID } from "./type-facts.ts";
import type { CType, FunctionType } from "./types.ts";
import { hasEffects } from "./walk.ts";

// Small pieces of IR, from which C++ is written as C.

export const castTo = (operand: Expr, type: CType): Expr => ({ kind: "cast", operand, type, place: operand.place });
export const nothingAt = (place: Place): Expr => castTo(zeroAt(place), VOID);

export function pointee(pointer: Expr): Expr {
  if (pointer.kind === "address") return pointer.operand;
  const type = pointer.type.kind === "pointer" ? pointer.type.target : VOID;
  return { kind: "deref", operand: pointer, type, place: pointer.place };
}

/** The address of an object. A value is given one of its own. */
export function addressOf(object: Expr): Expr {
  const { place } = object;
  const type = pointerTo(object.type);
  switch (object.kind) {
    case "deref":
      if (object.operand.type.kind === "pointer") return object.operand;
      return { kind: "address", operand: object, type, place };
    case "comma":
      return sequence([object.left, addressOf(object.right)]);
    case "assign":
    case "step":
      if (object.kind === "step" && !object.prefix) return addressOfCopy(object, object.type);
      return hasEffects(object.target) ? addressAfter(object) : sequence([object, addressOf(object.target)]);
    case "conditional":
      return { ...object, whenTrue: addressOf(object.whenTrue), whenFalse: addressOf(object.whenFalse), type };
    case "member":
      return object.field.bits === undefined
        ? { kind: "address", operand: object, type, place }
        : addressOfCopy(object, object.type);
    case "variable":
    case "index":
    case "function":
    case "string":
    case "compound literal":
      return { kind: "address", operand: object, type, place };
    default:
      return addressOfCopy(object, object.type);
  }
}

/** For a store whose target must be evaluated only once. */
function addressAfter(store: ExprOf<"assign" | "step">): Expr {
  const { place } = store;
  const address = addressOf(store.target);
  const variable = newLocal("target", address.type, place);
  const stored = run({ ...store, target: pointee(useOf(variable, place)) });
  return asExpression([declared(variable, address), stored], place, useOf(variable, place));
}

export const addressOfCopy = (value: Expr, type: CType): Expr =>
  addressOf({ kind: "compound literal", init: { kind: "value", value }, type, place: value.place });

/** The same object, in a form that C can assign to. */
export const asPlace = (object: Expr): Expr =>
  ["comma", "assign", "step", "conditional"].includes(object.kind) ? pointee(addressOf(object)) : object;

export function sequence(parts: readonly Expr[]): Expr {
  return parts.reduce((left, right) => ({ kind: "comma", left, right, type: right.type, place: left.place }));
}

export const assigned = (target: Expr, value: Expr): Expr => ({
  kind: "assign",
  operator: undefined,
  target,
  value,
  type: target.type,
  place: target.place,
});

export const negated = (operand: Expr): Expr => ({
  kind: "unary",
  operator: "!",
  operand,
  type: INT,
  place: operand.place,
});

export const functionAt = (fn: CFunction, place: Place): Expr => ({
  kind: "function",
  function: fn,
  type: fn.type,
  place,
});

export const called = (fn: CFunction, args: readonly Expr[], place: Place): Expr => ({
  kind: "call",
  callee: functionAt(fn, place),
  args,
  type: isTruth(fn.type.result) ? BOOL : fn.type.result,
  place,
});

export const signature = (result: CType, parameters: readonly CType[]): FunctionType => ({
  kind: "function",
  result,
  parameters,
  variadic: false,
  prototyped: true,
});

export function newFunction(name: string, type: FunctionType, place: Place, storage: CFunction["storage"]): CFunction {
  const absent = { definition: undefined, library: undefined, implicit: false };
  return { kind: "function", name, type, place, storage, attributes: new Set(), ...absent };
}

export const run = (expression: Expr): Stmt => ({
  kind: "expression",
  expression,
  place: expression.place,
  trivia: {},
});

export const blockOf = (body: readonly Stmt[], place: Place): Block => ({
  kind: "block",
  body,
  place,
  trivia: {},
});

export const when = (test: Expr, body: readonly Stmt[], otherwise?: Stmt): Stmt => ({
  kind: "if",
  test,
  whenTrue: blockOf(body, test.place),
  whenFalse: otherwise,
  place: test.place,
  trivia: {},
});

export function declared(variable: Variable, value?: Expr): Stmt {
  if (value) variable.init = { kind: "value", value };
  return { kind: "declare", variable, place: variable.place, trivia: {} };
}

/** Statements that stand where an expression must. With a `result`, that is their value. */
export function asExpression(body: readonly Stmt[], place: Place, result?: Expr): Expr {
  const all = result ? [...body, run(result)] : body;
  return statementsAsValue(blockOf(all, place), result?.type ?? VOID, place);
}

export const isFixed = (expr: Expr): boolean =>
  expr.kind === "string" || expr.kind === "function" || constantOf(expr) !== undefined;
