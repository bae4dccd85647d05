import { type HostReference, numbered, rewrite, type Rewritten } from "../../oracle/index.ts";
import { findOutside, tokenize } from "../../runtime/src/sql/tokens.ts";
import { SourceError } from "../../transpiler/source-error.ts";
import { asWritten } from "../../transpiler/sql/layout.ts";
import { late, loansOf, method, type Operand, text as quoted } from "../../transpiler/sql/operand.ts";
import { Statement } from "../../transpiler/sql/statement.ts";
import { oracleRule } from "../oracle/index.ts";
import type { Dependency, FindingDetails } from "../rule.ts";
import { type Direction, holesFor, type HostVariable, hostVariable, targetDetails } from "./host-operands.ts";
import { bindKindOf, leavesOf } from "./host-types.ts";
import type { Context, SourceText } from "./state.ts";
import { moduleTag } from "./tag.ts";

export type Piece = string | Operand;

/** A statement in PostgreSQL's form, with its host variables looked up in C. */
export interface Analysed {
  readonly source: SourceText;
  readonly result: Rewritten;
  /** By the index of their references. */
  readonly hosts: readonly HostVariable[];
}

const AFTER_SELECT_LIST = [
  "from",
  "where",
  "group",
  "having",
  "union",
  "intersect",
  "except",
  "order",
  "limit",
  "offset",
  "fetch",
  "for",
];

/** The statement's text from its position on. */
export function restOf({ statement }: Context): SourceText {
  const start = statement.peek()?.start ?? statement.source.text.length;
  statement.rest();
  return {
    text: statement.source.text.slice(start),
    placeOf: (offset) => statement.placeOf({ start: start + offset }),
  };
}

/** Throws for SQL that the rewriter refuses. */
export function analyse(context: Context, source: SourceText, withRowid = false): Analysed {
  const hosts: HostVariable[] = [];
  const hostOf = ({ index, name, indicator, offset }: HostReference): HostVariable =>
    (hosts[index] ??= hostVariable(context, name, indicator, source.placeOf(offset)));
  const { schema } = context.state;
  const result = rewrite(source.text, {
    kindOf: (reference) => bindKindOf(hostOf(reference).shape),
    withRowid,
    ...(schema && { schema }),
  });
  if (!result.ok) throw new SourceError(oracleRule(result.construct), source.placeOf(result.offset), result.message);
  result.references.forEach(hostOf);
  return { source, result, hosts };
}

/** The same statement with its row's ROWID as a last column; undefined where no one row can be named. */
export function withRowid({ state }: Context, analysed: Analysed): Analysed | undefined {
  const { source, hosts } = analysed;
  const kindOf = ({ index }: HostReference) => bindKindOf(hosts[index]!.shape);
  const result = rewrite(source.text, { kindOf, withRowid: true, ...(state.schema && { schema: state.schema }) });
  return result.ok ? { ...analysed, result } : undefined;
}

export function reportConstructs({ report }: Context, { source, result }: Analysed): void {
  for (const { id, offset, message, status } of result.constructs)
    report(oracleRule(id), source.placeOf(offset), message, { status });
}

export const targetsOf = ({ result, hosts }: Analysed): HostVariable[] => result.into.map(({ index }) => hosts[index]!);

const sentAs = (kind: string | undefined) =>
  kind === "integer" || kind === "number" || kind === "date" ? kind : "untyped";

export function detailsOf(analysed: Analysed): FindingDetails {
  const { result, hosts } = analysed;
  const parameters: ReturnType<typeof sentAs>[] = [];
  const sql = result.parts.reduce((text, part, at) => {
    const slot = result.slots[at - 1]!;
    const kinds =
      "currentOf" in slot ? [undefined] : leavesOf(hosts[slot.index]!.shape).map(([, leaf]) => bindKindOf(leaf));
    return text + kinds.map((kind) => `$${parameters.push(sentAs(kind))}`).join(", ") + part;
  });
  const named = (kind: Dependency["kind"], names: readonly string[]): Dependency[] =>
    names.map((name) => ({ kind, name }));
  const isStatement = ["select", "insert", "update", "delete", "merge"].includes(result.kind);
  return {
    dependencies: [
      ...named("reads", result.reads),
      ...named("writes", result.writes),
      ...named("routine", result.routines),
    ],
    ...(isStatement && { sql, parameters }),
    ...(result.into.length > 0 && { targets: targetDetails(targetsOf(analysed)) }),
  };
}

/** The space or line break before `offset` in the source, and the comma if it starts the line. */
function gapBefore(text: string, offset: number, comma: string): string {
  const [, indent, leadingComma] = /\n([ \t]*)(,?)\s*$/.exec(text.slice(Math.max(0, offset - 200), offset)) ?? [];
  return indent === undefined ? `${comma} ` : `${comma}\n${indent}${leadingComma ? " " : ""}`;
}

/** The numbered text with its INTO list put back, numbered on from the slots. */
function withTargets({ source, result }: Analysed): string {
  const text = numbered(result).trimEnd();
  const [first] = result.into;
  if (!first) return text;
  const tokens = tokenize(text);
  const select = result.kind === "select" ? findOutside(tokens, ["select"]) : -1;
  const next = select < 0 ? -1 : findOutside(tokens, AFTER_SELECT_LIST, select);
  const at = (next < 0 ? tokens.at(-1)! : tokens[next - 1]!).end;
  const keyword = /\binto\s*$/i.exec(source.text.slice(0, first.offset));
  const into = keyword ? gapBefore(source.text, keyword.index, "") + keyword[0].trim() : " INTO";
  const targets = result.into.map(
    ({ offset }, i) => `${gapBefore(source.text, offset, i > 0 ? "," : "")}$${result.slots.length + i + 1}`,
  );
  return text.slice(0, at) + into + targets.join("") + text.slice(at);
}

/** The holes for each reference. They are made once, as the cursor's text is settled only later. */
export function holesOf(
  context: Context,
  { result, hosts }: Analysed,
  directionOf: (host: HostVariable) => Direction,
): Piece[][] {
  return hosts.map((host, index) =>
    holesFor(context, host, result.into.some((target) => target.index === index) ? "target" : directionOf(host)),
  );
}

/** The template's text and holes, laid out as in the source. */
export function piecesOf(context: Context, analysed: Analysed, holes: readonly Piece[][]): Piece[] {
  const { result, hosts } = analysed;
  const { source, place } = context.statement;
  const statement = new Statement({ ...source, text: withTargets(analysed) }, place, {});
  const { tokens } = statement;
  const divides = tokens.some((token) => token.key === "/");
  const inOrder = [...result.slots, ...result.into];
  return asWritten<Operand>(statement, tokens, () => []).flatMap((piece, at): Piece[] => {
    const token = at % 2 === 1 ? tokens[(at - 1) / 2]! : undefined;
    if (token?.kind !== "parameter") return [piece];
    const position = Number(token.text.slice(1)) - 1;
    const slot = inOrder[position]!;
    if ("currentOf" in slot) return [method(moduleTag(context), "currentOf", quoted(slot.currentOf))];
    // A double that holds a whole number travels as an integer, which would divide and overflow as one.
    const multiplies = [tokens[(at - 3) / 2], tokens[(at + 1) / 2]].some((neighbour) => neighbour?.key === "*");
    const isDouble =
      hosts[slot.index]!.expr.type.kind === "float" && position < result.slots.length && result.kind !== "block";
    const cast = isDouble && (divides || multiplies) && result.kind !== "call" && tokens[(at + 1) / 2]?.key !== "::";
    return [...holes[slot.index]!, ...(cast ? ["::numeric"] : [])];
  });
}

/** An operand that is chosen once the whole file has been read, and that uses the C in `holes`. */
export function deferred(holes: readonly Piece[], choose: () => Operand): Operand {
  const operands = holes.filter((piece) => typeof piece !== "string");
  return {
    ...late((to) => choose().lower(to)),
    read: operands.flatMap((operand) => operand.read),
    addressed: operands.flatMap((operand) => operand.addressed),
    loans: loansOf(operands),
  };
}
