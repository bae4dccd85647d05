import { uncast as uncastPointer } from "../analyse/allocators.ts";
import { entryCalled, idiomCalled } from "../analyse/library-calls.ts";
import type { Links } from "../analyse/link.ts";
import { useOf } from "../ir/build.ts";
import { integerOf } from "../ir/constants.ts";
import { testedBy } from "../ir/operand-uses.ts";
import { arrayIn, isSame } from "../ir/places.ts";
import type { Expr, Stmt, Unit } from "../ir/tree.ts";
import { directCallee, effectOf, hasEffects, listOf, someExpression, visitUnit } from "../ir/walk.ts";
import { measuredBy, uncast } from "./varchar-uses.ts";

interface Store {
  readonly target: Expr;
  readonly value: Expr;
}

/** The text of `strlen(text) + 1`, in any order, and times 1. */
function textSizedBy(sizes: readonly Expr[], links: Links): Expr | undefined {
  const [size, another] = sizes.map(uncast).filter((factor) => integerOf(factor) !== 1n);
  if (another || size?.kind !== "arithmetic") return undefined;
  if (size.operator === "*") return textSizedBy([size.left, size.right], links);
  const length = [size.left, size.right].filter((term) => integerOf(term) !== 1n);
  return size.operator === "+" && length.length === 1 ? measuredBy(length[0]!, links) : undefined;
}

function leaves(branch: Stmt): boolean {
  const last = listOf(branch).at(-1);
  const effect = effectOf(last);
  if (effect?.kind === "call") return directCallee(effect)?.attributes.has("noreturn") === true;
  return ["return", "goto", "break", "continue"].includes(last?.kind ?? "");
}

/** The pointer that an `if` tests for NULL last of all, if it then goes elsewhere. */
export function guardedBy(statement: Stmt | undefined, allowsOthers: boolean): Expr | undefined {
  if (statement?.kind !== "if" || statement.whenFalse || !leaves(statement.whenTrue)) return undefined;
  const { test } = statement;
  const last = testedBy(allowsOthers && test.kind === "logical" && test.operator === "||" ? test.right : test);
  return last?.negated ? last.operand : undefined;
}

export function storeIn(statement: Stmt): Store | undefined {
  if (statement.kind === "declare") {
    const { variable, place } = statement;
    return variable.init?.kind === "value" ? { target: useOf(variable, place), value: variable.init.value } : undefined;
  }
  const store = effectOf(statement) ?? guardedBy(statement, true);
  return store?.kind === "assign" && !store.operator ? store : undefined;
}

/** The places where a program makes a copy of some text on the heap: `strdup`, or `malloc` and then `strcpy`. */
export class TextCopies {
  /** What each allocation comes to hold. */
  readonly texts = new Map<Expr, Expr>();
  /** The `strcpy` that fills it. */
  readonly fills = new Map<Expr, Expr>();
  readonly #links: Links;

  constructor(units: readonly Unit[], links: Links) {
    this.#links = links;
    const statement = (block: Stmt): void => {
      if (block.kind === "block") block.body.forEach((_, at) => this.#match(block.body, at));
    };
    const expression = (call: Expr): void => {
      const { idiom, args: [text] = [] } = idiomCalled(call, links) ?? {};
      if (idiom === "duplicate text" && text) this.texts.set(call, text);
    };
    for (const unit of units) visitUnit(unit, { statement, expression });
  }

  #match(list: readonly Stmt[], at: number): void {
    const links = this.#links;
    const store = storeIn(list[at]!);
    const allocation = store && uncastPointer(store.value);
    const { idiom } = (allocation && entryCalled(allocation, links)) ?? {};
    if (!store || allocation?.kind !== "call" || (idiom !== "allocate" && idiom !== "allocate zeros")) return;
    const text = textSizedBy(allocation.args, links);
    if (!text || hasEffects(text) || hasEffects(store.target)) return;
    const tested = guardedBy(list[at + 1], false);
    const fill = effectOf(list[at + (tested && isSame(tested, store.target) ? 2 : 1)]);
    const { idiom: filling, args: [into, from] = [] } = (fill && idiomCalled(fill, links)) ?? {};
    if (!fill || filling !== "copy text" || !into || !from || !isSame(into, store.target)) return;
    if (!isSame(arrayIn(from), text) || someExpression(text, (part) => isSame(part, store.target))) return;
    this.texts.set(allocation, text);
    this.fills.set(allocation, fill);
  }
}
