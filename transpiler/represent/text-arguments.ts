import type { Facts } from "../analyse/analysis.ts";
import { type Access, Borrowing } from "../analyse/borrowing.ts";
import { entryCalled } from "../analyse/library-calls.ts";
import { readOnlyArguments } from "../analyse/read-only-text.ts";
import { integerOf } from "../ir/constants.ts";
import { arrayIn, isSame } from "../ir/places.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { isCharacter, isVarchar } from "../ir/type-facts.ts";
import { directCallee } from "../ir/walk.ts";
import { type Cause, textCauses } from "./causes.ts";
import type { TextSlot } from "./text-slots.ts";
import { LENGTH, TEXT, ZERO_TAIL } from "./text-states.ts";
import { sizeWithin } from "./text-writes.ts";
import { measuredBy, readsToLength, uncast } from "./varchar-uses.ts";

/** What a call does with a `char` array. */
export type ArgumentUse =
  | { readonly kind: "read"; readonly needs: number; readonly cause?: Cause }
  /** It reads bytes, and is given a copy of the whole array. */
  | { readonly kind: "copy"; readonly needs: number; readonly cause: Cause }
  | { readonly kind: "fill"; readonly access: Access; readonly byLibrary: boolean; readonly staysInside: boolean }
  | { readonly kind: "bytes"; readonly cause: Cause };

/** What becomes of a call's result. */
export type ResultUse = "discarded" | "tested" | "used";

const bytes = (cause: Cause): ArgumentUse => ({ kind: "bytes", cause });

export class TextArguments {
  readonly #facts: Facts;
  readonly #borrowing: Borrowing;

  constructor(facts: Facts) {
    this.#facts = facts;
    this.#borrowing = new Borrowing(facts.links);
  }

  useOf(call: ExprOf<"call">, index: number, slot: TextSlot, result: ResultUse): ArgumentUse {
    const { links, flows, readOnly } = this.#facts;
    const [arg, parameter] = [call.args[index]!, flows.parameterFor(call, index)];
    const entry = entryCalled(call, links);
    const isCopied = entry?.idiom === "copy bytes" && index === 1;
    const isRead = parameter
      ? readOnly.isTransient(parameter)
      : readOnlyArguments(call, links).includes(arg) ||
        ((entry?.idiom === "search text" || entry?.idiom === "search set") && (result !== "used" || index > 0));
    if ((isRead || isCopied) && readsToLength(call, index, links)) return { kind: "read", needs: LENGTH };
    if (isRead || (isCopied && this.#isLengthOf(call.args[2], arrayIn(arg)))) return { kind: "read", needs: TEXT };

    const callee = directCallee(call);
    const name = callee?.name ?? "a function";
    const cause = textCauses.seesTail(name);
    // The runtime's `memcpy` takes zeros from behind the end of a string.
    if (isCopied && !isVarchar(slot.type)) return { kind: "read", needs: TEXT | ZERO_TAIL, cause };
    const access = this.#borrowing.accessOf(call, index);
    if (!callee || !access) return bytes(textCauses.kept(name));
    if (access.returned && result === "used") return bytes(textCauses.returned(name));
    const byLibrary = links.resolve(callee).library !== undefined;
    const seen = parameter?.type.kind === "pointer" ? parameter.type.target : undefined;
    const isCharOrVoid = !seen || seen.kind === "void" || (isCharacter(seen) && seen.kind === "integer" && seen.signed);
    // With these a program means bytes, and a string around them would only be in the way.
    const meansBytes =
      entry?.args?.[index] === "writes bytes" && (entry.idiom ?? entry.copies ?? entry.transfers) !== undefined;
    if (!access.writes && arrayIn(arg).type.kind === "array" && "storage" in slot && !isVarchar(slot.type))
      return { kind: "copy", needs: access.asText ? TEXT : TEXT | ZERO_TAIL, cause };
    if (!access.writes || meansBytes || !isCharOrVoid) return bytes(textCauses.asBytes(name));
    if (isVarchar(slot.type) && !(byLibrary && access.asText)) return bytes(textCauses.asBytes(name));
    const isLimited = entry?.limit !== undefined && sizeWithin(call.args[entry.limit], arrayIn(arg)) !== undefined;
    const staysInside = isLimited || access.inPlace;
    if (!("storage" in slot) && !staysInside && !access.asText) return bytes(textCauses.overflowsIn(name));
    return { kind: "fill", access, byLibrary, staysInside };
  }

  /** `strlen(text)`, or one more. */
  #isLengthOf(size: Expr | undefined, text: Expr): boolean {
    const count = size && uncast(size);
    const takesNul = count?.kind === "arithmetic" && count.operator === "+" && integerOf(count.right) === 1n;
    const measured = count && measuredBy(takesNul ? count.left : count, this.#facts.links);
    return measured !== undefined && isSame(measured, text);
  }
}
