import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { notesIn } from "./comments.ts";
import { type OutputFacts, traitsOf } from "./facts.ts";
import { type List, rewrite } from "./tree-walk.ts";
import { alike, isName, names, plainAssignment } from "./uses.ts";

/** The pieces of a string or an untagged template, in order. */
function piecesOf(text: TsExpr): TsExpr[] {
  if (text.kind === "literal" && /^(0|-?[1-9]\d{0,14})$/.test(text.text)) return [ts.string(text.text)];
  if (text.kind !== "template" || text.tag) return [text];
  return text.parts.flatMap((part, at) => [ts.string(part), ...(text.values[at] ? piecesOf(text.values[at]) : [])]);
}

/** One template for all the pieces; or the only one, if `areStrings`. */
function joined(pieces: readonly TsExpr[], areStrings: boolean): TsExpr {
  const [parts, values] = [[""], [] as TsExpr[]];
  for (const piece of pieces) {
    if (piece.kind === "string") parts.push(parts.pop() + piece.value);
    else {
      values.push(piece);
      parts.push("");
    }
  }
  if (values.length === 0) return ts.string(parts[0]!);
  return areStrings && values.length === 1 && parts.join("") === ""
    ? values[0]!
    : ts.template(undefined, parts, values);
}

/** `name = text` or `name = fit(text, size)` */
interface Write {
  readonly binding: Binding;
  readonly text: TsExpr;
  readonly size: TsExpr | undefined;
  /** The function that bounds it. */
  readonly bound: TsExpr | undefined;
}

function assignmentIn(statement: TsStmt | undefined): { binding: Binding; value: TsExpr } | undefined {
  if (statement?.kind === "variable") return statement.init && { binding: statement.binding, value: statement.init };
  return statement?.kind === "expression" ? plainAssignment(statement.expression) : undefined;
}

function writeIn(statement: TsStmt | undefined): Write | undefined {
  const assignment = assignmentIn(statement);
  if (!assignment) return undefined;
  const { binding, value } = assignment;
  const call = value.kind === "call" && traitsOf(value).text === "bounds" ? value : undefined;
  const [text = value, size] = call?.args ?? [];
  return { binding, text, size, bound: call?.callee };
}

/** A string with no NUL in it, which `fit` would only measure. */
function isClean(text: TsExpr): boolean {
  if (text.kind === "string") return !text.value.includes("\0");
  if (text.kind === "call") return traitsOf(text).text === "gives";
  return text.kind === "template" && (!text.tag || traitsOf(text.tag).text === "gives");
}

/**
 * `s = a; s = fit(s + b, n)` as one write. Text only grows, so the last `fit` stops the program if an earlier one
 * would have.
 */
function appended(first: Write, second: Write, facts: OutputFacts): TsExpr | undefined {
  const { binding, text, size, bound } = second;
  if (first.binding !== binding || text.kind !== "binary" || text.operator !== "+" || !isName(text.left, binding))
    return undefined;
  if (names(text.right, binding) || !facts.isPure(text.right)) return undefined;
  if (first.size && !(size && alike(first.size, size))) return undefined;
  const grows = first.text.kind === "binary" && first.text.operator === "+" && isName(first.text.left, binding);
  // Only `fit` on both sides tells that a sum is one of strings.
  if (!isClean(first.text) && !(grows && first.size)) return undefined;
  const start = first.text.kind === "binary" ? [first.text.left, first.text.right] : [first.text];
  const pieces = [...start, text.right];
  const whole = joined(pieces.flatMap(piecesOf), !pieces.some(({ kind }) => kind === "template"));
  return size && bound ? ts.call(bound, whole, size) : whole;
}

function joinWrites(list: List, facts: OutputFacts): List {
  const result: TsStmt[] = [];
  for (const statement of list) {
    const previous = result.at(-1);
    const [first, second] = [writeIn(previous), writeIn(statement)];
    const isBare = first && second && !previous!.notes?.after && notesIn(statement).length === 0;
    const value = isBare ? appended(first, second, facts) : undefined;
    if (!value) result.push(statement);
    else if (previous!.kind === "variable") result[result.length - 1] = { ...previous!, init: value };
    else result[result.length - 1] = { ...previous, ...ts.run(ts.binary(ts.name(second!.binding), "=", value)) };
  }
  return result;
}

/** Builds in one template the text that C built with a run of `strcat`. */
export function joinTexts(body: List, facts: OutputFacts): List {
  return rewrite(body, {
    expression: (part) => (part.kind === "template" && !part.tag ? joined(piecesOf(part), false) : part),
    list: (list) => joinWrites(list, facts),
  });
}
