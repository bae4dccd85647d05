import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsType } from "../print/tree.ts";
import { type Fn, type List, visitExpression, visitExpressions } from "./tree-walk.ts";
import { type Declaration, declarationsIn, plainAssignment } from "./uses.ts";

/** The declared type, or the one that TypeScript infers from a plain initialiser. */
export function typeOf({ type, init }: Declaration): TsType | undefined {
  if (type || !init) return type;
  if (init.kind === "string") return ts.keyword("string");
  if (init.kind !== "literal") return undefined;
  if (init.text === "true" || init.text === "false") return ts.keyword("boolean");
  return /^-?\d/.test(init.text) ? ts.keyword(init.text.endsWith("n") ? "bigint" : "number") : undefined;
}

const isKeyword = (type: TsType | undefined, text: string): boolean => type?.kind === "keyword" && type.text === text;

/** Whether TypeScript gives it the whole of its type, and no single value or `never`. */
function isWide(value: TsExpr, type: TsType): boolean {
  switch (value.kind) {
    case "call":
      return value.callee.kind !== "name" || value.callee.binding.stops !== true;
    case "prefix":
      return value.operator === "await" && isWide(value.operand, type);
    case "binary":
      return !["=", ",", "&&", "||", "??"].includes(value.operator);
    case "member":
    case "index":
      return !isKeyword(type, "string") && !isKeyword(type, "boolean");
    case "template":
      return value.values.length > 0 && isKeyword(type, "string");
    default:
      return false;
  }
}

/** The variables whose type narrows another's, and so could depend on itself around a loop. */
export function narrowingIn(body: List): Set<Binding> {
  const narrowing = new Set<Binding>();
  const numbers = new Set(
    declarationsIn(body)
      .filter((local) => isKeyword(typeOf(local), "number") || isKeyword(typeOf(local), "bigint"))
      .map(({ binding }) => binding),
  );
  const note = (expression: TsExpr): void =>
    visitExpression(expression, (part) => void (part.kind === "name" && narrowing.add(part.binding)));
  const isFixed = (side: TsExpr): boolean => side.kind === "literal" || side.kind === "string";
  visitExpressions(body, (part) => {
    const assignment = plainAssignment(part);
    if (assignment && !numbers.has(assignment.binding)) note(assignment.value);
    const isEquality = part.kind === "binary" && (part.operator === "===" || part.operator === "!==");
    if (isEquality && !isFixed(part.left) && !isFixed(part.right)) note(part);
  });
  return narrowing;
}

/** Decides which of one function's declarations need a type once they take their first value directly. */
export class LocalTypes {
  readonly #narrowing: ReadonlySet<Binding>;
  /** Those declared with a type such as `int`, which TypeScript never narrows. */
  readonly #declared = new Map<Binding, TsType>();

  constructor({ parameters, body }: Fn) {
    this.#narrowing = narrowingIn(body);
    for (const { binding, type } of [...parameters, ...declarationsIn(body)])
      if (type?.kind === "named" && typeof type.of !== "string" && type.of.name !== "CText")
        this.#declared.set(binding, type);
  }

  /** `local` is the declaration as lowering wrote it. */
  annotation(local: Declaration, value: TsExpr, changes: boolean, inLoop: boolean): TsType | undefined {
    const type = typeOf(local)!;
    const copied = value.kind === "name" ? this.#declared.get(value.binding) : undefined;
    if (copied && !local.type && isKeyword(type, "number")) return undefined;
    if (local.type) return type;
    if (value.kind === "literal" || value.kind === "string") return changes ? undefined : type;
    return isWide(value, type) && !(inLoop && this.#narrowing.has(local.binding)) ? undefined : type;
  }
}
