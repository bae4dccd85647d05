import type { Expr, Unit } from "../parse/tree.ts";
import { initializerValues, visitExpression, visitStatement, type Visitor } from "../parse/walk.ts";
import type { Place } from "../read/source.ts";
import type { GlobalSymbol } from "./link.ts";

/** Visits the code of a unit: function bodies, initialisers and file-scope SQL. */
export function visitUnit(unit: Unit, visitor: Visitor): void {
  for (const item of unit.items) {
    if (item.kind === "function") visitStatement(item.function.definition!.body, visitor);
    else if (item.kind === "statement") visitStatement(item.statement, visitor);
    else if (item.kind === "variable") {
      for (const value of initializerValues(item.variable.init)) visitExpression(value, visitor);
    }
  }
}

export const isDefined = (symbol: GlobalSymbol): boolean =>
  symbol.kind === "function" ? symbol.definition !== undefined : symbol.defined;

/** The symbols that a unit uses and does not define, each with its first use. */
export function undefinedSymbols(unit: Unit): Map<GlobalSymbol, Place> {
  const needed = new Map<GlobalSymbol, Place>();
  const expression = (use: Expr): void => {
    const symbol = use.kind === "variable" ? use.variable : use.kind === "function" ? use.function : undefined;
    if (symbol && !isDefined(symbol) && !needed.has(symbol)) needed.set(symbol, use.place);
  };
  visitUnit(unit, { expression });
  return needed;
}

export function mentionedNames(units: readonly Unit[]): Set<string> {
  const names = new Set<string>();
  const expression = (use: Expr): void => {
    if (use.kind === "member") names.add(use.field.name);
    else if (use.kind === "function") names.add(use.function.name);
  };
  for (const unit of units) visitUnit(unit, { expression });
  return names;
}
