import type { CFunction, Expr } from "./tree.ts";
import type { CRecord, CType } from "./types.ts";

// C++ reaches the IR as the C that it stands for. What is here lets the output be classes and strings again.

/** What a type is in C++, where C has no word for it. */
export type CppForm =
  /** These are pointers. A "copy" is an object that is passed or returned by value: its address stands for it. */
  | { readonly kind: "reference" | "copy" }
  /** `std::string`: a pointer to a text that never changes, which the output holds in a `string`. */
  | { readonly kind: "string" }
  /** The `void *` that a handler is given. It is only taken as the class that it was thrown as, or a base of that. */
  | { readonly kind: "thrown" }
  /** A pointer to a function whose first parameter is the object. */
  | { readonly kind: "method"; readonly of: CRecord }
  /** A pointer to a data member: an integer, one more than its offset. */
  | { readonly kind: "offset"; readonly of: CRecord; readonly type: CType }
  /** Stands for a template's parameter, or for something that depends on one, while its arguments are deduced. */
  | { readonly kind: "dependent"; readonly parameter: string | undefined };

/** A struct that is a class. Its fields begin with those of its base. */
export interface ClassFacts {
  /** The same in every unit. */
  key: string;
  base: CRecord | undefined;
  /** For an instance of one of the library's templates. */
  instance?: { readonly template: string; readonly args: readonly CType[] } | undefined;
  /** It is no C++ class, but an array or one of the runtime's generic classes. Its fields name plain members of that. */
  native?: { readonly name: string; readonly args: readonly CType[] } | undefined;
  /** A container whose one field leads to a `native` one. `less` orders its keys, if `<` does not. */
  contents?: { readonly type: CType; readonly less: CFunction | undefined } | undefined;
}

/** That one field. A container that is a plain object is its contents, so the field is not in the output. */
export const CONTENTS = "contents$";

/** The member of a polymorphic class that tells an object's dynamic type. */
export const DYNAMIC_TYPE = "class$";

/** A function that belongs to a class. Unless it is static, its first parameter is the object. */
export interface Membership {
  readonly of: CRecord;
  /** A "dispatcher" stands for a virtual call. Its body only shows analysis where such a call can go. */
  readonly role: "method" | "static" | "dispatcher";
  /** As C++ spells it, such as "operator[]". A destructor's is "~". */
  readonly name?: string | undefined;
  /** The compiler supplies it. */
  readonly isImplicit?: boolean | undefined;
  /** It is a constructor, so nothing yet refers to a member of its object. */
  readonly constructs?: boolean | undefined;
  /** The dispatcher that can lead to it. */
  readonly overrides?: CFunction | undefined;
}

export const isStdString = (type: CType): boolean => type.cpp?.kind === "string";

/** Whether an object of the first type is also one of the second, in the output. */
export function isSubclass(derived: CType, base: CType): boolean {
  if (derived.kind !== "record" || base.kind !== "record" || !base.record.class || !base.record.fields) return false;
  for (let record = derived.record.class?.base; record; record = record.class?.base)
    if (record.class?.key === base.record.class.key) return true;
  return false;
}

/** Whether one of two pointers leads to a base of the other's class. */
export const pointAtKin = (a: CType, b: CType): boolean =>
  a.kind === "pointer" && b.kind === "pointer" && (isSubclass(a.target, b.target) || isSubclass(b.target, a.target));

/** Whether it is new storage for an object, which can be made at any moment. */
export const isCreation = (part: Expr | undefined): boolean =>
  part?.kind === "call" &&
  part.callee.kind === "function" &&
  part.callee.function.library !== undefined &&
  part.callee.function.spelling === "create";
