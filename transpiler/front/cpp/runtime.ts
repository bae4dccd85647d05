import type { Place } from "../../../rules/place.ts";
import { called, newFunction, signature } from "../../ir/compose.ts";
import type { CFunction, Expr } from "../../ir/tree.ts";
import { pointerTo, SIZE, VOID_POINTER } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import type { Attribute } from "../c/attribute-syntax.ts";
import { overloadsOf } from "./lookup.ts";
import type { Session } from "./session.ts";
import { unqualified } from "./types.ts";

/** The argument of an attribute that only the bundled headers may use. */
export function attributeText(attributes: readonly Attribute[], wanted: string, place: Token): string | undefined {
  return place.file.bundled ? attributes.find(({ name }) => name === wanted)?.args[0]?.text.slice(1, -1) : undefined;
}

/** The name under which the runtime exports something that a bundled header declares. */
export const runtimeName = (attributes: readonly Attribute[], place: Token): string | undefined =>
  attributeText(attributes, "runtime", place);

/** A function of the prelude, which every C++ unit begins with. */
export function preludeFunction(session: Session, name: string): CFunction {
  const prelude = session.global.names.get("__ecpg2ts");
  const [found] = prelude?.kind === "namespace" ? overloadsOf(prelude.scope.names.get(name)) : [];
  if (found?.kind !== "function") throw new Error(`the prelude has no ${name}`);
  session.need(found);
  return found.symbol;
}

export const callPrelude = (session: Session, name: string, args: readonly Expr[], place: Place): Expr =>
  called(preludeFunction(session, name), args, place);

/** A function of the runtime that is handed a class, which its `sizeof` stands for, and gives the address of an object of it. */
export function callWithClass(
  session: Session,
  name: "create" | "becomes" | "renew" | "dynamicCast",
  type: CType,
  args: readonly Expr[],
  place: Place,
): Expr {
  const size: Expr = { kind: "sizeof", of: unqualified(type), operand: undefined, type: SIZE, place, namesClass: true };
  const given = [SIZE, ...args.map((arg) => (name === "renew" ? VOID_POINTER : arg.type))];
  const fn = newFunction(
    `${name}<${session.classOf(type)?.record.class?.key}>`,
    signature(pointerTo(unqualified(type)), given),
    place,
    "external",
  );
  Object.assign(fn, { library: "internal", spelling: name });
  return called(fn, [size, ...args], place);
}
