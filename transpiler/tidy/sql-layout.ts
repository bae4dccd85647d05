import { type SqlToken, tokenize } from "../../runtime/src/sql/tokens.ts";
import { partsOf } from "../print/references.ts";
import type { TsExpr } from "../print/tree.ts";
import { type Fn, type List, rewrite } from "./tree-walk.ts";

/** Stands for a value while the text is laid out. */
const HOLE = "\0";
const STEP = "  ";
/** A longer line is broken after its commas. */
const WIDTH = 92;

const STATEMENTS = new Set("select insert update delete merge with open declare fetch call execute".split(" "));
const CLAUSES = new Set(
  "select into from where group having order limit offset union intersect except values set returning using for with"
    .concat(" left right full inner cross join")
    .split(" "),
);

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

  readonly #hasClauses = new Set<object | undefined>();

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
  /** From a token to the next place where a line can end. */
  const runFrom = (at: number): number => {
    let width = 0;
    do width += sizes[at]! + Number(gaps[at] !== "");
    while (++at < tokens.length && !gaps[at]!.includes("\n") && tokens[at - 1]!.key !== ",");
    return width;
  };
  const nesting = new Nesting();
  let [result, column] = ["", 0];
  for (const [at, token] of tokens.entries()) {
    const [gap, before] = [gaps[at]!, tokens[at - 1]?.key];
    const comment = gap.trim();
    const startsLine = /\n[ \t]*$/.test(gap) || (before === "," && comment === "" && column + runFrom(at) > WIDTH);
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
