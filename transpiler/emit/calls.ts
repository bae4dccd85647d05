import { callMismatch } from "../../rules/c/call-mismatch.ts";
import { unsupportedConstruct } from "../../rules/c/unsupported-construct.ts";
import type { Place } from "../../rules/place.ts";
import { readOnlyArguments, takesText } from "../analyse/read-only-text.ts";
import { literalText } from "../ir/constants.ts";
import { arrayIn } from "../ir/places.ts";
import type { CFunction, Expr, ExprOf, Variable } from "../ir/tree.ts";
import { functionOf, isCharacter, pointerTo, VOID_POINTER } from "../ir/type-facts.ts";
import { isOpaque, isOpen } from "../ir/type-keys.ts";
import type { CType, FunctionType } from "../ir/types.ts";
import { directCallee } from "../ir/walk.ts";
import { builtInOf, entryOf } from "../library/table.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import { type Taken, takenByAll } from "../represent/text-parameters.ts";
import { SourceError } from "../source/source-error.ts";
import { nameOfArgument, orderSensitive } from "./argument-order.ts";
import { spill } from "./assignments.ts";
import { lowerFor } from "./conditions.ts";
import type { Context } from "./context.ts";
import { convert, converted, finished, nullOf, unsupportedValue, zeroOf } from "./conversions.ts";
import { lowerAs, lowerEffects, lowerValue } from "./expressions.ts";
import { actualType, callable, libraryCallback } from "./function-pointers.ts";
import { looseArgument, reportCallbacks, throughLibrary } from "./installed.ts";
import { lengthRange, wrapped } from "./integers.ts";
import { reportLibraryUse } from "./library-calls.ts";
import { Lender } from "./loans.ts";
import { locationOf } from "./locations.ts";
import { withMessage } from "./messages.ts";
import { pointsAtPlain } from "./plain-structs.ts";
import { givesTuple, takeResults } from "./returned-values.ts";
import { allocation } from "./runtime.ts";
import { clearStrings } from "./string-arrays.ts";
import { lowerCopy, lowerWritingCall } from "./strings.ts";
import { boundThread, lowerByteUse, lowerIdiom } from "./struct-calls.ts";
import { descriptorOf, givesStrings, heldType } from "./types.ts";
import { sequence, stored, type Value } from "./value.ts";

export function functionValue(cx: Context, declared: CFunction, place: Place): Value {
  const target = cx.analysis.links.resolve(declared);
  const type = pointerTo(actualType(target));
  if (declared.weak && cx.analysis.links.missing.has(target)) return nullOf(cx, type);
  if (!reportLibraryUse(cx, target, place)) return unsupportedValue(cx, target.name, type);
  return { ts: ts.name(cx.shared.bindingOf(target)), type, isFunction: true };
}

/** An argument in the `...` of a call: a string, any pointer, or a number of either kind. */
function variadicArgument(cx: Context, value: Value): Value {
  const { type } = value;
  if (type.kind === "integer") return wrapped(cx, value);
  if (type.kind === "record") return { ts: allocation(descriptorOf(cx, type), "create", value.ts), type };
  if (type.kind === "void") return converted(cx, value, VOID_POINTER);
  return functionOf(type)
    ? converted(cx, value, VOID_POINTER)
    : value.uncast && !functionOf(value.uncast.type)
      ? value.uncast
      : value;
}

/** The library works on bytes, so it needs no cast between kinds of `char`. */
function libraryArgument(cx: Context, value: Value, parameter: CType): Value {
  const origin = value.uncast ?? value;
  if (
    parameter.kind !== "pointer" ||
    origin.type.kind !== "pointer" ||
    functionOf(origin.type) ||
    pointsAtPlain(cx, origin.type)
  )
    return converted(cx, value, parameter);
  if (takesText(parameter)) return origin;
  const isBytes = isCharacter(parameter.target) && isCharacter(origin.type.target);
  return isBytes || isOpaque(parameter.target) ? finished(cx, origin) : converted(cx, value, parameter);
}

const hasSpareNul = ({ ts: text }: Value): boolean => text.kind === "string" && text.value.endsWith("\0");

/** The library reads such an argument up to its NUL, so one that the author has added to a literal can go. */
function withoutSpareNul(text: Value): Value {
  const { ts: literal } = text;
  if (literal.kind !== "string" || !hasSpareNul(text)) return text;
  return { ...text, ts: ts.string(literal.value.slice(0, literal.value.indexOf("\0"))) };
}

/** An argument for one of the tree's own functions. */
function ownArgument(cx: Context, arg: Expr, parameter: Variable): Value {
  const type = heldType(cx, parameter);
  const loose = convert(cx, lowerFor(cx, arg, type), type);
  return cx.analysis.texts.has(parameter) ? loose : asTaken(cx, loose, cx.analysis.textParameters.get(parameter));
}

/** Without the conversions that the callee makes itself. */
function asTaken(cx: Context, loose: Value, taken: Taken | undefined): Value {
  return taken === "text" && loose.text ? loose : finished(cx, taken && loose.uncast ? loose.uncast : loose);
}

function lowerArgument(
  cx: Context,
  call: ExprOf<"call">,
  index: number,
  signature: FunctionType,
  target: CFunction | undefined,
): Value {
  const arg = call.args[index]!;
  const declared = isOpen(signature) ? undefined : signature.parameters[index];
  const asBytes = cx.analysis.lifting.structs?.byteUseAt(arg);
  if (asBytes) return converted(cx, lowerByteUse(cx, asBytes), declared ?? VOID_POINTER);
  if (!declared) return looseArgument(cx, call, variadicArgument(cx, lowerValue(cx, arg)));
  if (target?.library === undefined) {
    const parameter = target?.definition?.parameters[index];
    if (!target && literalText(arg) !== undefined && cx.analysis.pointerTexts.has(signature, index))
      return lowerValue(cx, arg);
    const taken = target && takenByAll(target, index, cx.analysis);
    if (taken) return asTaken(cx, convert(cx, lowerValue(cx, arg), declared), taken);
    return parameter ? ownArgument(cx, arg, parameter) : converted(cx, lowerValue(cx, arg), declared);
  }
  const init = arg.kind === "address" && arg.operand.kind === "compound literal" ? arg.operand.init : undefined;
  const isWhole =
    init?.kind === "value" && declared.kind === "pointer" && cx.analysis.keys.same(init.value.type, declared.target);
  if (isWhole && entryOf(target)?.takesNumber === index) return wrapped(cx, lowerValue(cx, init.value));
  const callback = functionOf(declared);
  const thread = cx.analysis.lifting.structs?.threadAt(call);
  if (callback) return libraryCallback(cx, thread ? boundThread(cx, thread) : lowerValue(cx, arg), callback, call);
  if (thread && index === thread.at + 1) return nullOf(cx, declared);
  const value = libraryArgument(cx, lowerValue(cx, arg), declared);
  return hasSpareNul(value) && readOnlyArguments(call, cx.analysis.links).includes(arg)
    ? withoutSpareNul(value)
    : value;
}

function reportMismatch(cx: Context, call: ExprOf<"call">, signature: FunctionType, name: string): void {
  const seen = functionOf(call.callee.type)!;
  const isFloat = (type: CType): boolean => type.kind === "float";
  const passed = call.args.map((arg, at) => (seen.prototyped ? seen.parameters[at] : undefined) ?? arg.type);
  const wrongKind = passed.findIndex(
    (type, at) => signature.parameters[at] && isFloat(type) !== isFloat(signature.parameters[at]),
  );
  if (call.args.length < signature.parameters.length) {
    cx.report(
      callMismatch,
      call.place,
      `${name} takes ${signature.parameters.length} arguments and is given ${call.args.length}`,
    );
  } else if (wrongKind >= 0)
    cx.report(callMismatch, call.place, `argument ${wrongKind + 1} of ${name} is not of the kind that it takes`);
  else if (isFloat(seen.result) !== isFloat(signature.result) && seen.result.kind !== "void") {
    cx.report(callMismatch, call.place, `${name} does not return the kind of number that it is declared to here`);
  }
}

/** gcc evaluates arguments from right to left. Where that shows, they go through temporaries. */
function lowerArguments(
  cx: Context,
  call: ExprOf<"call">,
  signature: FunctionType,
  target: CFunction | undefined,
  first: TsExpr[],
  lent: ReadonlyMap<Expr, TsExpr>,
): TsExpr[] {
  const taken = signature.variadic || isOpen(signature) ? call.args.length : signature.parameters.length;
  const sensitive = call.inOrder ? [] : orderSensitive(cx, call.args).slice(1);
  const args: TsExpr[] = [];
  for (
    let at = Math.max(taken, call.args.length, isOpen(signature) ? 0 : signature.parameters.length) - 1;
    at >= 0;
    at--
  ) {
    const arg = call.args[at];
    const parameter = target?.definition?.parameters[at];
    if (!arg) args[at] = finished(cx, zeroOf(cx, parameter ? heldType(cx, parameter) : signature.parameters[at]!)).ts;
    else if (at >= taken) first.push(...lowerEffects(cx, arg));
    else if (parameter?.returned === "out") continue;
    else if (lent.has(arg)) args[at] = lent.get(arg)!;
    else {
      const value = lowerArgument(cx, call, at, signature, target);
      args[at] = (sensitive.includes(arg) ? spill(cx, value, parameter?.name ?? nameOfArgument(arg), first) : value).ts;
    }
  }
  return args.filter((arg) => arg !== undefined);
}

/** The arguments of a `sprintf` after its target. */
export function lowerFormatArguments(cx: Context, args: readonly Expr[], first: TsExpr[]): TsExpr[] {
  const sensitive = orderSensitive(cx, args).slice(1);
  const lowered = args.toReversed().map((arg) => {
    const given = variadicArgument(cx, lowerValue(cx, arg));
    const value = arg === args[0] ? withoutSpareNul(given) : given;
    return (sensitive.includes(arg) ? spill(cx, value, nameOfArgument(arg), first) : value).ts;
  });
  return lowered.reverse();
}

function lowerBuiltin(cx: Context, call: ExprOf<"call">): Value | undefined {
  const [operand] = call.args;
  const builtIn = builtInOf(call);
  if (builtIn === "va_start") {
    if (!cx.rest) throw new SourceError(unsupportedConstruct, call.place, "va_start is used in a function without ...");
    return { ts: cx.call("va_start", ts.name(cx.rest)), type: VOID_POINTER };
  }
  if (builtIn === "va_copy" && operand)
    return { ts: cx.call("va_copy", lowerAs(cx, operand, VOID_POINTER)), type: VOID_POINTER };
  if (builtIn !== "setjmp" || !operand) return undefined;
  if (!cx.jumps) throw new SourceError(unsupportedConstruct, call.place, "setjmp is used outside a function");
  return stored(cx.jumps.setjmp(call, lowerAs(cx, operand, VOID_POINTER)), call.type);
}

const placeIn = (arg: Expr): Expr => (arg.kind === "returned" ? arg.operand : arrayIn(arg));

const fillerOf = (cx: Context, callee: CFunction): TsExpr =>
  givesTuple(callee) ? cx.runtime("fillTuple", "internal") : cx.runtime("fill");

export function lowerCall(cx: Context, call: ExprOf<"call">): Value {
  const { links, calls, texts, magnitudes, lifting } = cx.analysis;
  const idiom = lifting.idiomAt(call);
  if (idiom) return lowerIdiom(cx, idiom);
  const cleared = lifting.clearedBy(call);
  if (cleared) return clearStrings(cx, cleared);
  const declared = directCallee(call);
  const builtin = declared && (lowerBuiltin(cx, call) ?? lowerWritingCall(cx, call) ?? lowerCopy(cx, call));
  if (builtin) return builtin;

  const target = declared && links.resolve(declared);
  if (target && !reportLibraryUse(cx, target, call.place, call)) {
    if (call.args.length > 0) cx.lostCalls.push(call.callee.place);
    return unsupportedValue(cx, `the call to ${target.name}`, target.type.result);
  }
  if (target) reportCallbacks(cx, call, target);
  const awaitsCallback = target !== undefined && calls.handsOverWaiting(call);
  if (awaitsCallback && entryOf(target)?.callback?.waiting !== "twin")
    throw new SourceError(
      unsupportedConstruct,
      call.place,
      `${target.name} is given a function that may wait, as SQL or a sleep does`,
    );
  const pointer = target ? undefined : lowerValue(cx, call.callee);
  const signature = target ? actualType(target) : (functionOf(pointer!.type) ?? functionOf(call.callee.type)!);
  if (target && !isOpen(signature)) reportMismatch(cx, call, signature, target.name);
  const callee = !target
    ? throughLibrary(cx, call, callable(cx, pointer!, signature), signature)
    : awaitsCallback
      ? cx.runtime(`${target.name}Async`, target.library)
      : ts.name(cx.shared.bindingOf(target));

  const first: TsExpr[] = [];
  const lender = new Lender(cx);
  const givenBack = call.args.filter((_, at) => target?.definition?.parameters[at]?.returned);
  const filled = call.args.filter(
    (arg) => (lifting.isLent(arg) || arg.kind === "returned") && !givenBack.includes(arg),
  );
  const lent = new Map(filled.map((arg) => [arg, lender.lend(placeIn(arg))!]));
  const lowered = lowerArguments(cx, call, signature, target, first, lent);
  const fixed = signature.parameters.length;
  const isMovable = !call.inOrder && !call.args.slice(fixed).some((arg) => lent.has(arg));
  const formatAt = target && isMovable ? cx.analysis.messages.formatAt(target) : undefined;
  const args = formatAt === undefined ? lowered : withMessage(cx, call.args, lowered, formatAt, fixed);
  const plain: TsExpr = lent.size > 0 ? ts.call(fillerOf(cx, target!), callee, ...args) : ts.call(callee, ...args);
  const mayPromise = !target && calls.mayHoldWaiting(signature);
  const done = calls.waitsAt(call)
    ? ts.awaited(plain)
    : mayPromise
      ? ts.call(cx.runtime("atOnce", "internal"), plain)
      : plain;
  const type = target ? heldType(cx, target) : signature.result;
  const returned = givenBack.map((arg) => locationOf(cx, placeIn(arg)).target);
  const parts = lent.size + returned.length > 0 ? takeResults(cx, done, target!, lender.targets, returned) : [done];
  const result = stored(sequence([...first, ...parts.slice(0, -1)], parts.at(-1)!), type);
  if (!target) return { ...result, text: givesStrings(cx, signature) };
  return {
    ...result,
    text: texts.has(target),
    range: lengthRange(target) ?? (magnitudes.nonNegative.has(target) ? [0n, result.range![1]] : result.range),
  };
}
