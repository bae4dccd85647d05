import { entryCalled } from "../analyse/library-calls.ts";
import { integerOf } from "../ir/constants.ts";
import { operandType } from "../ir/operators.ts";
import { caseSegments } from "../ir/regions.ts";
import type { Expr, StmtOf } from "../ir/tree.ts";
import { INT, isCharacter, promoted } from "../ir/type-facts.ts";
import * as ts from "../print/build.ts";
import type { TsCase, TsExpr, TsStmt } from "../print/tree.ts";
import { widened } from "./conditions.ts";
import type { Context } from "./context.ts";
import { convert } from "./conversions.ts";
import { lowerAs, lowerValue } from "./expressions.ts";
import { asBig, asNumber, wrapped } from "./integers.ts";
import { commentLines, notesOf, onlyNotes } from "./notes.ts";
import { lowerList } from "./statement-lists.ts";
import { letterOf, stringAround } from "./strings.ts";
import type { Value } from "./value.ts";
import { hoist } from "./variables.ts";

/** A switch's subject, and a way to give each case the same kind of number. */
export function lowerSubject(cx: Context, subject: Expr): { subject: TsExpr; caseValue(value: Expr): TsExpr } {
  const type = subject.type.kind === "integer" ? promoted(operandType(subject)) : INT;
  const exact = (expression: Expr): Value => wrapped(cx, convert(cx, lowerValue(cx, expression), type));
  const lowered = widened(exact(subject));
  return { subject: lowered.ts, caseValue: (value) => (lowered.big ? asBig(exact(value)) : asNumber(exact(value))).ts };
}

/** All that a variable is ever given, apart from zeros; or else the expression itself. */
function valuesOf({ analysis: { links, flows, storage } }: Context, value: Expr): readonly Expr[] {
  if (value.kind !== "variable") return [value];
  const variable = links.resolve(value.variable);
  const isOpen = storage.isBoxed(variable) || storage.filled.has(variable) || flows.open.has(variable);
  const sources = isOpen || flows.updates.has(variable) ? undefined : flows.sources.get(variable);
  return sources?.filter((source) => integerOf(source) !== 0n) ?? [value];
}

/** A tight loop over text keeps its numbers, which are quicker. One over options is short. */
function isLetter(cx: Context, subject: Expr): boolean {
  const isOption = (value: Expr): boolean => entryCalled(value, cx.analysis.links)?.givesCharacter === true;
  const values = valuesOf(cx, subject);
  if (values.length > 0 && values.every(isOption)) return true;
  return !cx.hot && (isCharacter(subject.type) || values.every((value) => isCharacter(value.type) || isOption(value)));
}

/** A switch over letters, as one over strings. */
function lowerLetters(cx: Context, { subject, body }: StmtOf<"switch">): ReturnType<typeof lowerSubject> | undefined {
  const values = body.body.flatMap((part) => (part.kind === "case" && part.value ? [part.value] : []));
  if (!cx.analysis.lifting.structs || values.length === 0 || !values.every(letterOf) || !isLetter(cx, subject))
    return undefined;
  const text = stringAround(cx, subject);
  return {
    subject: text
      ? ts.method(text, "charAt", ts.literal(0))
      : ts.method(ts.literal("String"), "fromCharCode", lowerAs(cx, subject, INT)),
    caseValue: (value) => ts.string(letterOf(value) ?? ""),
  };
}

export function lowerSwitch(cx: Context, statement: StmtOf<"switch">): TsStmt[] {
  const { body, closingComments } = statement.body;
  const { subject, caseValue } = lowerLetters(cx, statement) ?? lowerSubject(cx, statement.subject);
  const hoisted = body.flatMap((part) => (part.kind === "declare" ? hoist(cx, part.variable) : []));
  const lowered = cx.jumps!.breakable("switch", () => {
    const [unreachable, ...segments] = caseSegments(body);
    // Nothing before the first case runs, but its static variables and SQL declarations count.
    const opening = lowerList(cx, unreachable!).flatMap((part) => part.notes?.before ?? []);
    const cases = segments.map(([head, ...rest], at): TsCase => {
      const notes = notesOf(head!.trivia);
      const closing = at === segments.length - 1 ? onlyNotes(commentLines(closingComments)) : [];
      return {
        test: head!.kind === "case" && head!.value ? caseValue(head!.value) : undefined,
        body: [...lowerList(cx, rest), ...closing],
        notes: at === 0 ? { ...notes, before: [...opening, ...(notes?.before ?? [])] } : notes,
      };
    });
    return { kind: "switch", subject, cases };
  });
  return [...hoisted, lowered];
}
