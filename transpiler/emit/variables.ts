import { notesOf, withNotes } from "./notes.ts";
import { addToState, isInState, nameOf, sharedHome } from "./module-state.ts";
import type { Expr, Initializer, Variable } from "../ir/tree.ts";
import { isAggregate } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import { initializerValues, someExpression } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt, TsType } from "../print/tree.ts";
import { lowerFor } from "./conditions.ts";
import { Context, type Lowering } from "./context.ts";
import { convert, finished, zeroOf } from "./conversions.ts";
import { lowerValue } from "./expressions.ts";
import { createObject, lowerTable } from "./initializers.ts";
import { isPlain } from "./plain-structs.ts";
import { asStatements } from "./sequences.ts";
import { reportText } from "./storage-findings.ts";
import { newStringArray } from "./string-arrays.ts";
import { initialString, stringAnnotation } from "./strings.ts";
import { annotationOf, descriptorOf, heldAnnotation, heldType, reportPrecision } from "./types.ts";
import { partsOfSequence } from "./value.ts";

const isInBytes = (cx: Context, variable: Variable): boolean =>
  (isAggregate(variable.type) && !isString(cx, variable)) || cx.analysis.storage.isBoxed(variable);

const isString = (cx: Context, variable: Variable): boolean => cx.analysis.lifting.strings.has(variable);

const isTable = (cx: Context, variable: Variable): boolean => cx.analysis.fixedTexts?.isTable(variable) === true;

const mentions = (variable: Variable, test: (part: Expr) => boolean): boolean =>
  initializerValues(variable.init).some((value) => someExpression(value, test));

/** What the variable holds at its declaration; without `init`, zero. */
function initialValue(cx: Context, variable: Variable, init: Initializer | undefined): TsExpr {
  if (isString(cx, variable) || (!init && cx.analysis.stringPointers.has(variable))) return initialString(cx, init);
  if (isTable(cx, variable)) return lowerTable(cx, variable);
  if (cx.analysis.lifting.stringsIn(variable)) return newStringArray(cx, variable, init);
  if (isInBytes(cx, variable)) {
    // A function's result is already a copy.
    const isFresh = init?.kind === "value" && init.value.kind === "call" && variable.type.kind === "record";
    return isFresh ? convert(cx, lowerValue(cx, init.value), variable.type).ts : createObject(cx, variable.type, init);
  }
  const type = heldType(cx, variable);
  const value = init?.kind === "value" ? convert(cx, lowerFor(cx, init.value, type), type) : zeroOf(cx, type);
  return (cx.analysis.texts.has(variable) ? value : finished(cx, value)).ts;
}

/** Gives a variable that exists already its initial value, in place. */
function initialiseInPlace(cx: Context, variable: Variable): TsExpr {
  const actual = cx.analysis.links.resolve(variable);
  const target = nameOf(cx.shared, actual);
  if (!isInBytes(cx, actual)) return ts.binary(target, "=", initialValue(cx, actual, variable.init));
  if (cx.analysis.lifting.stringsIn(actual))
    return ts.method(ts.literal("Object"), "assign", target, newStringArray(cx, actual, variable.init));
  const [fresh, inner] = [createObject(cx, variable.type, variable.init), innermost(variable.type)];
  if (!isPlain(cx, inner)) return cx.call("overwrite", target, fresh);
  return ts.method(descriptorOf(cx, inner), inner === variable.type ? "assign" : "assignEach", target, fresh);
}

/** Whether a `const` with this value may get a literal type, which cannot be compared with another. */
function mayBeLiteral(value: TsExpr): boolean {
  if (value.kind === "conditional") return mayBeLiteral(value.whenTrue) && mayBeLiteral(value.whenFalse);
  if (value.kind === "binary") return (value.operator === "=" || value.operator === ",") && mayBeLiteral(value.right);
  return value.kind === "prefix" ? mayBeLiteral(value.operand) : value.kind === "literal" || value.kind === "name";
}

/** Left out where TypeScript infers the same, and does not narrow it to a literal. */
function annotation(cx: Context, variable: Variable, init: TsExpr, isConstant: boolean): TsType | undefined {
  if (isInBytes(cx, variable)) return undefined;
  if (cx.analysis.truths.has(variable)) return init.kind === "literal" ? undefined : heldAnnotation(cx, variable);
  if (isString(cx, variable) || cx.analysis.stringPointers.has(variable)) {
    const use = cx.analysis.textTests.get(variable);
    const isSpelled = init.kind === "string" || isString(cx, variable);
    return use === "narrowed" || (use && isConstant) || !isSpelled ? stringAnnotation(cx, variable) : undefined;
  }
  const tests = cx.analysis.storage.equalityTests.get(variable) ?? 0;
  const { type } = variable;
  if (type.kind === "pointer") return heldAnnotation(cx, variable);
  const hasOwnName = type.alias !== undefined && !type.alias.place.file.bundled;
  // Testing a float for truth is one more comparison, with 0.
  return hasOwnName || (isConstant && mayBeLiteral(init)) || tests > (type.kind === "float" ? 0 : 1)
    ? heldAnnotation(cx, variable)
    : undefined;
}

function declaration(cx: Context, variable: Variable, initialised: boolean): TsStmt[] {
  reportPrecision(cx, variable.type, variable.place);
  reportText(cx, variable, variable.place);
  const { storage, lifting, targetRows } = cx.analysis;
  if (targetRows.of(variable)) return [];
  const changes =
    storage.reassigned.has(variable) || lifting.written.has(variable) || (!initialised && variable.init !== undefined);
  const isConstant = isInBytes(cx, variable) || !changes;
  const parts = partsOfSequence(initialValue(cx, variable, initialised ? variable.init : undefined));
  const init = parts.pop();
  if (isInState(cx.shared, variable)) {
    addToState(cx.shared, variable, { value: init!, type: annotation(cx, variable, init!, false) });
    return [];
  }
  const binding = cx.shared.bindingOf(variable);
  const keyword = isConstant ? "const" : "let";
  return [
    ...asStatements(cx, parts),
    { kind: "variable", keyword, binding, type: annotation(cx, variable, init!, isConstant), init },
  ];
}

const isSizedAtRunTime = ({ type }: Variable): boolean =>
  type.kind === "array" && type.length === undefined && type.lengthExpr !== undefined;

/** Declares a local ahead of its place, for a jump that passes it. */
export function hoist(cx: Context, variable: Variable): TsStmt[] {
  if (variable.storage !== "local" || cx.hoisted.has(variable)) return [];
  cx.hoisted.add(variable);
  if (!isSizedAtRunTime(variable)) return declaration(cx, variable, false);
  const binding = cx.shared.bindingOf(variable);
  return [
    { kind: "variable", keyword: "let", binding, type: annotationOf(cx, variable.type), init: cx.runtime("NULL") },
  ];
}

export function declareLocal(cx: Context, variable: Variable): TsStmt[] {
  if (cx.analysis.targetRows.of(variable)) return declaration(cx, variable, false);
  if (cx.hoisted.has(variable)) {
    if (isSizedAtRunTime(variable))
      return [
        ts.run(ts.binary(ts.name(cx.shared.bindingOf(variable)), "=", initialValue(cx, variable, variable.init))),
      ];
    return variable.init && !isTable(cx, variable) ? asStatements(cx, [initialiseInPlace(cx, variable)]) : [];
  }
  const namesItself = mentions(
    variable,
    (part) =>
      (part.kind === "variable" && part.variable === variable) ||
      (part.kind === "sizeof" && part.operand?.kind === "variable" && part.operand.variable === variable),
  );
  if (!namesItself) return declaration(cx, variable, true);
  return [...declaration(cx, variable, false), ...asStatements(cx, [initialiseInPlace(cx, variable)])];
}

/** Storage for a variable that several files define and no one of them can own. */
export function declareShared(shared: Lowering, variable: Variable): void {
  const { place, trivia } = variable;
  const statements = declaration(new Context(shared), variable, false).map((part) => ({ ...part, place }));
  if (statements.length > 0)
    shared.output.declare(sharedHome(shared, variable), place.line, withNotes(statements, notesOf(trivia)));
}

export function declareStatic(outer: Context, variable: Variable): TsStmt[] {
  const cx = new Context(outer.shared, outer.unit);
  const statements = staticStorage(cx, variable);
  return [...cx.declareTemporaries(), ...statements];
}

/** An initialiser that needs another module's variable waits until all have loaded. */
function staticStorage(cx: Context, variable: Variable): TsStmt[] {
  const { links } = cx.analysis;
  const isOwner = links.resolve(variable) === variable;
  const isLate = mentions(variable, (part) => {
    if (part.kind === "function") return links.late.has(links.resolve(part.function));
    if (part.kind !== "variable") return false;
    const used = links.resolve(part.variable);
    const isEarlier = used.place.file !== variable.place.file || used.place.line < variable.place.line;
    const isHere = used.storage === "static local" || links.homes.get(used) === cx.unit;
    return used.library === undefined && !(isHere && isEarlier && used !== variable);
  });
  if (isOwner && !isLate) return declaration(cx, variable, true);
  const statements = isOwner ? declaration(cx, variable, false) : [];
  if (!variable.init) return statements;
  if (!isLate) return [ts.run(initialiseInPlace(cx, variable))];
  cx.shared.hasLateInitializers = true;
  return [...statements, ts.run(cx.call("onStart", ts.thunk(initialiseInPlace(cx, variable))))];
}
