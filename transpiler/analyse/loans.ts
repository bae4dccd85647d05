import { integerOf } from "../ir/constants.ts";
import type { Loan, SqlStatement } from "../ir/sql.ts";
import type { Expr } from "../ir/tree.ts";
import { isHostArray } from "../ir/type-facts.ts";
import { hasEffects } from "../ir/walk.ts";

/** It can be named again after the statement. A loop's last fetch may name an element that does not exist. */
function isFixedPlace(place: Expr): boolean {
  if (place.kind === "member") return isFixedPlace(place.object);
  if (place.kind === "deref") return isFixedPlace(place.operand);
  if (place.kind === "index") return integerOf(place.index) !== undefined && isFixedPlace(place.base);
  return place.kind === "variable";
}

function mayContain(outer: Expr, inner: Expr): boolean {
  if (outer.kind === "variable" && inner.kind === "variable") return outer.variable === inner.variable;
  if (outer.kind === "member" && inner.kind === "member" && outer.field === inner.field) return true;
  if (outer.type.kind === "record" && inner.type.kind === "record" && outer.type.record === inner.type.record)
    return !outer.type.record.varying;
  return inner.kind === "member" && mayContain(outer, inner.object);
}

/** The host variables for which a copy can stand in during this statement. */
export function loansIn({ addressed, loans }: SqlStatement): Map<Expr, Loan> {
  // Beside an array, a pointer to a row stands for as many rows.
  const isBatch = addressed.some(({ type }) => isHostArray(type));
  const isLendable = ({ expr, fills }: Loan): boolean => {
    if (expr.kind === "deref" && isBatch) return false;
    const sharers = addressed.filter((other) => other === expr || mayContain(expr, other) || mayContain(other, expr));
    const isOnlyRead = sharers.every((other) => loans.some((loan) => loan.expr === other && !loan.fills));
    if (sharers.length > 1 && !isOnlyRead) return false;
    const isRow = expr.type.kind === "record" && !expr.type.record.varying;
    // A row or a member takes its own value back, and is not named again.
    return !fills || isRow || (expr.kind === "member" && !hasEffects(expr)) || isFixedPlace(expr);
  };
  return new Map(loans.filter(isLendable).map((loan) => [loan.expr, loan]));
}
