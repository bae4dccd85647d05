import type { Place } from "../../../rules/place.ts";
import { newLocal, useOf } from "../../ir/build.ts";
import { blockOf, called, newFunction, pointee, signature } from "../../ir/compose.ts";
import type { CFunction, DefinedFunction, Expr } from "../../ir/tree.ts";
import { decayed, pointerTo, SIZE } from "../../ir/type-facts.ts";
import type { CRecord, CType, Field } from "../../ir/types.ts";

// The runtime's containers and their iterators, as the IR sees them: pointers to plain structs, and library functions.

export const newField = (name: string, type: CType): Field => ({
  name,
  type,
  anonymous: false,
  bits: undefined,
  trivia: {},
  bitOffset: 0,
});

/** A pointer to an object of a generic class. `members` is given that type. */
export function nativeType(
  key: string,
  native: { name: string; args: readonly CType[] },
  place: Place,
  members: (self: CType) => Record<string, CType> = () => ({}),
): CType {
  const absent = { pack: undefined, varying: undefined, inferred: false, union: false, trivia: {} };
  const record: CRecord = {
    ...absent,
    tag: native.name,
    typedefName: native.name,
    library: "internal",
    place,
    fields: [],
    size: 8,
    align: 8,
    class: { key: `${native.name} ${key}`, base: undefined, native },
  };
  const type = pointerTo({ kind: "record", record });
  record.fields = Object.entries(members(type)).map(([name, own]) => newField(name, own));
  return type;
}

export const recordOf = (type: CType | undefined): CRecord | undefined =>
  type?.kind === "pointer" && !(type.cpp?.kind === "string") && type.target.kind === "record"
    ? type.target.record
    : undefined;

/** `pointer->name`. The code around it may know the member by another unit's copy of its type. */
export function memberAt(pointer: Expr, name: string, type?: CType): Expr {
  const field = recordOf(pointer.type)?.fields?.find((own) => own.name === name);
  if (!field) throw new Error(`a container has no ${name}`);
  return { kind: "member", object: pointee(pointer), field, type: type ?? field.type, place: pointer.place };
}

/** An argument, with the type that it is taken as if that is not its own. */
export type Argument = Expr | readonly [Expr, CType];

/**
 * Calls the runtime. A name that starts with "." is a method of the first argument, and one that ends with "$" is
 * for the last stage to write. With "no_effects" it may be dropped or repeated, and with "rearranges" it moves elements.
 */
export function callNative(
  name: string,
  result: CType,
  args: readonly [Argument, ...Argument[]],
  attribute?: "no_effects" | "rearranges",
): Expr {
  const values = args.map((arg) => ("kind" in arg ? arg : arg[0]));
  const types = args.map((arg) => ("kind" in arg ? decayed(arg.type) : arg[1]));
  const { place } = values[0]!;
  const fn = newFunction(`container ${name}`, signature(result, types), place, "external");
  Object.assign(fn, { library: "internal", spelling: name });
  fn.attributes.add("of_container");
  if (attribute) fn.attributes.add(attribute);
  return called(fn, values, place);
}

export const nativeCalled = (part: Expr | undefined): CFunction | undefined =>
  part?.kind === "call" && part.callee.kind === "function" && part.callee.function.attributes.has("of_container")
    ? part.callee.function
    : undefined;

/** `new T()`, as the front end writes it. */
export function created(type: CType, place: Place): Expr {
  const size: Expr = { kind: "sizeof", of: type, operand: undefined, type: SIZE, place, namesClass: true };
  const fn = newFunction("create", signature(pointerTo(type), [SIZE]), place, "external");
  return called(Object.assign(fn, { library: "internal", spelling: "create" }), [size], place);
}

export function newLambda(
  parameters: Readonly<Record<string, CType>>,
  result: CType,
  place: Place,
  valueOf: (...given: Expr[]) => Expr,
): DefinedFunction {
  const variables = Object.entries(parameters).map(([name, type]) => ({
    ...newLocal(name, type, place),
    storage: "parameter" as const,
  }));
  const value = valueOf(...variables.map((variable) => useOf(variable, place)));
  const body = blockOf([{ kind: "return", value, place, trivia: {} }], place);
  return Object.assign(newFunction("lambda", signature(result, Object.values(parameters)), place, "static"), {
    inline: true,
    isLambda: true,
    definition: { parameters: variables, body, place, trivia: {} },
  });
}
