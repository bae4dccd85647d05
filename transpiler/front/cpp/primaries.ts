import { undeclaredName } from "../../../rules/c/undeclared-name.ts";
import type { Place } from "../../../rules/place.ts";
import { statementsAsValue, useOf, zeroAt } from "../../ir/build.ts";
import { addressOf, nothingAt, pointee } from "../../ir/compose.ts";
import { isStdString } from "../../ir/cpp.ts";
import { characterLiteral, integerLiteral, numberLiteral, stringLiteral, textLiteral } from "../../ir/literals.ts";
import type { Expr } from "../../ir/tree.ts";
import { BOOL, CHAR, decayed, VOID, VOID_POINTER } from "../../ir/type-facts.ts";
import { SourceError } from "../../source/source-error.ts";
import type { Token } from "../../source/token.ts";
import type { Cursor } from "../c/cursor.ts";
import { guessTruth } from "../c/guesses.ts";
import { implicitSymbol } from "../c/symbols.ts";
import { callNamed } from "./calls.ts";
import { explicitCast, parseNamedCast } from "./casts.ts";
import { parseArguments, parseExpression } from "./expressions.ts";
import { callableOf, findByArguments } from "./lookup.ts";
import { fieldOf } from "./member-access.ts";
import type { ObjectEntity, Operand, OverloadSet } from "./model.ts";
import { type Name, parseName, startsName } from "./names.ts";
import { constructed } from "./objects.ts";
import { lvalue, rvalue } from "./operands.ts";
import { beyond, mistake, type Session } from "./session.ts";
import { parseSpecifiers } from "./specifiers.ts";
import { parseBlock } from "./statements.ts";
import { TYPE_KEYWORDS } from "./tokens.ts";
import { isObjectType, referred, withConst } from "./types.ts";

const FUNCTION_NAMES = new Set(["__func__", "__FUNCTION__"]);

export function thisOf(session: Session, place: Place): Operand {
  const self = session.frame?.self;
  if (!self) throw mistake(place, "there is no object here");
  return rvalue(isStdString(self.type) ? addressOf(useOf(self, place)) : useOf(self, place));
}

export function objectOf(session: Session, entity: ObjectEntity, place: Place): Operand {
  const { variable, indirect, constant, define } = entity;
  const isShared = variable.storage === "static" || variable.storage === "external";
  if (constant && (session.wantsConstant || (isShared && !session.inSql)))
    return rvalue({ ...constant, place }, variable.type);
  entity.define = undefined;
  define?.();
  const use = useOf(variable, place);
  return lvalue(indirect ? pointee(use) : use);
}

export const functionsAt = (functions: OverloadSet, place: Place): Operand => ({
  expr: nothingAt(place),
  type: VOID,
  isLvalue: true,
  functions,
});

/** A name that nothing in scope declares: a function of an argument's namespace, or else whatever C makes of it. */
function undeclared(session: Session, { token, text, qualifier }: Name, isCalled: boolean): Operand {
  if (FUNCTION_NAMES.has(text)) return literalOf(textLiteral(session.frame?.callable.name ?? "", token));
  if (qualifier && qualifier !== session.global && qualifier.prefix !== "std::")
    throw new SourceError(undeclaredName, token, `${qualifier.prefix}${text} is not declared`);
  if (isCalled) {
    const calls = (args: readonly Operand[]): Operand => {
      const found = findByArguments(
        session,
        text,
        args.map(({ type }) => type),
      );
      const symbol = found.length > 0 ? undefined : implicitSymbol(session, token, true);
      const overloads = symbol?.kind === "function" ? [callableOf(session, symbol)] : found;
      return callNamed(session, { name: text, overloads }, args, token);
    };
    return { ...rvalue(nothingAt(token)), calls };
  }
  const declared = guessTruth(session, token) ?? implicitSymbol(session, token, false);
  if (declared.kind === "enumerator") return rvalue(integerLiteral(declared.value, token));
  if (declared.kind === "variable") return lvalue(useOf(declared, token));
  return functionsAt({ name: text, overloads: [callableOf(session, declared)] }, token);
}

function converted(session: Session, type: Operand["type"], cursor: Cursor, place: Token): Operand {
  const args = parseArguments(session, cursor.group("("));
  const [only] = args.length === 1 ? args : [];
  if (type.kind === "void" && !only) return rvalue(nothingAt(place));
  return only && !isObjectType(type)
    ? explicitCast(session, only, type, place)
    : constructed(session, type, args, place);
}

function parseNamed(session: Session, cursor: Cursor): Operand {
  const name = parseName(session, cursor);
  const { entity, token: place, text } = name;
  if (/^__builtin_(va_arg|expect)$/.test(text)) return builtIn(session, text, cursor, place);
  switch (entity?.kind) {
    case undefined:
      return undeclared(session, name, cursor.text() === "(");
    case "object":
      return objectOf(session, entity, place);
    case "constant":
      return rvalue({ ...entity.value, place });
    case "field":
      // `sizeof(Row::name)` needs no object.
      if (!session.frame?.self)
        return lvalue(fieldOf(session, lvalue(pointee(nullOf(entity.owner.type, place))), entity, place).expr);
      return fieldOf(session, lvalue(pointee(thisOf(session, place).expr)), entity, place);
    case "functions":
      return functionsAt(
        { name: text, overloads: entity.overloads, args: name.args, isQualified: !!name.qualifier },
        place,
      );
    case "type":
      if (entity.type.cpp?.kind === "dependent" && cursor.text() !== "(") return rvalue(zeroAt(place));
      return converted(session, entity.type, cursor, place);
    default:
      throw mistake(place, `the template or namespace ${text} stands where a value was expected`);
  }
}

const nullOf = (target: Operand["type"], place: Place): Expr => ({
  kind: "cast",
  operand: zeroAt(place),
  type: { kind: "pointer", target },
  place,
});

function builtIn(session: Session, name: string, cursor: Cursor, place: Token): Operand {
  const [first, second] = parseArguments(session, cursor.group("("));
  if (!first || !second) throw mistake(place, `${name} takes two arguments`);
  if (second.expr.kind !== "sizeof") return first;
  return rvalue({ kind: "va_arg", list: first.expr, type: referred(second.expr.of), place });
}

const literalOf = (expr: Expr): Operand => lvalue(expr, withConst(expr.type));

function parseBracketed(session: Session, cursor: Cursor): Operand {
  const place = cursor.place;
  const inside = cursor.group("(");
  if (inside.text() !== "{") return parseExpression(session, inside);
  const body = parseBlock(session, inside);
  const last = body.body.at(-1);
  return rvalue(statementsAsValue(body, last?.kind === "expression" ? decayed(last.expression.type) : VOID, place));
}

export function parsePrimary(session: Session, cursor: Cursor): Operand {
  const place = cursor.place;
  const { kind, text } = place;
  if (kind === "string") {
    const start = cursor.at;
    while (cursor.peek()?.kind === "string") cursor.next();
    return literalOf(stringLiteral(cursor.tokens.slice(start, cursor.at)));
  }
  if (kind === "number") return rvalue(numberLiteral(cursor.next()));
  if (kind === "char") {
    const expr = characterLiteral(cursor.next());
    return rvalue(expr, /^'(\\[0-7]{1,3}|\\x\w+|\\?.)'$/su.test(text) ? CHAR : expr.type);
  }
  if (text === "(") return parseBracketed(session, cursor);
  if (cursor.accept("this")) return thisOf(session, place);
  if (cursor.accept("true") || cursor.accept("false"))
    return rvalue(integerLiteral(Number(text === "true"), place), BOOL);
  if (cursor.accept("__null")) return rvalue({ kind: "cast", operand: zeroAt(place), type: VOID_POINTER, place });
  if (text.endsWith("_cast") && cursor.text(1) === "<" && !startsName(cursor)) return parseNamedCast(session, cursor);
  if (text === "typeid") throw beyond(place, "typeid");
  if (TYPE_KEYWORDS.has(text)) return converted(session, parseSpecifiers(session, cursor, true).type, cursor, place);
  if (startsName(cursor)) return parseNamed(session, cursor);
  throw cursor.error("an expression was expected");
}
