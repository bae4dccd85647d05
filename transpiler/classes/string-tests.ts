import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import { type List, mapHeads, mapLists, mapParts } from "../tidy/tree-walk.ts";
import { calleeOf, isSame } from "./idioms.ts";

// After `if (name === "a")`, TypeScript takes `name` to be "a" whatever is called meanwhile, and refuses `name === "b"`.

const sidesOf = (test: TsExpr, sign: "===" | "!=="): readonly TsExpr[] =>
  test.kind === "call" && calleeOf(test)?.name === sign ? test.args : [];

/** The strings that TypeScript may narrow where a test has this outcome. */
function narrowedBy(test: TsExpr, outcome: boolean): readonly TsExpr[] {
  if (test.kind === "prefix" && test.operator === "!") return narrowedBy(test.operand, !outcome);
  if (test.kind === "binary") return [...narrowedBy(test.left, outcome), ...narrowedBy(test.right, outcome)];
  if (test.kind === "name") return [];
  return sidesOf(test, outcome ? "===" : "!==");
}

function widenedIn(part: TsExpr, narrowed: readonly TsExpr[]): TsExpr {
  const given = (test: TsExpr, outcome: boolean): TsExpr[] => [...narrowed, ...narrowedBy(test, outcome)];
  if (part.kind === "binary" && (part.operator === "&&" || part.operator === "||"))
    return ts.binary(
      widenedIn(part.left, narrowed),
      part.operator,
      widenedIn(part.right, given(part.left, part.operator === "&&")),
    );
  if (part.kind === "conditional") {
    const { test, whenTrue, whenFalse } = part;
    return ts.conditional(
      widenedIn(test, narrowed),
      widenedIn(whenTrue, given(test, true)),
      widenedIn(whenFalse, given(test, false)),
    );
  }
  const sides = [...sidesOf(part, "==="), ...sidesOf(part, "!==")];
  const isLiteral = (side: TsExpr): boolean =>
    side.kind === "call" && calleeOf(side)?.name === "stringOf" && side.args[0]?.kind === "string";
  const widened = (side: TsExpr): TsExpr =>
    sides.includes(side) &&
    (narrowed.some((other) => isSame(side, other)) || (side === sides[0] && sides.every(isLiteral)))
      ? { kind: "postfix", operator: "as", operand: side, type: ts.keyword("string") }
      : widenedIn(side, narrowed);
  return mapParts(part, widened);
}

/** Casts the strings that are compared again where TypeScript may have narrowed them. */
export function widenStringTests(list: List, before: readonly TsExpr[] = []): List {
  const narrowed = [...before];
  return list.map((given): TsStmt => {
    if (given.kind === "labelled") return { ...given, body: widenStringTests([given.body], narrowed)[0]! };
    const test = "test" in given ? given.test : undefined;
    const [whenTrue, whenFalse] = [true, false].map((outcome) => (test ? narrowedBy(test, outcome) : [])) as [
      TsExpr[],
      TsExpr[],
    ];
    const own = mapHeads(given, (head) =>
      widenedIn(head, given.kind === "for" && head === given.step ? [...narrowed, ...whenTrue] : narrowed),
    );
    const statement = mapLists(own, (inner, at) =>
      widenStringTests(inner, [...narrowed, ...(at === 0 ? whenTrue : whenFalse)]),
    );
    // A branch may have left. So may one deep inside a block or a loop, which then narrows what follows that.
    narrowed.push(...whenFalse, ...(given.kind === "if" && !given.whenFalse ? [] : whenTrue), ...leakedBy(given));
    if (given.kind === "variable" && !given.type && given.init && narrowed.some((other) => isSame(given.init!, other)))
      narrowed.push(ts.name(given.binding));
    return statement;
  });
}

function leakedBy(statement: TsStmt): TsExpr[] {
  const leaked: TsExpr[] = [];
  mapLists(statement, (list) => {
    for (const inner of list) {
      const test = "test" in inner ? inner.test : undefined;
      const leaves = inner.kind === "if" && (inner.whenFalse || inner.whenTrue.some(({ kind }) => kind === "break"));
      leaked.push(
        ...(test ? narrowedBy(test, false) : []),
        ...(test && leaves ? narrowedBy(test, true) : []),
        ...leakedBy(inner),
      );
    }
    return list;
  });
  return leaked;
}
