import { uncast } from "../analyse/allocators.ts";
import { emptied } from "../ir/build.ts";
import { isSame } from "../ir/places.ts";
import { rewriteFunction } from "../ir/rewrite.ts";
import type { Expr, Stmt } from "../ir/tree.ts";
import { effectOf, functionsOf, hasEffects, listOf, someStatement } from "../ir/walk.ts";
import type { FixedTexts } from "../represent/fixed-texts.ts";
import type { Analysis } from "../represent/forms.ts";
import { guardedBy, storeIn } from "../represent/text-copies.ts";

const isEntered = (statement: Stmt): boolean =>
  someStatement(statement, ({ kind }) => kind === "label" || kind === "case");

/** `if (p) free(p);` */
function onlyFrees(statement: Stmt, texts: FixedTexts): boolean {
  if (statement.kind !== "if" || statement.whenFalse || hasEffects(statement.test)) return false;
  return listOf(statement.whenTrue).every((inner) => {
    const call = effectOf(inner);
    return call !== undefined && texts.isNeedless(call);
  });
}

function withoutTests(list: readonly Stmt[], texts: FixedTexts): Stmt[] {
  const copiedTo = (statement: Stmt | undefined): Expr | undefined => {
    const store = statement && storeIn(statement);
    return store && texts.copiedBy(uncast(store.value)) ? store.target : undefined;
  };
  return list.flatMap((statement, at): Stmt[] => {
    if (statement.kind !== "if" || isEntered(statement)) return [statement];
    const tested = guardedBy(statement, true);
    if (tested && copiedTo(statement)) {
      const { test, place, trivia } = statement;
      const copy: Stmt = { kind: "expression", expression: tested, place, trivia };
      return test.kind === "logical"
        ? [
            { ...statement, test: test.left },
            { ...copy, trivia: {} },
          ]
        : [copy];
    }
    const [copy, alone] = [copiedTo(list[at - 1]), guardedBy(statement, false)];
    const isSure = copy && alone && isSame(copy, alone);
    return [
      isSure || (listOf(statement.whenTrue).length > 0 && onlyFrees(statement, texts)) ? emptied(statement) : statement,
    ];
  });
}

/** A copy that is a string cannot fail, and is not freed. This drops the tests around both. */
export function dropCopyTests({ units, fixedTexts }: Analysis): void {
  if (!fixedTexts) return;
  const statement = (block: Stmt): Stmt => {
    if (block.kind !== "block") return block;
    const body = withoutTests(block.body, fixedTexts);
    return body.every((part, at) => part === block.body[at]) ? block : { ...block, body };
  };
  for (const fn of units.flatMap(functionsOf)) rewriteFunction(fn, { statement });
}
