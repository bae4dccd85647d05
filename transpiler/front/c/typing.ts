import { syntaxError } from "../../../rules/c/syntax-error.ts";
import { typeError } from "../../../rules/c/type-error.ts";
import type { Place } from "../../../rules/place.ts";
import { integerOf, isNullConstant } from "../../ir/constants.ts";
import { arithmeticType, misuse, operandType, requireScalar } from "../../ir/operators.ts";
import type { ArithmeticOperator, ComparisonOperator, Expr } from "../../ir/tree.ts";
import * as facts from "../../ir/type-facts.ts";
import { commonType, decayed, describeType, INT, isArithmetic, pointerTo } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import { SourceError } from "../../source/source-error.ts";
import { requireComplete } from "./declarators.ts";
import { learn, learnFromFlow, learnNumber, learnFromStore, learnMember } from "./guesses.ts";
import type { Parser } from "./parser.ts";
import { pathTo } from "./records.ts";

export function binary(parser: Parser, operator: string, left: Expr, right: Expr, place: Place): Expr {
  if (operator === "&&" || operator === "||") {
    return { kind: "logical", operator, left: requireScalar(left), right: requireScalar(right), type: INT, place };
  }
  if (["==", "!=", "<", "<=", ">", ">="].includes(operator)) {
    const [a, b] = [learnFromFlow(parser, left, right.type), learnFromFlow(parser, right, left.type)];
    const comparison = operator as ComparisonOperator;
    return { kind: "compare", operator: comparison, left: requireScalar(a), right: requireScalar(b), type: INT, place };
  }
  const arithmetic = operator as ArithmeticOperator;
  return {
    kind: "arithmetic",
    operator: arithmetic,
    left,
    right,
    type: arithmeticType(arithmetic, left, right),
    place,
  };
}

export function deref(parser: Parser, pointer: Expr, place: Place): Expr {
  const operand = learn(parser, pointer, "text");
  const type = decayed(operand.type);
  if (type.kind !== "pointer") throw misuse(operand, "is not a pointer");
  return { kind: "deref", operand, type: type.target, place };
}

export function address(operand: Expr, place: Place): Expr {
  if (operand.type.kind !== "function" && operand.type.kind !== "array") requireObject(operand);
  return { kind: "address", operand, type: pointerTo(operand.type), place };
}

export function subscript(parser: Parser, left: Expr, right: Expr, place: Place): Expr {
  const swapped = decayed(right.type).kind === "pointer";
  const [base, index] = swapped ? [right, left] : [learn(parser, left, "text"), right];
  const type = decayed(base.type);
  if (type.kind !== "pointer") throw misuse(base, "is not an array or pointer");
  if (index.type.kind !== "integer") throw misuse(index, "cannot be a subscript");
  return { kind: "index", base, index, type: type.target, place };
}

export function member(parser: Parser, operand: Expr, arrow: boolean, name: string, place: Place): Expr {
  const pointer = arrow ? learn(parser, operand, "struct pointer") : operand;
  const object = learn(parser, arrow ? deref(parser, pointer, place) : operand, "struct");
  if (object.type.kind !== "record") throw misuse(object, `has no member ${name}`);
  requireComplete(parser, object.type, place);
  const { record } = object.type;
  const path = pathTo(record, name) ?? (record.inferred ? [learnMember(parser, record, name)] : undefined);
  if (!path) throw misuse(object, `has no member ${name}`);
  return path.reduce<Expr>(
    (outer, field) => ({ kind: "member", object: outer, field, type: field.type, place }),
    object,
  );
}

const OBJECTS = new Set<Expr["kind"]>(["variable", "deref", "index", "member", "compound literal"]);

export function requireObject(target: Expr): Expr {
  if (!OBJECTS.has(target.kind) || target.type.kind === "function") {
    throw new SourceError(typeError, target.place, "this is not a variable, member or element");
  }
  return target;
}

/** C converts between any scalars, if with a warning; structs only to their own type. */
export function requireAssignable(parser: Parser, value: Expr, type: CType): Expr {
  learnNumber(parser, value, type);
  const learnt = learnFromFlow(parser, value, type);
  if (learnt.type.kind === "void" || (learnt.type.kind === "record") !== (type.kind === "record")) {
    throw misuse(learnt, `cannot be used as ${describeType(type)}`);
  }
  return learnt;
}

export function assignment(parser: Parser, text: string, left: Expr, right: Expr, place: Place): Expr {
  const operator = text === "=" ? undefined : (text.slice(0, -1) as ArithmeticOperator);
  const target = learnFromStore(parser, requireObject(left), right.type);
  if (target.type.kind === "array" || target.type.kind === "void") throw misuse(target, "cannot be assigned to");
  if (operator) arithmeticType(operator, target, right);
  const value = operator ? right : requireAssignable(parser, right, target.type);
  return { kind: "assign", operator, target, value, type: target.type, place };
}

export function step(operator: "++" | "--", prefix: boolean, target: Expr, place: Place): Expr {
  if (requireScalar(requireObject(target)).type.kind === "array") throw misuse(target, "cannot be assigned to");
  return { kind: "step", operator, prefix, target, type: target.type, place };
}

function branchType(whenTrue: Expr, whenFalse: Expr): CType {
  const [a, b] = [operandType(whenTrue), operandType(whenFalse)];
  if (isArithmetic(a) && isArithmetic(b)) return commonType(a, b);
  if (a.kind === "void" || b.kind === "void") return facts.VOID;
  if ((a.kind === "record") !== (b.kind === "record")) throw misuse(whenFalse, "does not match the other branch");
  if (a.kind !== "pointer" || (b.kind === "pointer" && isNullConstant(whenTrue))) return b;
  return b.kind === "pointer" && b.target.kind === "void" && !isNullConstant(whenFalse) ? b : a;
}

export function conditional(test: Expr, whenTrue: Expr, whenFalse: Expr, place: Place): Expr {
  const type = branchType(whenTrue, whenFalse);
  return { kind: "conditional", test: requireScalar(test), whenTrue, whenFalse, type, place };
}

export function cast(operand: Expr, type: CType, place: Place): Expr {
  if (type.kind === "record" && operand.type.kind === "record") return operand;
  if (facts.isAggregate(type) || type.kind === "function")
    throw misuse(operand, `cannot be cast to ${describeType(type)}`);
  return { kind: "cast", operand: type.kind === "void" ? operand : requireScalar(operand), type, place };
}

export function call(parser: Parser, target: Expr, given: readonly Expr[], place: Place): Expr {
  const callee = learn(parser, target, pointerTo(facts.unprototyped(INT)));
  const signature = facts.functionOf(callee.type);
  if (!signature) throw misuse(callee, "cannot be called");
  const args = given.map((arg, index) => {
    const parameter = signature.prototyped ? signature.parameters[index] : undefined;
    return requireAssignable(parser, arg, parameter ?? arg.type);
  });
  return { kind: "call", callee, args, type: signature.result, place };
}

export function requireInteger(expression: Expr): bigint {
  const value = integerOf(expression);
  if (value === undefined) throw new SourceError(syntaxError, expression.place, "a constant integer was expected");
  return value;
}
