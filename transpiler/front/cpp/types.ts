import { DYNAMIC_TYPE, isStdString } from "../../ir/cpp.ts";
import { describeType, isArithmetic, pointerTo } from "../../ir/type-facts.ts";
import type { CType, FunctionType, PointerType } from "../../ir/types.ts";
import type { Callable, ClassInfo, TemplateArgument } from "./model.ts";
import type { Session } from "./session.ts";

export const isReference = (type: CType): boolean => type.cpp?.kind === "reference";

/** A pointer in C++'s sense, or one to a method. */
export const isPointer = (type: CType): type is PointerType =>
  type.kind === "pointer" && (!type.cpp || type.cpp.kind === "method");

/** It becomes a class in the output. Its objects are made, passed and returned by their addresses. */
export const isObjectType = (type: CType): boolean => type.kind === "record" && type.record.class !== undefined;

export const isClassLike = (type: CType): boolean => type.kind === "record" || isStdString(type);
export const isEnum = (type: CType): boolean => type.kind === "integer" && type.enumeration !== undefined;
export const isBool = (type: CType): boolean => type.kind === "integer" && type.name === "bool";
export const isNumber = (type: CType): boolean => isArithmetic(type) && !type.cpp;

/** The type of the object behind a reference or a copy. */
export const referred = (type: CType): CType =>
  type.kind === "pointer" && (type.cpp?.kind === "reference" || type.cpp?.kind === "copy") ? type.target : type;

export const referenceTo = (type: CType): CType =>
  isReference(type) ? type : { ...pointerTo(type), cpp: { kind: "reference" } };

export const isConst = (type: CType): boolean => (type.kind === "array" ? isConst(type.element) : !!type.isConst);

export function withConst(type: CType, wanted = true): CType {
  if (type.kind === "array")
    return wanted === isConst(type) ? type : { ...type, element: withConst(type.element, wanted) };
  return wanted === !!type.isConst || isReference(type) ? type : { ...type, isConst: wanted };
}

export const unqualified = (type: CType): CType => withConst(type, false);

export const dependentType = (parameter?: string): CType => ({
  kind: "integer",
  name: "int",
  size: 4,
  signed: true,
  cpp: { kind: "dependent", parameter },
});

/** A type as C++ spells it, which is the same in every unit. Two types are one if their keys are. */
export function keyOf(session: Session, type: CType): string {
  return (type.isConst ? "const " : "") + bareKey(session, type);
}

function bareKey(session: Session, type: CType): string {
  const { cpp } = type;
  const key = (inner: CType): string => keyOf(session, inner);
  if (cpp?.kind === "dependent") return `?${cpp.parameter ?? ""}`;
  if (cpp?.kind === "offset") return `${key(cpp.type)} ${cpp.of.tag}::*`;
  if (cpp?.kind === "string") return "std::string";
  switch (type.kind) {
    case "pointer": {
      if (cpp?.kind === "copy") return bareKey(session, type.target);
      const target = type.target.kind === "pointer" && !type.target.cpp ? `(${key(type.target)})` : key(type.target);
      return `${target} ${cpp?.kind === "reference" ? "&" : cpp ? "::*" : "*"}`;
    }
    case "array":
      return `${key(type.element)}[${type.length ?? ""}]`;
    case "function":
      return `${bareKey(session, type.result)} ${parameterKeys(session, type)}`;
    case "record":
      if (type.record.varying) return `${type.record.varying.kind}[${type.record.size}]`;
      return session.classOf(type)?.key ?? type.record.tag ?? type.record.typedefName ?? "struct";
    case "integer":
      if (!type.enumeration) {
        if (type.spelledSigned) return `signed ${type.name}`;
        return type.signed || type.name === "bool" ? type.name : `unsigned ${type.name}`;
      }
      return `enum ${type.enumeration.tag ?? type.enumeration.members[0]?.name}`;
    default:
      return describeType({ ...type, alias: undefined });
  }
}

export function parameterKeys(session: Session, { parameters, variadic }: FunctionType): string {
  return `(${[...parameters.map((type) => bareKey(session, type)), ...(variadic ? ["..."] : [])].join(", ")})`;
}

/** But for a `const` on the whole. */
export const isSame = (session: Session, a: CType, b: CType): boolean =>
  a.kind === "record" && b.kind === "record" && !a.record.varying
    ? a.record === b.record
    : a.kind === b.kind && bareKey(session, unqualified(a)) === bareKey(session, unqualified(b));

export const signatureKey = (
  session: Session,
  { type, isConst: onConst, isVolatile }: Pick<Callable, "type" | "isConst" | "isVolatile">,
): string => parameterKeys(session, type) + (isVolatile ? " volatile" : "") + (onConst ? " const" : "");

export const argumentKeys = (session: Session, args: readonly TemplateArgument[]): string =>
  args
    .map((arg) => (arg.kind === "type" ? keyOf(session, arg.type) : arg.parameter ? `?${arg.parameter}` : arg.value))
    .join(", ");

/** How many steps lead from a class up to another; undefined if none do. */
export function distanceTo(derived: ClassInfo, base: ClassInfo): number | undefined {
  if (derived === base) return 0;
  for (const next of derived.bases) {
    const rest = distanceTo(next, base);
    if (rest !== undefined) return rest + 1;
  }
  return undefined;
}

/** 0 for one type, more for a base of the first, and undefined for unrelated ones. */
export function kinship(session: Session, from: CType, to: CType): number | undefined {
  if (isSame(session, from, to)) return 0;
  const base = session.classOf(to);
  const derived = base && session.completeClassOf(from);
  return derived && distanceTo(derived, base);
}

export function ancestorsOf(info: ClassInfo, found: ClassInfo[] = []): ClassInfo[] {
  found.push(info);
  for (const base of info.bases) ancestorsOf(base, found);
  return found;
}

/** Whether a string, a container or a polymorphic object lies in it. */
export function holdsObject(type: CType): boolean {
  if (type.kind === "array") return holdsObject(type.element);
  if (type.kind !== "record") return isStdString(type);
  const { fields = [], place } = type.record;
  return (
    (isObjectType(type) && place.file.bundled) ||
    fields.some((field) => field.name === DYNAMIC_TYPE || holdsObject(field.type))
  );
}
