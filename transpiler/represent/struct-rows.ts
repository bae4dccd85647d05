import type { Loan, SqlStatus } from "../ir/sql.ts";
import { isArithmetic, isCharArray, isVarchar } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import type { CType } from "../ir/types.ts";
import { type Cause, structCauses } from "./causes.ts";

const holdsText = (type: CType): boolean => isCharArray(type) || (type.kind === "array" && holdsText(type.element));

/** Why SQL cannot take a host variable of this type as a copy of a plain struct, or of an array of them. */
export function obstacleToRow(type: CType, loan: Loan | undefined, dialect: SqlStatus["dialect"]): Cause | undefined {
  const row = type.kind === "array" && type.length ? type.element : type;
  if (row.kind !== "record" || !loan) return structCauses.sqlBatch;
  const members = (row.record.fields ?? []).map((field) => field.type);
  const isColumn = (member: CType): boolean => isArithmetic(member) || isVarchar(member);
  if (!members.map(innermost).every(isColumn)) return structCauses.sqlParts;
  if (row !== type && !members.every((member) => isArithmetic(member) || isCharArray(member)))
    return structCauses.sqlBatchOfBytes;
  // ECPG leaves out the NUL only after text that fills its member, and the struct then gets its bytes.
  const mayRunOn = loan.text === "may be full" && dialect === "ecpg";
  const isInTheWay = (member: CType): boolean => holdsText(member) && !(mayRunOn && isCharArray(member));
  return loan.text !== "terminated" && members.some(isInTheWay) ? structCauses.sqlRunsOn : undefined;
}
