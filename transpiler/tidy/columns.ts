import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import { loanIn, traitsOf } from "./facts.ts";
import { type Fn, type List, rewrite } from "./tree-walk.ts";
import { alike } from "./uses.ts";

const isBlank = (value: TsExpr | undefined): boolean =>
  value?.kind === "literal" ? /^0(n|\.0*)?$/.test(value.text) : value?.kind === "string" && value.value === "";

/** `value === null ? other : value` is `value ?? other`. */
function withDefault(choice: TsExpr): TsExpr {
  if (choice.kind !== "conditional" || choice.test.kind !== "binary") return choice;
  const { left, operator, right } = choice.test;
  if (right.kind !== "literal" || right.text !== "null" || left.kind !== "member" || left.object.kind !== "name")
    return choice;
  const [value, other] = operator === "===" ? [choice.whenFalse, choice.whenTrue] : [choice.whenTrue, choice.whenFalse];
  return alike(value, left) ? ts.binary(left, "??", other) : choice;
}

/** A target that starts blank needs only its type. */
export function plainColumns({ body }: Fn): List {
  const expression = (part: TsExpr): TsExpr =>
    (isBlank(loanIn(part)?.[0]) && traitsOf(part).column) || withDefault(part);
  return rewrite(body, { expression });
}
