import { integerOf } from "../parse/constants.ts";
import type { Expr, Stmt } from "../parse/tree.ts";
import { someExpression } from "../parse/walk.ts";
import type { Links } from "./link.ts";
import { arrayIn, varcharOf } from "./text-slots.ts";
import { effectOf, libraryCall, type TextWrite } from "./text-writes.ts";

/** `v.len`, for a varchar variable. */
export const isLengthOf = (length: Expr, text?: Expr): boolean =>
  length.kind === "member" &&
  length.field.name === "len" &&
  varcharOf(length) !== undefined &&
  (!text || varcharOf(length) === varcharOf(text));

/** The `v.arr` of `v.len = strlen(v.arr)`. */
function measured(expression: Expr | undefined, links: Links): Expr | undefined {
  if (expression?.kind !== "assign" || expression.operator) return undefined;
  const value =
    expression.value.kind === "cast" && expression.value.type.kind === "integer" && expression.value.type.size > 1
      ? expression.value.operand
      : expression.value;
  const call = libraryCall(value, links);
  const text = call?.name === "strlen" && call.args[0] ? arrayIn(call.args[0]) : undefined;
  return text && isLengthOf(expression.target, text) ? text : undefined;
}

/**
 * A varchar is a string while its `len` is the length of its text. This finds the statements that only
 * keep that so, which then say nothing, and gives the writes after which it is not so.
 */
export function findLengthRituals(list: readonly Stmt[], links: Links, writes: Map<Expr, TextWrite>): TextWrite[] {
  const unmeasured = new Map<unknown, TextWrite>();
  const broken: TextWrite[] = [];
  for (const statement of [...list, undefined]) {
    const expression = effectOf(statement);
    const write = expression && writes.get(expression);
    const cleared = [...unmeasured.values()].find(
      ({ kind, target }) =>
        kind === "clear" &&
        expression?.kind === "assign" &&
        !expression.operator &&
        isLengthOf(expression.target, target) &&
        integerOf(expression.value) === 0n,
    );
    const text = measured(expression, links) ?? cleared?.target;
    if (text) {
      writes.set(expression!, { kind: "done", target: text });
      unmeasured.delete(varcharOf(text));
      continue;
    }
    // Anything but another plain write could see the stale length.
    const isPlain =
      write &&
      !someExpression(expression, (part) => isLengthOf(part) || (part.kind === "call" && !libraryCall(part, links)));
    if (!isPlain) broken.push(...unmeasured.values());
    if (!isPlain) unmeasured.clear();
    if (!write || write.kind === "done" || !varcharOf(write.target)) continue;
    if (write.kind === "cut" && isLengthOf(write.at, write.target))
      writes.set(expression, { kind: "done", target: write.target });
    else unmeasured.set(varcharOf(write.target), write);
  }
  return broken;
}
