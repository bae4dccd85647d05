import { integerOf } from "../ir/constants.ts";
import { arrayIn, isSame, positionIn } from "../ir/places.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { decayed, isCharacter } from "../ir/type-facts.ts";
import { idiomCalled } from "./library-calls.ts";
import type { Links } from "./link.ts";

/** A place inside the text of a variable. */
export interface Slice {
  readonly text: ExprOf<"variable">;
  readonly offset: Expr;
  /** The `n` of an offset that is `strlen(text) - n`, and so cannot lie behind the NUL. */
  readonly fromEnd: number | undefined;
}

const withoutCasts = (count: Expr): Expr =>
  count.kind === "cast" && count.type.kind === "integer" && count.type.size >= 4 ? withoutCasts(count.operand) : count;

/** The `n` of `strlen(text) - n`. */
export function distanceFromEnd(offset: Expr, text: Expr, links: Links): number | undefined {
  const count = withoutCasts(offset);
  if (count.kind === "arithmetic" && count.operator === "-") {
    const [before, back] = [distanceFromEnd(count.left, text, links), Number(integerOf(count.right) ?? -1)];
    return before !== undefined && back >= 0 && back < 2 ** 16 ? before + back : undefined;
  }
  const { idiom, args: [measured] = [] } = idiomCalled(count, links) ?? {};
  return idiom === "length" && measured && isSame(arrayIn(measured), text) ? 0 : undefined;
}

function sliceAt(text: Expr, offset: Expr | undefined, links: Links): Slice | undefined {
  const type = decayed(text.type);
  if (text.kind !== "variable" || !offset || integerOf(offset) === 0n) return undefined;
  if (type.kind !== "pointer" || !isCharacter(type.target)) return undefined;
  return { text, offset, fromEnd: distanceFromEnd(offset, text, links) };
}

/** `text + n` or `&text[n]` */
export function sliceIn(pointer: Expr, links: Links): Slice | undefined {
  const position = pointer.kind === "arithmetic" || pointer.kind === "address" ? positionIn(pointer) : undefined;
  return position && sliceAt(position.base, position.count, links);
}

/** `text[n]`, for a plain `char` other than the first. */
export function elementIn(element: Expr, links: Links): Slice | undefined {
  const isChar = element.type.kind === "integer" && element.type.signed;
  return element.kind === "index" && isChar ? sliceAt(element.base, element.index, links) : undefined;
}
