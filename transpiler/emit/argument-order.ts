import { entryCalled } from "../analyse/library-calls.ts";
import { isStatusArea } from "../analyse/status-pointers.ts";
import { isCreation, isStdString } from "../ir/cpp.ts";
import { isSame } from "../ir/places.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { isAggregate, isArithmetic } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import { directCallee, hasEffects, operandsOf, someExpression } from "../ir/walk.ts";
import type { Context } from "./context.ts";

/** An operation of C++ on strings and numbers, which follows no pointer. */
const computesString = (cx: Context, call: ExprOf<"call">): boolean =>
  directCallee(call)?.library === "internal" &&
  entryCalled(call, cx.analysis.links)?.pure === true &&
  call.args.every(({ kind, type }) => kind === "string" || isStdString(type) || isArithmetic(type));

/** Whether it reads something that a call, or another argument, could change. */
function readsShared(cx: Context, expression: Expr, onlyAddress = false): boolean {
  const reads = (part: Expr): boolean => readsShared(cx, part);
  const loads = !onlyAddress && expression.type.kind !== "array" && expression.type.kind !== "function";
  switch (expression.kind) {
    case "variable": {
      const { links, storage } = cx.analysis;
      const variable = links.resolve(expression.variable);
      const isFixed = !isAggregate(variable.type) && !storage.isBoxed(variable) && !storage.reassigned.has(variable);
      return loads && !isFixed && !storage.isPrivate(variable);
    }
    case "address":
      return readsShared(cx, expression.operand, true);
    case "member":
      return loads || readsShared(cx, expression.object, true);
    case "deref":
    case "index":
      return loads || operandsOf(expression).some(reads);
    case "call":
      if (isCreation(expression)) return false;
      return !computesString(cx, expression) || expression.args.some(reads);
    case "macro call":
    case "va_arg":
    case "statements":
      return true;
    default:
      return operandsOf(expression).some(reads);
  }
}

function writesShared(cx: Context, expression: Expr): boolean {
  const { calls, storage } = cx.analysis;
  return someExpression(expression, (part) => {
    if (part.kind === "call") return calls.hasEffects(part);
    if (part.kind === "assign" || part.kind === "step")
      return part.target.kind !== "variable" || !storage.isPrivate(part.target.variable);
    return part.kind === "va_arg" || part.kind === "statements";
  });
}

/** False where an argument only reads what no code in another can change. */
function mayChangeValueOf(cx: Context, writer: Expr, reader: Expr): boolean {
  const { links, storage, calls } = cx.analysis;
  const read = reader.kind === "cast" ? reader.operand : reader;
  if (
    someExpression(
      writer,
      ({ kind }) => kind === "assign" || kind === "step" || kind === "returned" || kind === "statements",
    )
  )
    return true;
  const anyCall = (test: (call: ExprOf<"call">) => boolean): boolean =>
    someExpression(writer, (part) => part.kind === "call" && test(part));
  // A fork is awaited.
  if (entryCalled(read, links)?.steady) return anyCall((call) => calls.waitsAt(call));
  const isCode = read.kind === "member" && read.field.name === "sqlcode" && read.object.kind === "variable";
  if (isCode && isStatusArea(read.object.type)) return someExpression(writer, cx.shared.changesStatus);
  const variable = read.kind === "variable" ? links.resolve(read.variable) : undefined;
  if (!variable || isAggregate(variable.type) || storage.isBoxed(variable)) return true;
  const writers = calls.reachOf(storage.writers.get(variable) ?? []);
  return anyCall((call) => writers.includes(call) || (writers.runsUnseen && calls.waitsAt(call)));
}

/** A name for the temporary that holds an argument. */
export function nameOfArgument(arg: Expr): string {
  if (arg.kind === "cast") return nameOfArgument(arg.operand);
  const name = arg.kind === "variable" ? arg.variable.name : arg.kind === "member" ? arg.field.name : undefined;
  const callee = arg.kind === "call" ? directCallee(arg) : undefined;
  if (callee?.member?.constructs) return `new_${callee.member.of.tag}`;
  const verb = callee?.spelling ?? callee?.name ?? "";
  return name ? `${name}_before` : /^\w+$/.test(verb) ? `${verb}_result` : "argument";
}

/** Whether one argument changes a local that another mentions, as in `f(i++, i)`. */
function sharesLocal(writer: Expr, other: Expr): boolean {
  return someExpression(writer, (part) => {
    const target = part.kind === "assign" || part.kind === "step" ? part.target : undefined;
    return (
      target?.kind === "variable" &&
      someExpression(other, (use) => use.kind === "variable" && use.variable === target.variable)
    );
  });
}

/** Whether the two sides of an assignment depend on their order, as in `*p++ = toupper(*p)`. */
export const isUnsequenced = ({ target, value }: ExprOf<"assign">): boolean =>
  target.kind !== "variable" && (sharesLocal(target, value) || sharesLocal(value, target));

/** gcc computes the right side of `=` first, but leaves the reading of `i` or `array[i]` until the store. */
export function isComputedFirst({ operator, value }: ExprOf<"assign">): boolean {
  if (operator) return hasEffects(value);
  if (value.kind === "index" && value.base.type.kind === "array") return value.index.kind !== "variable";
  return value.kind !== "variable";
}

/** Whether gcc, given `variable + call()`, makes the call first and reads what it left in the variable. */
export function readsAfterCall(cx: Context, left: Expr, right: Expr, type: CType): boolean {
  const { links, storage, calls, keys } = cx.analysis;
  if (left.kind !== "variable" || !keys.same(left.type, type) || !hasEffects(right)) return false;
  const variable = links.resolve(left.variable);
  if (storage.isPrivate(variable)) return false;
  const isGivenAddress = (part: Expr): boolean => part.kind === "address" && isSame(part.operand, left);
  const writers = calls.reachOf(storage.writers.get(variable) ?? []);
  return someExpression(
    right,
    (part) => part.kind === "call" && (part.args.some(isGivenAddress) || writers.includes(part)),
  );
}

/** The arguments whose values depend on the order in which they are evaluated. */
export function orderSensitive(cx: Context, args: readonly Expr[]): Expr[] {
  if (args.length < 2) return [];
  const writes = args.map((arg) => writesShared(cx, arg));
  const reads = args.map((arg, at) => writes.includes(true) && (writes[at] || readsShared(cx, arg)));
  const disturbs = (a: number, b: number): boolean =>
    a !== b &&
    ((writes[a]! && reads[b]! && mayChangeValueOf(cx, args[a]!, args[b]!)) || sharesLocal(args[a]!, args[b]!));
  const changesSomething = args.map(
    (arg, at) => writes[at] || someExpression(arg, ({ kind }) => kind === "assign" || kind === "step"),
  );
  const writers = args.flatMap((_, at) => (changesSomething[at] ? [at] : []));
  return args.filter(
    (_, at) =>
      writers.some((writer) => disturbs(writer, at)) ||
      (changesSomething[at] && args.some((__, other) => disturbs(at, other))),
  );
}
