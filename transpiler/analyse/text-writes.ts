import { integerOf } from "../parse/constants.ts";
import type { Expr, ExprOf, Stmt } from "../parse/tree.ts";
import { isCharacter } from "../parse/type-facts.ts";
import { hasEffects } from "../parse/walk.ts";
import { directCallee } from "./call-graph.ts";
import type { Links } from "./link.ts";
import { arrayIn, isCharArray, varcharOf } from "./text-slots.ts";

/** A statement that sets the text in a `char` array, and leaves it terminated. `target` is the array. */
export type TextWrite = { readonly target: Expr } & (
  | { readonly kind: "copy" | "append"; readonly source: Expr }
  /** `sprintf`, or `snprintf` with its `size`. */
  | { readonly kind: "format"; readonly args: readonly Expr[]; readonly size: Expr | undefined }
  /** `strncpy`, where a NUL is known to follow. */
  | { readonly kind: "copy part"; readonly source: Expr; readonly count: Expr }
  | { readonly kind: "clear"; readonly bytes: number }
  /** `text[at] = 0` */
  | { readonly kind: "cut"; readonly at: Expr }
  /** The cut after a `strncpy`, which "copy part" has already made. */
  | { readonly kind: "done" }
);

export function libraryCall(expression: Expr, links: Links): { name: string; args: readonly Expr[] } | undefined {
  const callee = expression.kind === "call" ? directCallee(expression) : undefined;
  return callee && links.resolve(callee).library === "libc"
    ? { name: callee.name, args: (expression as ExprOf<"call">).args }
    : undefined;
}

/** What a statement evaluates only for its effect. */
export function effectOf(statement: Stmt | undefined): Expr | undefined {
  const expression = statement?.kind === "expression" ? statement.expression : undefined;
  return expression?.kind === "cast" && expression.type.kind === "void" ? expression.operand : expression;
}

const numberIn = (expression: Expr): number | undefined => {
  const value = integerOf(expression);
  return value === undefined ? undefined : Number(value);
};
const sizeOfArray = ({ type }: Expr): number => (type.kind === "array" ? (type.length ?? 0) : 0);

/** Whether two expressions with no effects name the same thing. */
export function isSame(a: Expr, b: Expr): boolean {
  if (a.kind === "variable" && b.kind === "variable") return a.variable === b.variable;
  if (a.kind === "member" && b.kind === "member") return a.field === b.field && isSame(a.object, b.object);
  if (a.kind === "deref" && b.kind === "deref") return isSame(a.operand, b.operand);
  if (a.kind === "index" && b.kind === "index") return isSame(a.base, b.base) && isSame(a.index, b.index);
  return integerOf(a) !== undefined && integerOf(a) === integerOf(b);
}

function cutIn(expression: Expr | undefined): Extract<TextWrite, { kind: "cut" | "clear" }> | undefined {
  if (expression?.kind !== "assign" || expression.operator || !isCharacter(expression.type)) return undefined;
  const { target: element, value } = expression;
  const target = element.kind === "index" ? element.base : element.kind === "deref" ? element.operand : undefined;
  if (!target || !isCharArray(target.type) || integerOf(value) !== 0n || hasEffects(target)) return undefined;
  if (element.kind !== "index" || numberIn(element.index) === 0) return { kind: "clear", target, bytes: 1 };
  const at = numberIn(element.index);
  return at === undefined || (at > 0 && at < sizeOfArray(target))
    ? { kind: "cut", target, at: element.index }
    : undefined;
}

function simpleWrite(expression: Expr | undefined, links: Links): TextWrite | undefined {
  const call = expression && libraryCall(expression, links);
  const [first, second, third] = call?.args ?? [];
  if (!call || !first || !second) return cutIn(expression);
  const target = arrayIn(first);
  if (!isCharArray(target.type) || hasEffects(target)) return undefined;
  const within = (size: Expr | undefined): number | undefined => {
    const bytes = size && numberIn(size);
    return bytes !== undefined && bytes >= 1 && bytes <= sizeOfArray(target) ? bytes : undefined;
  };
  if (call.name === "strcpy" || call.name === "strcat")
    return { kind: call.name === "strcpy" ? "copy" : "append", target, source: second };
  if (call.name === "sprintf") return { kind: "format", target, args: call.args.slice(1), size: undefined };
  if (call.name === "snprintf" && third && within(second))
    return { kind: "format", target, args: call.args.slice(2), size: second };
  const cleared =
    call.name === "bzero"
      ? within(second)
      : call.name === "memset" && integerOf(second) === 0n
        ? within(third)
        : undefined;
  return cleared === undefined ? undefined : { kind: "clear", target, bytes: cleared };
}

/** `strncpy` leaves no NUL after a full copy, so the one before or after it must, or the array's last byte, which stays 0. */
function partialCopy(
  list: readonly Stmt[],
  at: number,
  links: Links,
  writes: Map<Expr, TextWrite>,
): TextWrite | undefined {
  const expression = effectOf(list[at]);
  const call = expression && libraryCall(expression, links);
  const [first, source, count] = call?.name === "strncpy" ? call.args : [];
  const target = first && arrayIn(first);
  if (
    !target ||
    !source ||
    !count ||
    !isCharArray(target.type) ||
    hasEffects(target) ||
    hasEffects(count) ||
    hasEffects(source)
  )
    return undefined;
  const [bytes, size] = [numberIn(count), sizeOfArray(target)];
  if (bytes !== undefined && (bytes < 0 || bytes > size)) return undefined;

  const following = effectOf(list[at + 1]);
  const cut = cutIn(following);
  if (cut?.kind === "cut" && isSame(cut.target, target)) {
    const end = numberIn(cut.at);
    const endsCopy =
      bytes === undefined
        ? isSame(cut.at, count)
        : end !== undefined && (bytes === size ? end === size - 1 : end <= bytes);
    if (endsCopy) writes.set(following!, { kind: "done", target: cut.target });
    if (endsCopy) return { kind: "copy part", target, source, count: cut.at };
  }
  const before = simpleWrite(effectOf(list[at - 1]), links);
  const isCleared =
    before?.kind === "clear" && isSame(before.target, target) && bytes !== undefined && before.bytes > bytes;
  return isCleared || (bytes === size - 1 && !varcharOf(target))
    ? { kind: "copy part", target, source, count }
    : undefined;
}

/** Adds the text writes among a list of statements, by their expression. */
export function findTextWrites(list: readonly Stmt[], links: Links, writes: Map<Expr, TextWrite>): void {
  list.forEach((statement, at) => {
    const expression = effectOf(statement);
    if (!expression || writes.has(expression)) return;
    const write = simpleWrite(expression, links) ?? partialCopy(list, at, links, writes);
    if (write) writes.set(expression, write);
  });
}
