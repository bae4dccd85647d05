import * as scalars from "../../runtime/src/memory/scalars.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr } from "../print/tree.ts";
import { argumentsOf, type Facts, runtimeName } from "./facts.ts";
import { type List, visitExpression, visitExpressions } from "./tree-walk.ts";
import { alike, type Declaration, isLiteral, isName, methodCall, targetsOf } from "./uses.ts";

const POINTER_SIZE = 8;
const SCALAR_SIZES = new Map<string | undefined, number>(
  Object.entries(scalars).flatMap(([name, type]) => (type instanceof scalars.ScalarType ? [[name, type.size]] : [])),
);

/** `const binding = type.array(length)` */
export interface DeclaredArray {
  readonly binding: Binding;
  readonly type: TsExpr;
  readonly length: TsExpr;
  /** Its elements are structs or arrays, so each is always the same object. */
  readonly holdsObjects: boolean;
}

export function declaredArray({ keyword, binding, init }: Declaration, facts: Facts): DeclaredArray | undefined {
  const { object: type, args: [length] = [] } = (init && methodCall(init, "array")) ?? {};
  if (keyword !== "const" || !type || !length || !facts.isConstant(length)) return undefined;
  const maker = facts.valueOf(type) ?? type;
  const holdsObjects = ["struct", "union", "shape", "rowShape", "array", "varchar"].some((name) =>
    argumentsOf(maker, name),
  );
  return { binding, type, length, holdsObjects };
}

function sizeOf(type: TsExpr): number | undefined {
  return argumentsOf(type, "ptr") ? POINTER_SIZE : SCALAR_SIZES.get(runtimeName(type));
}

/** The value of a count that is made of constants and of the array's own size. */
function evaluate(count: TsExpr, array: DeclaredArray, facts: Facts): number {
  const of = (part: TsExpr): number => evaluate(part, array, facts);
  if (count.kind === "binary") {
    const [a, b] = [of(count.left), of(count.right)];
    return { "+": a + b, "-": a - b, "*": a * b, "/": a / b }[count.operator] ?? Number.NaN;
  }
  if (count.kind === "member") return (count.name === "size" && sizeOf(count.object)) || Number.NaN;
  const truncated = methodCall(count, "trunc");
  if (isLiteral(truncated?.object, "Math")) return Math.trunc(of(truncated!.args[0]!));
  if (isName(argumentsOf(count, "sizeof")?.[0], array.binding))
    return of(array.length) * (sizeOf(array.type) ?? Number.NaN);
  const value = facts.valueOf(count);
  return value ? of(value) : (facts.numberOf(count) ?? Number.NaN);
}

export function isLengthOf(count: TsExpr, array: DeclaredArray, facts: Facts): boolean {
  const { binding, type, length } = array;
  const size = ts.call(facts.runtime("", "sizeof"), ts.name(binding));
  const bySize = ts.method(ts.literal("Math"), "trunc", ts.binary(size, "/", ts.member(type, "size")));
  return (
    alike(count, length) || alike(count, bySize) || evaluate(count, array, facts) === evaluate(length, array, facts)
  );
}

/** The parts of `array[index]` or `array.get(index)`. */
export function elementRead(part: TsExpr): { array: TsExpr; index: TsExpr } | undefined {
  if (part.kind === "index") return { array: part.object, index: part.index };
  const got = methodCall(part, "get");
  return got && { array: got.object, index: got.args[0]! };
}

/** The arrays that code stores into by subscript, and those that it lets anything point to. */
export function arrayUsesIn(list: List): { written: Set<Binding>; shared: Set<Binding> } {
  const [written, shared] = [new Set<Binding>(), new Set<Binding>()];
  const note = (array: TsExpr | undefined): void => void (array?.kind === "name" && written.add(array.binding));
  const visit = (part: TsExpr): boolean => {
    for (const target of targetsOf(part)) note(elementRead(target)?.array);
    const [read, store] = [elementRead(part), methodCall(part, "set")];
    note(store?.object);
    if (part.kind === "name") shared.add(part.binding);
    if ((read?.array ?? store?.object ?? argumentsOf(part, "sizeof")?.[0])?.kind !== "name") return true;
    for (const operand of read ? [read.index] : (store?.args ?? [])) visitExpression(operand, visit);
    return false;
  };
  visitExpressions(list, visit);
  return { written, shared };
}
