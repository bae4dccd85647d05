import type { Links } from "../analyse/link.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import type { Expr, Initializer, Variable } from "../ir/tree.ts";
import { isCharArray, isVarchar, sizeOf } from "../ir/type-facts.ts";
import type { TypeKeys } from "../ir/type-keys.ts";
import type { Field } from "../ir/types.ts";
import { initializerValues } from "../ir/walk.ts";

/** A `char` array or a varchar: a variable, one member of every struct of a kind, or every element of an array. */
export type TextSlot = Variable | Field;

/** The bytes that its text and NUL can take. A varchar's padding counts, as C code does write there. */
export function capacityOf(slot: TextSlot): number {
  const { type } = slot;
  if ("storage" in slot && slot.room !== undefined) return slot.room;
  if (type.kind === "record") return type.record.size - type.record.fields![1]!.bitOffset / 8;
  return type.kind === "array" ? (type.length ?? 0) : 0;
}

/** The variable of `v.arr` or `v.len`. */
export function varcharOf(part: Expr): Variable | undefined {
  return part.kind === "member" && part.object.kind === "variable" && isVarchar(part.object.type)
    ? part.object.variable
    : undefined;
}

const roomOf = (text: Expr): number | undefined => (text.kind === "variable" ? text.variable.room : undefined);

/** A `char` array, or a parameter that stands for one. */
export const isTextArray = (text: Expr): boolean => isCharArray(text.type) || roomOf(text) !== undefined;

export const sizeOfArray = (text: Expr): number => (text.type.kind === "array" ? text.type.length : roomOf(text)) ?? 0;

/** For `char names[100][21]`, the slot that stands for all its elements. */
export function elementsOf(array: Variable | Field): Field | undefined {
  const { name, type, trivia } = array;
  if (type.kind !== "array" || !isCharArray(type.element) || !sizeOf(type)) return undefined;
  return (array.elements ??= { name, type: type.element, anonymous: false, bits: undefined, trivia, bitOffset: 0 });
}

/** The same for the array that an expression names directly. */
export function elementsAt(array: Expr, links: Links, keys: TypeKeys): Field | undefined {
  if (array.type.kind !== "array" || array.type.element.kind !== "array") return undefined;
  if (array.kind === "variable") return elementsOf(links.resolve(array.variable));
  if (array.kind !== "member" || array.object.type.kind !== "record") return undefined;
  return elementsOf(keys.declaredField(array.object.type.record, array.field));
}

/** The slot that an expression names directly. */
export function slotOf(expression: Expr, links: Links, keys: TypeKeys): TextSlot | undefined {
  if (expression.kind === "variable" && isVarchar(expression.type)) return links.resolve(expression.variable);
  if (!isTextArray(expression)) return undefined;
  const varchar = varcharOf(expression);
  if (varchar) return links.resolve(varchar);
  if (expression.kind === "variable") return links.resolve(expression.variable);
  if (expression.kind === "index") return elementsAt(expression.base, links, keys);
  if (expression.kind !== "member" || expression.object.type.kind !== "record") return undefined;
  return keys.declaredField(expression.object.type.record, expression.field);
}

/** Whether each element of an array of texts starts as one. */
export function areTextInitializers(init: Initializer | undefined, elements: Field): boolean {
  const parts = init?.kind === "elements" ? [...init.elements.values()] : [];
  return (!init || init.kind === "elements") && parts.every((part) => isTextInitializer({ init: part }, elements));
}

/** Whether an array starts as zeros, or as a literal that leaves room for its NUL and has only zeros after it. */
export function isTextInitializer({ init }: Pick<Variable, "init">, slot: TextSlot): boolean {
  if (!init) return true;
  if (init.kind !== "value") return initializerValues(init).every((value) => integerOf(value) === 0n);
  if (isVarchar(slot.type)) return false;
  const [{ type }, text] = [init.value, literalText(init.value)];
  return type.kind === "array" && type.length! <= capacityOf(slot) && text !== undefined && !/\0[^\0]/.test(text);
}
