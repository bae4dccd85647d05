import { keepLoopsChecked } from "../emit/sequences.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import { code, commentsOf, inPlaceOf, notesIn, standing } from "./comments.ts";
import { completes, escapes, jumpsTo, statementCompletes } from "./flow.ts";
import {
  isLoop,
  type List,
  mapLists,
  rewriteLists,
  someStatement,
  type StmtOf,
  unlabelled,
  visitStatements,
} from "./tree-walk.ts";
import { isLiteral } from "./uses.ts";

export const declares = (list: List): boolean => list.some(({ kind }) => kind === "variable");

export const scoped = (list: List): List => (declares(list) ? [{ kind: "block", body: list }] : list);

/** Removes a jump that leads where control would go anyway. */
function withoutLastJump(list: List, isNeedless: (jump: TsStmt) => boolean): List {
  const at = list.findLastIndex(({ kind }) => kind !== "nothing");
  const last = list[at];
  if (!last) return list;
  if (isNeedless(last)) return list.toSpliced(at, 1, ...standing(notesIn(last)));
  if (!["if", "block", "try"].includes(last.kind)) return list;
  // `if (c) return;` would be left with nothing to do.
  return list.with(
    at,
    mapLists(last, (inner) => (code(inner).every(isNeedless) ? inner : withoutLastJump(inner, isNeedless))),
  );
}

/** Gives the `break` and `continue` statements that leave the code a label to break to. */
function redirect(list: List, label: string, kinds: readonly string[]): List {
  return list.map((statement) => {
    if ((statement.kind === "break" || statement.kind === "continue") && !statement.label)
      return kinds.includes(statement.kind) ? { ...statement, kind: "break", label } : statement;
    if (isLoop(statement)) return statement;
    const inner = unlabelled(statement).kind === "switch" ? kinds.filter((kind) => kind !== "break") : kinds;
    return mapLists(statement, (body) => redirect(body, label, inner));
  });
}

function freshLabel(inside: List, outer: ReadonlySet<string>): string {
  const isTaken = (label: string): boolean =>
    outer.has(label) || someStatement(inside, (part) => part.kind === "labelled" && part.label === label);
  let label = "once";
  for (let suffix = 2; isTaken(label); suffix++) label = `once_${suffix}`;
  return label;
}

/** The tests of each `else if` that will stay in its `else`, where dropping its own would only add braces. */
function chainedIn(body: List): Set<TsExpr> {
  const chained = new Set<TsExpr>();
  visitStatements(body, (statement) => {
    if (statement.kind !== "if" || !(chained.has(statement.test) || completes(statement.whenTrue))) return;
    const [next, ...rest] = statement.whenFalse ?? [];
    if (next?.kind === "if" && rest.length === 0) chained.add(next.test);
  });
  return chained;
}

function simplifyIf(statement: StmtOf<"if">, chained: ReadonlySet<TsExpr>): List {
  const { test, whenTrue, whenFalse = [] } = statement;
  if (isLiteral(test, "true")) return inPlaceOf(statement, [...scoped(whenTrue), ...commentsOf(whenFalse)]);
  if (isLiteral(test, "false")) return inPlaceOf(statement, [...commentsOf(whenTrue), ...scoped(whenFalse)]);
  if (whenFalse.length === 0) return [{ ...statement, whenFalse: undefined }];
  // Lifting declarations out would make names clash.
  return completes(whenTrue) || chained.has(test) || declares(whenFalse)
    ? [statement]
    : [{ ...statement, whenFalse: undefined }, ...whenFalse];
}

function simplifyLabelled(statement: StmtOf<"labelled">): List {
  const { label } = statement;
  const leaves = (jump: TsStmt): boolean => jump.kind === "break" && jump.label === label;
  const body = ["block", "try"].includes(statement.body.kind)
    ? withoutLastJump([statement.body], leaves)[0]!
    : statement.body;
  if (jumpsTo([body], label)) return [{ ...statement, body }];
  return inPlaceOf(statement, body.kind === "block" ? scoped(body.body) : [body]);
}

function simplify(statement: TsStmt, labels: ReadonlySet<string>, chained: ReadonlySet<TsExpr>): List {
  switch (statement.kind) {
    case "if":
      return simplifyIf(statement, chained);
    case "labelled":
      return simplifyLabelled(statement);
    case "while":
      return isLiteral(statement.test, "false") ? commentsOf([statement]) : [statement];
    case "do": {
      const { test, body, notes, place } = statement;
      if (!isLiteral(test, "false")) return [statement];
      if (!escapes(body, "break") && !escapes(body, "continue")) return inPlaceOf(statement, scoped(body));
      const label = freshLabel(body, labels);
      const block: TsStmt = { kind: "block", body: redirect(body, label, ["break", "continue"]) };
      return simplifyLabelled({ kind: "labelled", label, body: block, notes, place });
    }
    default:
      return [statement];
  }
}

/** What follows a `try` whose body never ends runs only after its handler, and so moves into that. */
function withHandlers(list: List): List {
  return list.reduceRight<List>((rest, statement, at) => {
    if (statement.kind !== "try" || completes(statement.body) || !completes(statement.handler)) return rest;
    return [...rest.slice(0, at), { ...statement, handler: [...statement.handler, ...rest.slice(at + 1)] }];
  }, list);
}

/** Removes code that is never reached, jumps and labels that do nothing, and `else` after a jump. */
export function simplifyJumps(body: List): List {
  const labels = new Set<string>();
  someStatement(body, (part) => part.kind === "labelled" && !labels.add(part.label));
  const chained = chainedIn(body);
  const simplified = rewriteLists(body, (given) => {
    const list = withHandlers(given.flatMap((statement) => simplify(statement, labels, chained)));
    const end = list.findIndex((statement) => !statementCompletes(statement)) + 1;
    const isCut = end > 0 && code(list.slice(end)).length > 0;
    return keepLoopsChecked(isCut ? [...list.slice(0, end), ...commentsOf(list.slice(end))] : list);
  });
  return withoutLastJump(simplified, (jump) => jump.kind === "return" && !jump.value);
}
