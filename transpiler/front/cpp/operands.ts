import { newLocal, useOf } from "../../ir/build.ts";
import { addressOf, assigned, pointee } from "../../ir/compose.ts";
import type { Expr } from "../../ir/tree.ts";
import { hasEffects } from "../../ir/walk.ts";
import type { Operand } from "./model.ts";
import type { Session } from "./session.ts";

export const rvalue = (expr: Expr, type = expr.type): Operand => ({ expr, type, isLvalue: false });
export const lvalue = (expr: Expr, type = expr.type): Operand => ({ expr, type, isLvalue: true });

/** A value that is used more than once, or early. What computes it is added to `first`. */
export function held(session: Session, value: Expr, name: string, first: Expr[]): Expr {
  const variable = newLocal(name, value.type, value.place);
  session.temporaries.set(variable, undefined);
  first.push(assigned(useOf(variable, value.place), value));
  return useOf(variable, value.place);
}

/** An object that can be named twice with no second effect. */
export const stable = (session: Session, object: Expr, first: Expr[]): Expr =>
  hasEffects(object) ? pointee(held(session, addressOf(object), "target", first)) : object;
