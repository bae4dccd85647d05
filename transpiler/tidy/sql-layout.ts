import { type SqlToken, tokenize } from "../../runtime/src/sql/tokens.ts";
import { partsOf } from "../print/references.ts";
import type { TsExpr } from "../print/tree.ts";
import { type Fn, type List, rewrite } from "./tree-walk.ts";

/** Stands for a value while the text is laid out. */
const HOLE = "\0";
const STEP = "  ";
/** A longer line is broken before its clauses and after its commas. */
const WIDTH = 92;

const STATEMENTS = new Set("select insert update delete merge with open declare fetch call execute".split(" "));
const MAIN_CLAUSES = new Set("into from where group having order values set returning".split(" "));
const OTHER_CLAUSES = "select limit offset union intersect except using for with left right full inner cross join";
const CLAUSES = new Set([...MAIN_CLAUSES, ...OTHER_CLAUSES.split(" ")]);

/** About how many columns an expression takes. */
function widthOf(expression: TsExpr): number {
  const { kind } = expression;
  const own = kind === "name" ? expression.binding.name : kind === "member" ? expression.name : "";
  const text = kind === "literal" ? expression.text : kind === "string" ? expression.value : own;
  return partsOf(expression).reduce((width, part) => width + widthOf(part), text.length + 2);
}

/** The brackets and `CASE`s that are open, each with the indentation of the line that opened it. */
class Nesting {
  readonly #open: { readonly level: number; readonly isCase: boolean }[] = [];
  readonly #hasClauses = new Set<object | undefined>();
  #level = 0;

  /** The indentation of a line that starts with a token. */
  lineAt({ key }: SqlToken): string {
    const inner = this.#open.at(-1);
    const base = (inner?.level ?? 0) + 1;
    if (inner && (key === ")" || (key === "end" && inner.isCase))) this.#level = inner.level;
    else if (CLAUSES.has(key) || inner?.isCase) this.#level = base;
    else this.#level = inner && !this.#hasClauses.has(inner) ? base : base + 1;
    return STEP.repeat(Math.max(1, this.#level));
  }

  get isOutermost(): boolean {
    return this.#open.length === 0;
  }

  pass({ key }: SqlToken): void {
    if (key === "(" || key === "case") this.#open.push({ level: Math.max(1, this.#level), isCase: key === "case" });
    else if (key === ")" || (key === "end" && this.#open.at(-1)?.isCase)) this.#open.pop();
    else if (key === "select") this.#hasClauses.add(this.#open.at(-1));
  }
}

/** Indents each line by its clause and brackets, and leaves one blank where there were several. */
function laidOut(text: string, widths: readonly number[]): string {
  const tokens = tokenize(text);
  const isBlock = !STATEMENTS.has(tokens[0]?.key ?? "") || tokens.some(({ key }) => key === ";");
  if (isBlock || tokens.some(({ kind }) => kind === "broken")) return text;
  let holes = 0;
  const sizes = tokens.map((token) => (token.text === HOLE ? widths[holes++]! + 1 : token.text.length));
  const gaps = tokens.map(({ start }, at) => text.slice(tokens[at - 1]?.end ?? 0, start));
  /** From a token to the end of its line, or to the next comma. */
  const runFrom = (at: number, endsAtComma: boolean): number => {
    let width = 0;
    do width += sizes[at]! + Number(gaps[at] !== "");
    while (
      ++at < tokens.length &&
      !gaps[at]!.includes("\n") &&
      !(endsAtComma && tokens[at - 1]!.key === ",") &&
      width < WIDTH
    );
    return width;
  };
  const nesting = new Nesting();
  let [result, column, hasWrapped] = ["", 0, false];
  for (const [at, token] of tokens.entries()) {
    const [gap, before] = [gaps[at]!, tokens[at - 1]?.key];
    const comment = gap.trim();
    const isClause = at > 1 && nesting.isOutermost && MAIN_CLAUSES.has(token.key) && before !== "distinct";
    const wraps = isClause
      ? hasWrapped || column + runFrom(at, false) > WIDTH
      : before === "," && column + runFrom(at, true) > WIDTH;
    const isBroken = /\n[ \t]*$/.test(gap);
    const startsLine = isBroken || (wraps && comment === "");
    hasWrapped = !isBroken && (hasWrapped || startsLine);
    const isTight = comment === "" && (at === 0 || before === "(" || token.key === "," || token.key === ")");
    const indent = startsLine ? `\n${nesting.lineAt(token)}` : "";
    const lead = /^[ \t]*\n/.test(gap) && startsLine ? indent : " ";
    const space = indent || (isTight || (gap === "" && before !== ",") ? "" : " ");
    result += (comment === "" ? "" : lead + comment) + space + token.text;
    column = (startsLine ? indent.length : column + space.length + comment.length) + sizes[at]!;
    nesting.pass(token);
  }
  return result + text.slice(tokens.at(-1)?.end);
}

/** Gives SQL a regular layout, as that of its source seldom survives the change of its host variables. */
export function layOutSql({ async, body }: Fn): List {
  const expression = (part: TsExpr): TsExpr => {
    if (part.kind !== "template" || !part.tag || part.isMessage || part.verbatim) return part;
    if (part.parts.some((text) => text.includes(HOLE))) return part;
    return { ...part, parts: laidOut(part.parts.join(HOLE), part.values.map(widthOf)).split(HOLE) };
  };
  return async ? rewrite(body, { expression }) : body;
}
