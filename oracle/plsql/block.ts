import { parseExpression } from "../parse/expression.ts";
import { parsePrimary } from "../parse/primary.ts";
import type { Expr, ExprOf } from "../parse/tree.ts";
import { descendants, dotted } from "../parse/walk.ts";
import type { Reader } from "../parse/reader.ts";
import { isBuiltIn } from "../rewrite/call.ts";
import type { Context } from "../rewrite/context.ts";
import { translate } from "../rewrite/expression.ts";
import { EMPTY_SCOPE } from "../rewrite/scope.ts";
import type { TranslatedStatement } from "../rewrite/statement.ts";
import type { Frame } from "./program.ts";
import { parseBlock, skipLabel } from "./statements.ts";
import type { Step } from "./step.ts";

const STATEMENT_WORDS = /^(NULL|RETURN|RAISE|EXIT|COMMIT|ROLLBACK|SAVEPOINT|RAISE_APPLICATION_ERROR|DBMS_\w+|SYS)$/;

interface Flat {
  readonly target?: ExprOf<"host">;
  readonly value: Expr;
}

/** The statements of a block that has only calls, and assignments to host variables. */
function parseFlat(reader: Reader): Flat[] | undefined {
  const usesState = reader.tokens.some(({ key }) => ["%", "SQLCODE", "SQLERRM", "EXCEPTION"].includes(key));
  if (usesState || !reader.accept("BEGIN")) return undefined;
  const statements: Flat[] = [];
  while (!reader.accept("END")) {
    const isCall =
      reader.seesIdentifier() &&
      !STATEMENT_WORDS.test(reader.peek().key) &&
      ["(", ".", ";"].includes(reader.peek(1).key) &&
      !/^(IF|WHILE|CASE)$/.test(reader.peek().key);
    if (!isCall && reader.peek().kind !== "host") return undefined;
    const first = parsePrimary(reader);
    if (first.kind === "host" && reader.accept(":="))
      statements.push({ target: first, value: parseExpression(reader) });
    else statements.push({ value: first });
    if (!reader.accept(";") && !reader.sees("END")) return undefined;
  }
  return statements;
}

const isRoutine = (expr: Expr): boolean =>
  expr.kind === "call"
    ? !isBuiltIn(expr)
    : expr.kind === "name" && expr.name.parts.length > 1 && !/\.(next|curr)val$/.test(dotted(expr.name));

/** Whether one call or one SELECT does what these statements do. */
function isOneStatement(statements: readonly Flat[]): boolean {
  const assigned = new Set<string>();
  for (const { target, value } of statements) {
    const parts = [...descendants(value), ...(target ? [target] : [])];
    if (
      parts.some((expr) => expr.kind === "host" && (expr.subscript || expr.method || assigned.has(expr.reference.name)))
    )
      return false;
    if (statements.length > 1 && (!target || parts.some(isRoutine))) return false;
    if (target) assigned.add(target.reference.name);
    else if (value.kind === "host") return false;
  }
  return statements.length > 0;
}

function translateFlat(context: Context, statements: readonly Flat[]): TranslatedStatement {
  // Outside a function the host variables are ordinary parameters.
  context.reader.inBlock = false;
  const values = statements.map(
    ({ value }, index) =>
      (index > 0 ? `,${context.breakBefore(statements[index]?.target ?? value)}` : "") +
      translate(context, EMPTY_SCOPE, value).sql,
  );
  context.reader.inBlock = true;
  context.into.push(...statements.flatMap(({ target }) => target?.reference ?? []));
  const [first] = statements;
  const isCall = first !== undefined && (!first.target || isRoutine(first.value));
  context.note("block", context.reader.from(0), "emulated", `the block becomes one ${isCall ? "call" : "SELECT"}`);
  return { kind: isCall ? "call" : "select", sql: `${first?.target ? "SELECT" : "CALL"} ${values.join("")}` };
}

/** Reports each COMMIT and ROLLBACK, all of which take effect when the block ends, and gives them. */
function checkEndings(context: Context, steps: readonly Step[], isFollowed: boolean): Step[] {
  const acts = (step: Step): boolean =>
    step.writes || step.raises === true || (step.lists?.some((list) => list.some(acts)) ?? false);
  return steps.flatMap((step, index) => {
    const followed = isFollowed || steps.slice(index + 1).some(acts);
    if (!step.ending)
      return (step.lists ?? []).flatMap((list) => checkEndings(context, list, followed || step.repeats === true));
    const keyword = step.ending.toUpperCase();
    if (!followed)
      context.note("block-transaction", step, "emulated", `${keyword} runs as soon as the block has ended`);
    else if (step.ending === "commit" || !steps.slice(index + 1).some(({ writes }) => writes)) {
      context.note(
        "block-transaction",
        step,
        "differs",
        `${keyword} waits for the end of the block, so it takes in the work after it, and does not happen if the block fails`,
      );
    } else context.refuse(step, "ROLLBACK with more work after it in the same block");
    return [step];
  });
}

export function translateBlock(context: Context): TranslatedStatement {
  const { reader } = context;
  const start = reader.position;
  reader.inBlock = true;
  const flat = parseFlat(reader);
  if (flat && isOneStatement(flat)) return translateFlat(context, flat);
  reader.position = start;
  reader.references.length = 0;

  const frame: Frame = {
    program: { context, hoisted: new Set() },
    variables: new Map(),
    types: new Map(),
    exceptions: new Map(),
  };
  const labelled = skipLabel(frame);
  const block = parseBlock(frame, start, true);
  context.note("block", block, "emulated", "the block becomes a temporary PL/pgSQL function");
  const ends = checkEndings(context, [block], false).length > 0;
  const body = block.render(undefined);
  const hoisted = [...frame.program.hoisted].join(" ");
  const gap = context.breakBefore({ start: block.end - 1, end: block.end });
  const rest = labelled
    ? `${gap}BEGIN ${body}; END`
    : reader.at(start).key === "DECLARE"
      ? body.slice("DECLARE".length)
      : gap + body;
  const sql = hoisted ? `DECLARE ${hoisted}${rest}` : body;
  return { kind: "block", sql, ending: ends ? "recorded" : undefined };
}
