import { syntaxError } from "../../../rules/c/syntax-error.ts";
import { newLocal, useOf, zeroAt } from "../../ir/build.ts";
import { addressOf, asExpression, blockOf, declared, isFixed, negated, when } from "../../ir/compose.ts";
import type { Block, Expr, Stmt } from "../../ir/tree.ts";
import { pointerTo } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import { SourceError } from "../../source/source-error.ts";
import type { Token } from "../../source/token.ts";
import { type Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { requireInteger } from "../c/typing.ts";
import { returnSelf } from "./bodies.ts";
import { frameAt, fullEffect, fullSteps, fullValue, leaving, scoped } from "./cleanups.ts";
import { asTest, copied, passed, scalar } from "./conversions.ts";
import { parseDeclaration, startsDeclaration } from "./declarations.ts";
import { parseDeclarator } from "./declarators.ts";
import { parseSql } from "./embedded.ts";
import { parseTry } from "./exceptions.ts";
import { parseAssignment, parseConstant, parseExpression, parseUpToEnd } from "./expressions.ts";
import { find } from "./lookup.ts";
import type { Frame, Operand } from "./model.ts";
import { objectOf } from "./primaries.ts";
import { recovering } from "./recovery.ts";
import { beyond, mistake, type Session } from "./session.ts";
import { parseSpecifiers } from "./specifiers.ts";
import { isObjectType, referred } from "./types.ts";
import { declareLocal } from "./variables.ts";

type Head = Pick<Stmt, "place" | "trivia">;

export function parseStatements(session: Session, cursor: Cursor): Stmt[] {
  const statements: Stmt[] = [];
  while (!cursor.done) statements.push(...recovering(session, cursor, () => parseStatement(session, cursor)));
  return statements;
}

const inScope = (session: Session, parse: () => Stmt[]): Stmt[] => session.inBlock(() => scoped(session, parse));

export function parseBlock(session: Session, cursor: Cursor): Block {
  const place = cursor.place;
  const inside = cursor.group("{");
  const body = inScope(session, () => parseStatements(session, inside));
  if (place.trailing) body.unshift({ kind: "empty", place, trivia: { comments: [place.trailing] } });
  const { comments: closingComments, line: endLine } = cursor.tokens[inside.end]!;
  const trivia = { comments: place.comments, blankLineBefore: place.blankLineBefore };
  return { kind: "block", body, closingComments, endLine, place, trivia };
}

const asOne = (list: readonly Stmt[], place: Token): Stmt =>
  list.length === 1 && list[0]!.kind !== "declare" ? list[0]! : blockOf(list, place);

const startsLabel = (cursor: Cursor): boolean =>
  cursor.text() === "case" || (cursor.peek()?.kind === "name" && cursor.text(1) === ":");

/** The body of an `if` or a loop: one statement, with the labels in front of it. */
function parseBody(session: Session, cursor: Cursor): Stmt {
  const place = cursor.place;
  if (cursor.done) throw cursor.error("a statement was expected");
  const body: Stmt[] = [];
  while (startsLabel(cursor)) body.push(...parseStatement(session, cursor));
  body.push(...inScope(session, () => recovering(session, cursor, () => parseStatement(session, cursor))));
  return asOne(body, place);
}

function breakable<T>(frame: Frame, isLoop: boolean, parse: () => T, depth = frame.cleanups.length): T {
  frame.breakables.push({ isLoop, depth });
  try {
    return parse();
  } finally {
    frame.breakables.pop();
  }
}

/** A part of a statement's head. If it is not understood, the rest of the statement is still translated. */
function recovered(session: Session, text: Cursor, parse: () => Expr): Expr {
  const place = text.place;
  let value = zeroAt(place);
  const failure = recovering(session, text, () => ((value = fullValue(session, parse())), []), true);
  return failure.length > 0 ? asExpression(failure, place, value) : value;
}

/** A test, and before it the variable that it may declare. */
function parseCondition(session: Session, text: Cursor, asValue = asTest): { first: Stmt[]; test: Expr } {
  if (!startsDeclaration(session, text))
    return { first: [], test: recovered(session, text, () => asValue(session, parseExpression(session, text))) };
  const { name, type } = parseDeclarator(session, text, parseSpecifiers(session, text), "parameter");
  text.expect("=");
  const first = name
    ? declareLocal(session, name.token, type, { kind: "copy", value: parseAssignment(session, text) })
    : [];
  const entity = name && find(session, name.text, name.token);
  if (entity?.kind !== "object" || !name) throw text.error("a name was expected");
  return { first, test: fullValue(session, asValue(session, objectOf(session, entity, name.token))) };
}

/** The value of an expression statement is not used, so an object need not be read. */
const effectOf = ({ expr, type }: Operand): Expr =>
  type.kind === "record" && expr.kind === "deref" ? addressOf(expr) : expr;

function parseEffect(session: Session, text: Cursor): Expr {
  const statement = fullEffect(session, effectOf(parseExpression(session, text)));
  return statement.kind === "expression" ? statement.expression : asExpression([statement], statement.place);
}

export function parseStatement(session: Session, cursor: Cursor): Stmt[] {
  const place = cursor.place;
  if (place.kind === "sql") return parseSql(session, cursor);
  if (place.text === "{") return [session.nested(place, () => parseBlock(session, cursor))];
  const statements =
    place.kind === "name" ? session.nested(place, () => parseKeywordStatement(session, cursor, place)) : undefined;
  if (statements) return statements;
  if (startsDeclaration(session, cursor)) return parseDeclaration(session, cursor);
  const start = cursor.at;
  const operand = cursor.text() === ";" ? undefined : parseUpToEnd(session, cursor);
  cursor.expect(";");
  const trivia = cursor.triviaFrom(start);
  return [operand ? { ...fullEffect(session, effectOf(operand)), place, trivia } : { kind: "empty", place, trivia }];
}

function parseIf(session: Session, cursor: Cursor, head: () => Head): Stmt[] {
  const { first, test } = parseCondition(session, cursor.group("("));
  const opening = head();
  const whenTrue = parseBody(session, cursor);
  const keyword = cursor.place;
  const otherwise = cursor.accept("else") ? parseBody(session, cursor) : undefined;
  const comments = [...(keyword.comments ?? []), ...(keyword.trailing ? [keyword.trailing] : [])];
  const whenFalse = otherwise && {
    ...otherwise,
    trivia: { ...otherwise.trivia, comments: [...comments, ...(otherwise.trivia.comments ?? [])] },
  };
  return [...first, { kind: "if", test, ...opening, whenTrue, whenFalse }];
}

/** A variable that a loop's test declares is made anew for each turn. */
function parseLoop(session: Session, cursor: Cursor, text: Cursor, stepText: Cursor | undefined, head: Head) {
  const frame = frameAt(session, head.place);
  const depth = frame.cleanups.length;
  let test: Expr | undefined;
  let step: Expr | undefined;
  const turn = inScope(session, () => {
    const condition = text.done ? undefined : parseCondition(session, text);
    step = stepText && !stepText.done ? recovered(session, stepText, () => parseEffect(session, stepText)) : undefined;
    if (condition?.first.length && step) throw beyond(head.place, "a declaration in the test of a for that has a step");
    const leave = (): Stmt[] => [
      ...leaving(frame.cleanups.slice(depth)),
      { kind: "break", place: head.place, trivia: NO_TRIVIA },
    ];
    const opening = condition?.first.length ? [...condition.first, when(negated(condition.test), leave())] : [];
    if (opening.length === 0) test = condition?.test;
    return [...opening, breakable(frame, true, () => parseBody(session, cursor), depth)];
  });
  return { test, step, body: asOne(turn, cursor.place) };
}

function parseFor(session: Session, cursor: Cursor, head: () => Head): Stmt[] {
  const header = cursor.group("(");
  const opening = head();
  const { cleanups } = frameAt(session, opening.place);
  const depth = cleanups.length;
  const init = recovering(session, header, () => parseStatement(session, header));
  const text = header.until();
  header.expect(";");
  const loop = parseLoop(session, cursor, text, header, opening);
  const isPlain =
    cleanups.length === depth &&
    init.every(({ kind }) => kind === "declare" || kind === "expression" || kind === "empty");
  if (!isPlain) return [...init, { kind: "for", init: [], ...loop, ...opening }];
  return [{ kind: "for", init: init.map((part) => ({ ...part, trivia: NO_TRIVIA })), ...loop, ...opening }];
}

function parseSwitch(session: Session, cursor: Cursor, head: () => Head): Stmt[] {
  const { first, test: subject } = parseCondition(
    session,
    cursor.group("("),
    (_, operand) => scalar(session, operand).expr,
  );
  const opening = head();
  const body = breakable(frameAt(session, opening.place), false, () => parseBody(session, cursor));
  return [
    ...first,
    { kind: "switch", subject, ...opening, body: body.kind === "block" ? body : blockOf([body], opening.place) },
  ];
}

/** The statement, after the cleanups that it makes due. */
const jumping = (before: readonly Stmt[], jump: Stmt): Stmt[] =>
  before.length === 0
    ? [jump]
    : [{ ...before[0]!, trivia: jump.trivia }, ...before.slice(1), { ...jump, trivia: NO_TRIVIA }];

function parseJump(frame: Frame, kind: "break" | "continue", head: Head): Stmt[] {
  const target = frame.breakables.findLast(({ isLoop }) => isLoop || kind === "break");
  return jumping(leaving(frame.cleanups.slice(target?.depth ?? frame.cleanups.length)), { kind, ...head });
}

function parseGoto(frame: Frame, label: Token, head: Head): Stmt[] {
  const jump: Stmt = { kind: "goto", label: label.text, ...head };
  if (frame.cleanups.every((cleanup) => cleanup.when === "exception")) return [jump];
  const body = [jump];
  frame.gotos.push({ label, due: [...frame.cleanups], body });
  return [blockOf(body, label)];
}

/** A constructor of the library's `string` returns the text. */
const resultType = ({ callable, self }: Frame): CType => (self ? callable : callable.symbol).type.result;

function resultOf(session: Session, frame: Frame, operand: Operand): Expr {
  const type = resultType(frame);
  if (type.cpp?.kind !== "copy") return passed(session, operand, type);
  const address = addressOf(operand.expr);
  if (address.kind === "variable" && address.variable === frame.namedResult?.variable) return address;
  return copied(session, operand, referred(type)).fresh!.create;
}

function parseReturn(session: Session, frame: Frame, operand: Operand | undefined, head: Head): Stmt[] {
  const place = head.place as Token;
  const cleanups = leaving(frame.cleanups);
  if (!operand || resultType(frame).kind === "void") {
    const [own] = returnSelf(frame, place);
    const effect = operand ? [fullEffect(session, effectOf(operand))] : [];
    return jumping([...effect, ...cleanups], {
      kind: "return",
      value: own?.kind === "return" ? own.value : undefined,
      ...head,
    });
  }
  const { steps, result } = fullSteps(session, resultOf(session, frame, operand));
  const isSettled =
    steps.length > 0 ||
    isFixed(result) ||
    (result.kind === "variable" && isObjectType(referred(frame.callable.type.result)));
  if (cleanups.length === 0 || isSettled)
    return enclosed(jumping([...steps, ...cleanups], { kind: "return", value: result, ...head }), place);
  const type = resultType(frame);
  const variable = newLocal(
    "result",
    type.cpp && type.kind === "pointer" && referred(type) !== type ? pointerTo(type.target) : type,
    place,
  );
  return enclosed(
    jumping([declared(variable, result), ...cleanups], { kind: "return", value: useOf(variable, place), ...head }),
    place,
  );
}

/** What declares a variable must not do so in the scope of a later `case`. */
const enclosed = (list: Stmt[], place: Token): Stmt[] =>
  list.some(({ kind }) => kind === "declare") ? [blockOf(list, place)] : list;

function parseKeywordStatement(session: Session, cursor: Cursor, place: Token): Stmt[] | undefined {
  const start = cursor.at++;
  const frame = frameAt(session, place);
  const head = (): Head => ({ place, trivia: cursor.triviaFrom(start) });
  const closed = (): Head => (cursor.expect(";"), head());
  const ownScope = (parse: typeof parseIf): Stmt[] => [
    asOne(
      inScope(session, () => parse(session, cursor, head)),
      place,
    ),
  ];
  switch (place.text) {
    case "if":
      return ownScope(parseIf);
    case "for":
      return ownScope(parseFor);
    case "switch":
      return ownScope(parseSwitch);
    case "while": {
      const text = cursor.group("(");
      const opening = head();
      if (text.done) throw text.error("an expression was expected");
      const { test, body } = parseLoop(session, cursor, text, undefined, opening);
      return [
        test
          ? { kind: "while", test, body, ...opening }
          : { kind: "for", init: [], test, step: undefined, body, ...opening },
      ];
    }
    case "do": {
      const opening = head();
      const body = breakable(frame, true, () => parseBody(session, cursor));
      cursor.expect("while");
      const text = cursor.group("(");
      const test = recovered(session, text, () => asTest(session, parseExpression(session, text)));
      cursor.expect(";");
      return [{ kind: "do", ...opening, body, test }];
    }
    case "case": {
      const { expr: value } = parseConstant(session, cursor);
      requireInteger(value);
      cursor.expect(":");
      return [{ kind: "case", value, ...head() }];
    }
    case "goto":
      if (cursor.peek()?.kind !== "name") throw beyond(place, "a computed goto");
      return parseGoto(frame, cursor.next(), closed());
    case "break":
    case "continue":
      return parseJump(frame, place.text, closed());
    case "return":
      return parseReturn(session, frame, cursor.text() === ";" ? undefined : parseUpToEnd(session, cursor), closed());
    case "try":
      return parseTry(session, cursor, place);
    case "else":
    case "catch":
      throw new SourceError(syntaxError, place, `this "${place.text}" belongs to nothing`);
    case "asm":
    case "__asm__":
      throw beyond(place, "assembly");
    default:
      if (cursor.accept(":")) {
        if (place.text === "default") return [{ kind: "case", value: undefined, ...head() }];
        if (frame.labels.has(place.text)) throw mistake(place, `the label ${place.text} stands twice`);
        frame.labels.set(place.text, [...frame.cleanups]);
        return [{ kind: "label", name: place.text, ...head() }];
      }
      cursor.at = start;
      return undefined;
  }
}
