import { inferredDeclaration } from "../../../rules/c/inferred-declaration.ts";
import type { Place } from "../../../rules/place.ts";
import type { Expr } from "../../ir/tree.ts";
import { CHAR, CHAR_POINTER, decayed, INT, isCharacter, pointerTo, VOID_POINTER } from "../../ir/type-facts.ts";
import type { CRecord, CType, Enumerator, Field, Typedef } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import { NO_TRIVIA } from "./cursor.ts";
import type { Parser } from "./parser.ts";
import { layOutRecord, newRecord } from "./records.ts";

/** The length given to text, and to arrays, whose declaration is missing. */
export const GUESSED_LENGTH = 1024;

type Shape = "struct" | "struct pointer" | "text" | CType;

/**
 * What use has revealed about names from missing headers. Each starts as an `int`. When a use shows
 * better, `changed` is set and the unit is parsed again.
 */
export class Guesses {
  readonly shapes = new Map<string, Shape>();
  readonly members = new Map<string, Set<string>>();
  /** The constants that are given where a number is declared. As one may be 0, no flow to a pointer counts for it. */
  readonly numbers = new Set<string>();
  changed = false;
}

/** `= NULL` or a `memcpy` shows only that it is some pointer; a later use may tell more. */
const isVague = (shape: Shape): boolean =>
  typeof shape !== "string" && shape.kind === "pointer" && shape.target.kind === "void";

export function guessedType(parser: Parser, key: string, place: Place): CType {
  const shape = parser.setup.guesses.shapes.get(key);
  if (shape === undefined) return { ...INT, guess: key };
  if (shape === "text") {
    const inner = `${key}[]`;
    const element = parser.setup.guesses.shapes.has(inner)
      ? guessedType(parser, inner, place)
      : { ...CHAR, guess: inner };
    const isStorage = key.includes(".") && isCharacter(element) && !key.endsWith("[]");
    return isStorage ? { kind: "array", element, length: GUESSED_LENGTH, guess: key } : pointerTo(element);
  }
  if (isVague(shape)) return { ...VOID_POINTER, guess: key };
  if (typeof shape !== "string") return refreshed(parser, shape, place);
  const type: CType = { kind: "record", record: inferredRecord(parser, key, place) };
  return shape === "struct" ? type : pointerTo(type);
}

/** A type learnt in an earlier pass, with what has been learnt since of its parts. */
function refreshed(parser: Parser, type: CType, place: Place): CType {
  if (type.kind === "pointer") return pointerTo(refreshed(parser, type.target, place));
  const key = type.guess ?? (type.kind === "record" && type.record.inferred ? type.record.tag : undefined);
  const shape = key === undefined ? undefined : parser.setup.guesses.shapes.get(key);
  if (shape === "struct" || (shape && type.kind === "record"))
    return { kind: "record", record: inferredRecord(parser, key!, place) };
  return type.kind === "record" && type.record.inferred
    ? (parser.fileScope.lookupTag(type.record.tag ?? "") ?? type)
    : type;
}

function inferredRecord(parser: Parser, key: string, place: Place): CRecord {
  const known = parser.inferredRecords.get(key);
  if (known) return known;
  const record = newRecord(key, false, place);
  parser.inferredRecords.set(key, record);
  inferMembers(parser, record);
  return record;
}

/** Completes a struct that no header defines, with the members seen so far. */
export function inferMembers(parser: Parser, record: CRecord): void {
  record.inferred = true;
  record.fields = [];
  for (const name of parser.setup.guesses.members.get(record.tag ?? "") ?? []) addMember(parser, record, name);
  parser.items.push({ kind: "record", record });
  parser.setup.report(inferredDeclaration, record.place, `the members of ${record.tag} are inferred from their uses`);
}

function addMember(parser: Parser, record: CRecord, name: string): Field {
  const type = guessedType(parser, `${record.tag}.${name}`, record.place);
  const field = { name, type, anonymous: false, bits: undefined, trivia: NO_TRIVIA, bitOffset: 0 };
  record.fields!.push(field);
  layOutRecord(record);
  return field;
}

export function learnMember(parser: Parser, record: CRecord, name: string): Field {
  const { guesses } = parser.setup;
  const tag = record.tag ?? "";
  guesses.members.set(tag, (guesses.members.get(tag) ?? new Set<string>()).add(name));
  guesses.changed = true;
  return addMember(parser, record, name);
}

/** The expression with the type that this use reveals, if its own was only a guess. */
export function learn(parser: Parser, expression: Expr, shape: Shape): Expr {
  const { guess } = expression.type;
  if (guess === undefined || (expression.type.kind !== "integer" && !isVague(expression.type))) return expression;
  learnShape(parser, guess, shape);
  return { ...expression, type: guessedType(parser, guess, expression.place) };
}

function learnShape(parser: Parser, key: string, shape: Shape): void {
  const { guesses } = parser.setup;
  const known = guesses.shapes.get(key);
  const isFollowed = shape === "text" || shape === "struct pointer";
  if (known && !(isVague(known) && isFollowed)) return;
  guesses.shapes.set(key, shape);
  guesses.changed = true;
}

/** Learns from a value that is passed or assigned as `expected`. */
export function learnFromFlow(parser: Parser, value: Expr, expected: CType): Expr {
  const wanted = decayed(expected);
  if (wanted.kind === "integer" || wanted.kind === "void" || value.type.guess === undefined) return value;
  if (parser.setup.guesses.numbers.has(value.type.guess)) return value;
  return learn(parser, value, wanted.kind === "pointer" && isCharacter(wanted.target) ? "text" : wanted);
}

/** Learns from a name in capitals that is assigned, passed or returned as a number. */
export function learnNumber({ setup: { guesses } }: Parser, value: Expr, expected: CType): void {
  if (value.kind !== "variable" || !value.variable.implicit || /[a-z]/.test(value.variable.name)) return;
  const key = `.${value.variable.name}`;
  if (expected.kind !== "integer" || expected.guess !== undefined || guesses.numbers.has(key)) return;
  guesses.numbers.add(key);
  guesses.changed ||= guesses.shapes.has(key);
  guesses.shapes.delete(key);
}

/** Learns from being assigned to. Text that is assigned to is a pointer after all. */
export function learnFromStore(parser: Parser, target: Expr, stored: CType): Expr {
  const { guess } = target.type;
  if (guess === undefined) return target;
  if (target.type.kind === "array") {
    parser.setup.guesses.shapes.set(guess, CHAR_POINTER);
    parser.setup.guesses.changed = true;
    return { ...target, type: CHAR_POINTER };
  }
  return stored.kind === "integer" ? target : learn(parser, target, decayed(stored));
}

export function guessTypedef(parser: Parser, name: string, place: Place): Typedef {
  const type = guessedType(parser, name, place);
  const typedef: Typedef = { kind: "typedef", name, type, place, trivia: NO_TRIVIA };
  parser.fileScope.names.set(name, typedef);
  if (type.kind !== "record")
    parser.setup.report(inferredDeclaration, place, `the type ${name} is inferred from its uses`);
  return typedef;
}

/** `TRUE` or `FALSE`, where a header is missing. */
export function guessTruth(parser: Parser, place: Token): Enumerator | undefined {
  const { text: name } = place;
  const value = ["FALSE", "TRUE"].indexOf(name);
  if (value < 0 || parser.setup.source.missingHeaders.length === 0) return undefined;
  const truth: Enumerator = { kind: "enumerator", name, value: BigInt(value), place, trivia: NO_TRIVIA };
  parser.fileScope.names.set(name, truth);
  parser.setup.report(inferredDeclaration, place, `${name} is not defined, and is taken as ${value}`);
  return truth;
}
