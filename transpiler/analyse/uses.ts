import { discardedIn, type Site } from "../ir/operand-uses.ts";
import { isAutomatic } from "../ir/places.ts";
import type { Block, Expr, ExprOf, Stmt, Variable } from "../ir/tree.ts";
import type { CType } from "../ir/types.ts";
import { expressionsOf, visitExpression, visitStatement } from "../ir/walk.ts";
import { isSetjmp } from "./jumps.ts";

type Mention = ExprOf<"variable">;

/** The lengths in a type that are computed at run time. A type is not rewritten, so they keep their variables. */
function lengthsIn(type: CType): Expr[] {
  if (type.kind === "pointer") return lengthsIn(type.target);
  if (type.kind !== "array") return [];
  return [...(type.length === undefined && type.lengthExpr ? [type.lengthExpr] : []), ...lengthsIn(type.element)];
}

/** Where one function names each variable, and what stands around each expression. */
export class Uses {
  /** The function has code that a rewrite cannot see into, or jumps that it cannot follow. */
  readonly isOpaque: boolean;
  readonly #mentions = new Map<Variable, Mention[]>();
  readonly #pinned = new Set<Variable>();
  readonly #users = new Map<Expr, Site>();
  readonly #positions = new Map<Stmt | Variable, number>();

  constructor(body: Block) {
    let isOpaque = false;
    visitStatement(body, {
      statement: (statement) => {
        for (const root of expressionsOf(statement)) this.#users.set(root, statement);
        isOpaque ||= statement.kind === "try";
        this.#positions.set(statement, this.#positions.size);
        if (statement.kind !== "declare") return;
        this.#positions.set(statement.variable, this.#positions.size);
        this.#pin(statement.variable.type);
      },
      expression: (use, parent) => {
        if (parent) this.#users.set(use, parent);
        isOpaque ||= use.kind === "statements" || isSetjmp(use);
        if (use.kind === "cast") this.#pin(use.type);
        else if (use.kind === "sizeof") this.#pin(use.of);
        if (use.kind !== "variable") return;
        const mentions = this.#mentions.get(use.variable);
        if (mentions) mentions.push(use);
        else this.#mentions.set(use.variable, [use]);
      },
    });
    this.isOpaque = isOpaque;
  }

  #pin(type: CType): void {
    const expression = (part: Expr): void => void (part.kind === "variable" && this.#pinned.add(part.variable));
    for (const length of lengthsIn(type)) visitExpression(length, { expression });
  }

  of(variable: Variable): readonly Mention[] {
    return this.#mentions.get(variable) ?? [];
  }

  userOf(expression: Expr): Site {
    const user = this.#users.get(expression);
    if (!user) throw new Error("this expression is not in the function");
    return user;
  }

  statementOf(expression: Expr): Stmt {
    const user = this.userOf(expression);
    return "type" in user ? this.statementOf(user) : user;
  }

  isDeclaredBefore(variable: Variable, statement: Stmt): boolean {
    return (this.#positions.get(variable) ?? Infinity) < (this.#positions.get(statement) ?? 0);
  }

  isDiscarded(expression: Expr): boolean {
    const user = this.userOf(expression);
    return discardedIn(user).includes(expression) || (user.kind === "comma" && this.isDiscarded(user));
  }

  /** It is assigned or stepped. */
  isStoredTo(place: Expr): boolean {
    const user = this.userOf(place);
    return user.kind === "step" || user.kind === "returned" || (user.kind === "assign" && user.target === place);
  }

  /** C or SQL takes its address. */
  isAddressed(place: Expr): boolean {
    const user = this.userOf(place);
    return user.kind === "address" || (user.kind === "sql" && user.statement.addressed.includes(place));
  }

  /** A type depends on it. */
  isPinned(variable: Variable): boolean {
    return this.#pinned.has(variable);
  }

  /** A local or parameter that nothing points to, and that no type depends on. */
  isPrivate(variable: Variable): boolean {
    if (!isAutomatic(variable) || this.#pinned.has(variable)) return false;
    return !this.of(variable).some((mention) => this.isAddressed(mention));
  }
}
