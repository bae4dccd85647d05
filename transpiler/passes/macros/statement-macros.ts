import type { Linked } from "../../analyse/analysis.ts";
import { isStatusArea } from "../../analyse/status-pointers.ts";
import { Uses } from "../../analyse/uses.ts";
import { emptied } from "../../ir/build.ts";
import { constantOf, integerOf, literalText } from "../../ir/constants.ts";
import { integerLiteral } from "../../ir/literals.ts";
import { rewriteFunction, rewriteStatement } from "../../ir/rewrite.ts";
import type { Block, CFunction, DefinedFunction, Expr, Item, Stmt, Unit } from "../../ir/tree.ts";
import { INT, VOID } from "../../ir/type-facts.ts";
import {
  expressionsOf,
  functionsOf,
  operandsOf,
  someExpression,
  someStatement,
  substatementsOf,
  visitStatement,
} from "../../ir/walk.ts";
import type { Macro } from "../../source/token.ts";
import { type MacroUse, macroUseOf } from "./origins.ts";
import { Outline } from "./outline.ts";

/** With fewer uses of one shape in a file, a function would save nothing. */
const FEWEST_USES = 2;
/** A second function for one macro needs a second name, and so more uses. */
const FEWEST_OTHER_USES = 8;

/** The statements of one use, and what they would be as a call. */
interface Candidate {
  readonly macro: Macro;
  readonly caller: DefinedFunction;
  readonly replaced: readonly Stmt[];
  readonly outline: Outline;
  readonly body: readonly Stmt[];
  /** The jump that ends them, which stays with the caller. */
  readonly ending: readonly Stmt[];
}

const isJump = ({ kind }: Stmt): boolean => ["return", "goto", "break", "continue"].includes(kind);

/** Without the braces and the `do … while (0)` that make them one statement. */
function unwrapped(statement: Stmt): Stmt[] {
  const leavesLoop = ({ kind }: Stmt): boolean => kind === "break" || kind === "continue";
  if (statement.kind === "do" && integerOf(statement.test) === 0n && !someStatement(statement, leavesLoop))
    return unwrapped(statement.body);
  if (statement.kind === "block") return statement.body.flatMap(unwrapped);
  return statement.kind === "empty" ? [] : [statement];
}

/** Other passes make a `try` or a loop over rows of such a test, and must see it. */
const testsStatus = (statement: Stmt): boolean =>
  statement.kind === "if" &&
  someExpression(statement.test, (part) => part.kind === "member" && isStatusArea(part.object.type));

class MacroUses {
  readonly #linked: Linked;
  readonly #ids = new Map<object, number>();
  readonly byShape = new Map<string, Candidate[]>();

  constructor(linked: Linked) {
    this.#linked = linked;
  }

  findIn(caller: DefinedFunction): void {
    let uses: Uses | undefined;
    const search = (list: readonly Stmt[]): void => {
      const made = list.map(macroUseOf);
      for (let [at, end] = [0, 0]; at < list.length; at = end) {
        const use = made[at];
        for (end = at + 1; use && made[end] === use;) end++;
        const run = list.slice(at, end);
        if (use && this.#consider(use, run, caller, (uses ??= new Uses(caller.definition.body)))) continue;
        for (const statement of run) {
          if (statement.kind === "block") search(statement.body);
          else if (statement.kind !== "sql") for (const inner of bodiesOf(statement)) search([inner]);
        }
      }
    };
    search(caller.definition.body.body);
  }

  #consider(use: MacroUse, replaced: readonly Stmt[], caller: DefinedFunction, uses: Uses): boolean {
    const statements = replaced.flatMap(unwrapped);
    const ending = statements.slice(-1).filter(isJump);
    const moved = statements.slice(0, statements.length - ending.length);
    if (uses.isOpaque || moved.some((statement) => someStatement(statement, testsStatus))) return false;
    const outline = new Outline(use, caller, uses, this.#linked);
    const body = moved.map((statement) => outline.statement(statement));
    let size = 0;
    for (const statement of body)
      visitStatement(statement, {
        statement: ({ kind }) => void (size += Number(kind === "expression" || kind === "return")),
      });
    // Arithmetic alone stays where it is, as it is usually the inside of a tight loop.
    if (outline.isStuck || !outline.hasCall || size < 2 || outline.exits.length > 1) return false;
    const { macro } = use;
    const numbers = new Map<object, string>(outline.parameters.map((parameter, at) => [parameter, `#${at}`]));
    const shape = [this.#idOf(macro.place), ...body.map((statement) => this.#shapeOf(statement, numbers))].join();
    const alike = this.byShape.get(shape) ?? [];
    this.byShape.set(shape, alike);
    alike.push({ macro, caller, replaced, outline, body, ending });
    return true;
  }

  #idOf(thing: object): number {
    if (!this.#ids.has(thing)) this.#ids.set(thing, this.#ids.size);
    return this.#ids.get(thing)!;
  }

  #shapeOf(statement: Stmt, parameters: ReadonlyMap<object, string>): string {
    const shapeOf = (part: Expr): string => {
      const { kind, type } = part;
      const named =
        kind === "variable"
          ? part.variable
          : kind === "function"
            ? part.function
            : kind === "member"
              ? part.field
              : kind === "macro call"
                ? part.body
                : undefined;
      const identity = named && (parameters.get(named) ?? this.#idOf(named));
      const detail = [identity, "operator" in part && part.operator, "prefix" in part && part.prefix, constantOf(part)];
      const text = JSON.stringify(literalText(part));
      return `${kind} ${detail.join()} ${text} ${this.#linked.keys.of(type)}(${operandsOf(part).map(shapeOf).join()})`;
    };
    const inner = substatementsOf(statement).map((part) => this.#shapeOf(part, parameters));
    return `${statement.kind}(${expressionsOf(statement).map(shapeOf).join()}){${inner.join()}}`;
  }
}

/** The statements that are run inside one, without the first part of a `for`. */
const bodiesOf = (statement: Stmt): readonly Stmt[] =>
  statement.kind === "for" ? [statement.body] : substatementsOf(statement);

/** It returns whether its caller must leave, if the macro has a jump. */
function functionFor({ macro, outline: { parameters, exits }, body }: Candidate): CFunction {
  const { place } = macro;
  const answer = (value: bigint): Stmt => ({ kind: "return", value: integerLiteral(value, place), place, trivia: {} });
  const statements = body.map((part) =>
    rewriteStatement(part, { statement: (inner) => (inner.kind === "return" ? answer(1n) : inner) }),
  );
  const leaves = exits.length > 0;
  const block: Block = { kind: "block", body: leaves ? [...statements, answer(0n)] : statements, place, trivia: {} };
  return {
    kind: "function",
    name: macro.name,
    type: {
      kind: "function",
      result: leaves ? INT : VOID,
      parameters: parameters.map(({ type }) => type),
      variadic: false,
      prototyped: true,
    },
    place,
    storage: "static",
    definition: { parameters, body: block, place, trivia: { comments: macro.comments, blankLineBefore: true } },
    library: undefined,
    attributes: new Set(["macro"]),
    implicit: false,
  };
}

function callOf(fn: CFunction, { replaced, outline: { args, exits }, ending }: Candidate): Stmt[] {
  const [first, [exit]] = [replaced[0]!, exits];
  const { place } = first;
  const trivia = { ...first.trivia, trailing: replaced.at(-1)?.trivia.trailing };
  const callee: Expr = { kind: "function", function: fn, type: fn.type, place };
  const call: Expr = { kind: "call", callee, args, type: fn.type.result, place };
  const own: Stmt = exit
    ? { kind: "if", test: call, whenTrue: exit, whenFalse: undefined, place, trivia }
    : { kind: "expression", expression: call, place, trivia };
  return [own, ...ending];
}

function outlineIn(unit: Unit, linked: Linked): void {
  const found = new MacroUses(linked);
  for (const fn of functionsOf(unit)) found.findIn(fn);
  const replacements = new Map<Stmt, readonly Stmt[]>();
  const ahead = new Map<CFunction, Item[]>();
  const callers = new Set<DefinedFunction>();
  const named = new Set<string>();
  for (const candidates of [...found.byShape.values()].sort((a, b) => b.length - a.length)) {
    const [first] = candidates;
    if (!first || candidates.length < (named.has(first.macro.name) ? FEWEST_OTHER_USES : FEWEST_USES)) continue;
    named.add(first.macro.name);
    const fn = functionFor(first);
    ahead.set(first.caller, [...(ahead.get(first.caller) ?? []), { kind: "function", function: fn }]);
    for (const candidate of candidates) {
      callers.add(candidate.caller);
      candidate.replaced.forEach((old, at) => replacements.set(old, at === 0 ? callOf(fn, candidate) : []));
    }
  }
  const statement = (part: Stmt): Stmt => {
    const [body, { place }] = [replacements.get(part), part];
    if (!body || body.length === 1) return body?.[0] ?? part;
    return body.length === 0 ? emptied({ place, trivia: {} }) : { kind: "block", body, place, trivia: {} };
  };
  for (const caller of callers) rewriteFunction(caller, { statement });
  unit.items = unit.items.flatMap((item) => [...((item.kind === "function" && ahead.get(item.function)) || []), item]);
}

/** Makes a function of each macro that stands for several statements. */
export function outlineMacros(linked: Linked): void {
  for (const unit of linked.units) if (!unit.source.isCpp) outlineIn(unit, linked);
}
