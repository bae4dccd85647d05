import type { Expr, Name, Source } from "../parse/tree.ts";
import { lastPart, qualifierOf } from "../parse/walk.ts";
import type { Value, ValueType } from "./value.ts";

export interface Columns {
  readonly types: ReadonlyMap<string, ValueType>;
  /** There are no others. */
  readonly complete: boolean;
}

/** A table or subquery in FROM. */
export interface Relation extends Columns {
  readonly source: Source;
  /** What its columns are qualified with: folded, and as it is printed. */
  readonly name: string;
  readonly label: string;
  readonly isTable: boolean;
  readonly hasPrimaryKey?: boolean;
}

export interface Scope {
  readonly parent?: Scope;
  readonly relations: readonly Relation[];
  readonly commonTables?: ReadonlyMap<string, Columns>;
  /** Gives an expression a meaning that only holds here, such as ROWNUM's. Subqueries do not inherit it. */
  readonly special?: (expr: Expr, scope: Scope) => Value | undefined;
  /** PL/SQL's variables, which columns hide. */
  readonly variable?: (expr: Expr, scope: Scope) => Value | undefined;
}

export const NO_COLUMNS: Columns = { types: new Map(), complete: false };
export const EMPTY_SCOPE: Scope = { relations: [] };

export function enclosing(scope: Scope | undefined): Scope[] {
  return scope ? [scope, ...enclosing(scope.parent)] : [];
}

export function withSpecial(scope: Scope, special: NonNullable<Scope["special"]>): Scope {
  return { ...scope, special: (expr, inner) => special(expr, inner) ?? scope.special?.(expr, inner) };
}

/** Which of the relations a column belongs to, where that can be told. */
export function ownerAmong(relations: readonly Relation[], column: Name): Relation | undefined {
  const qualifier = qualifierOf(column);
  if (qualifier !== undefined) return relations.find((relation) => relation.name === qualifier);
  return relations.find((relation) => relation.types.has(lastPart(column)));
}

export function ownerOf(scope: Scope, column: Name): Relation | undefined {
  for (const { relations } of enclosing(scope)) {
    const owner = ownerAmong(relations, column);
    if (owner) return owner;
    if (column.parts.length === 1 && relations.some((relation) => !relation.complete)) return undefined;
  }
  return undefined;
}
