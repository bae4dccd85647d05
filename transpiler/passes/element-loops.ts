import type { Linked } from "../analyse/analysis.ts";
import { needsStateMachine } from "../analyse/jumps.ts";
import { entryCalled } from "../analyse/library-calls.ts";
import { Links } from "../analyse/link.ts";
import { Liveness } from "../analyse/liveness.ts";
import { Uses } from "../analyse/uses.ts";
import { newLocal, useOf, zeroAt } from "../ir/build.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import { isUseOf, positionIn } from "../ir/places.ts";
import { rewriteFunction, rewriteStatement } from "../ir/rewrite.ts";
import type { Block, DefinedFunction, Expr, ExprOf, Stmt, StmtOf, Variable } from "../ir/tree.ts";
import { COUNT, decayed, functionOf, isAggregate, isCharArray, pointerTo, wrapInteger } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import {
  effectOf,
  expressionsOf,
  functionsOf,
  someExpression,
  someStatement,
  type Visitor,
  visitStatement,
  visitUnit,
} from "../ir/walk.ts";

const STORES_COUNT = /%[-+ #'.*$\dhlLqjzt]*n/;

/** `for (cursor = start; cursor < end; cursor++)` */
interface Counting {
  readonly cursor: Variable;
  readonly start: Expr;
  readonly end: Expr;
}

function countingIn({ init: [first, other], test, step }: StmtOf<"for">): Counting | undefined {
  if (other || test?.kind !== "compare" || test.left.kind !== "variable") return undefined;
  const cursor = test.left.variable;
  const rises = step?.kind === "step" && step.operator === "++" && isUseOf(step.target, cursor);
  if (!rises || (test.operator !== "<" && test.operator !== "!=")) return undefined;
  const set = effectOf(first);
  if (set?.kind === "assign" && !set.operator && isUseOf(set.target, cursor))
    return { cursor, start: set.value, end: test.right };
  const isDeclared = first?.kind === "declare" && first.variable === cursor;
  return isDeclared && cursor.init?.kind === "value"
    ? { cursor, start: cursor.init.value, end: test.right }
    : undefined;
}

function itemName(array: string): string {
  if (/[^su]s$/.test(array)) return array.replace(/ies$/, "y").replace(/(ch|sh|x|ss)es$|s$/, "$1");
  return "item";
}

/** The arrays that are stored into by subscript, and those that anything may point into. */
class ArrayUses {
  readonly written = new Set<Variable>();
  readonly shared = new Set<Variable>();

  constructor(links: Links, visit: (visitor: Visitor) => void) {
    const note = (set: Set<Variable>, array: Expr): void => {
      if (array.kind === "variable" && array.type.kind === "array") set.add(links.resolve(array.variable));
    };
    const noteElement = (set: Set<Variable>, place: Expr): void =>
      note(set, place.kind === "index" ? place.base : place);
    visit({
      statement: (use) =>
        void (use.kind === "sql" && use.statement.addressed.forEach((host) => noteElement(this.shared, host))),
      expression: (use, parent) => {
        if (use.kind === "assign" || use.kind === "step") noteElement(this.written, use.target);
        else if (use.kind === "address") noteElement(this.shared, use.operand);
        else if (parent?.kind !== "index" || parent.base !== use) note(this.shared, use);
      },
    });
  }
}

class ElementLoops {
  readonly #linked: Linked;
  #everywhere: ArrayUses | undefined;

  constructor(linked: Linked) {
    this.#linked = linked;
  }

  rewrite(fn: DefinedFunction): void {
    // A loop that changes has new expressions, so the next is looked for afresh.
    for (let found = this.#find(fn); found; found = this.#find(fn)) {
      const { loop, build } = found;
      rewriteFunction(fn, { statement: (part) => (part === loop ? build() : part) });
    }
  }

  #find({ definition: { body } }: DefinedFunction): { loop: Stmt; build: () => Stmt } | undefined {
    const candidates: { loop: StmtOf<"for">; counting: Counting }[] = [];
    someStatement(body, (loop) => {
      const counting = loop.kind === "for" ? countingIn(loop) : undefined;
      const mayBeWhole = counting && (counting.cursor.type.kind === "pointer" || integerOf(counting.end) !== undefined);
      if (loop.kind === "for" && mayBeWhole) candidates.push({ loop, counting });
      return false;
    });
    if (candidates.length === 0 || needsStateMachine(body)) return undefined;
    const uses = new Uses(body);
    let liveness: Liveness | undefined;
    for (const { loop, counting } of uses.isOpaque ? [] : candidates) {
      const build = uses.isPrivate(counting.cursor) ? this.#visitOf(loop, counting, uses, body) : undefined;
      if (build && !(liveness ??= new Liveness(body)).outlives(loop, { variable: counting.cursor }))
        return { loop, build };
    }
    return undefined;
  }

  #visitOf(loop: StmtOf<"for">, { cursor, start, end }: Counting, uses: Uses, body: Block): (() => Stmt) | undefined {
    const mentions: Expr[] = [];
    visitStatement(loop.body, { expression: (part) => void (isUseOf(part, cursor) && mentions.push(part)) });
    if (mentions.length === 0 || mentions.some((mention) => uses.isStoredTo(mention))) return undefined;
    if (cursor.type.kind === "pointer") {
      const [first, last] = [positionIn(start), positionIn(end)];
      const isWhole =
        first && last?.base.variable === first.base.variable && integerOf(first.count ?? zeroAt(loop.place)) === 0n;
      const element = isWhole && last.count ? this.#elementOf(first.base, last.count, loop, uses) : undefined;
      if (!first || element?.kind !== "record" || !this.#linked.keys.same(element, cursor.type.target))
        return undefined;
      return () => eachOf(loop, first.base, element, newLocal(cursor.name, cursor.type, cursor.place), mentions);
    }
    const elements = mentions.map((mention) => uses.userOf(mention)).filter((user) => user.kind === "index");
    const array = elements[0]?.base;
    if (array?.kind !== "variable" || elements.length < mentions.length || integerOf(start) !== 0n) return undefined;
    // A `char` never gets to 256.
    const length = integerOf(end) ?? 0n;
    if (cursor.type.kind !== "integer" || wrapInteger(length, cursor.type) !== length) return undefined;
    const element = this.#elementOf(array, end, loop, uses);
    const isRead = (place: ExprOf<"index">): boolean =>
      isUseOf(place.base, array.variable) &&
      (element?.kind === "record" || !(uses.isAddressed(place) || uses.isStoredTo(place)));
    // An array of texts that is only subscripted may become one of strings.
    if (!element || isCharArray(element) || !elements.every(isRead)) return undefined;
    if (!isAggregate(element) && !this.#keepsElement(array.variable, loop.body, body)) return undefined;
    const type = element.kind === "record" ? pointerTo(element) : decayed(element);
    return () => eachOf(loop, array, element, newLocal(itemName(array.variable.name), type, loop.place), elements);
  }

  /** The type of the elements, if the loop's end is the length of an array that the tree defines. */
  #elementOf({ variable, type }: ExprOf<"variable">, count: Expr, loop: Stmt, uses: Uses): CType | undefined {
    const { links, keys } = this.#linked;
    const actual = links.resolve(variable);
    const isDefined =
      actual.storage === "local" ? uses.isDeclaredBefore(actual, loop) : actual.defined && actual.library === undefined;
    if (type.kind !== "array" || !type.length || !isDefined || !keys.same(actual.type, type)) return undefined;
    return integerOf(count) === BigInt(type.length) ? type.element : undefined;
  }

  /** The item is read at the start of its turn, so the element must not change during the turn. */
  #keepsElement(declared: Variable, turn: Stmt, body: Block): boolean {
    const { units, links } = this.#linked;
    const array = links.resolve(declared);
    const within = (code: Stmt): ArrayUses => new ArrayUses(links, (visitor) => visitStatement(code, visitor));
    const isLocal = array.storage === "local";
    const { shared, written } = isLocal
      ? within(body)
      : (this.#everywhere ??= new ArrayUses(links, (visitor) => units.forEach((unit) => visitUnit(unit, visitor))));
    if (!shared.has(array) && !(isLocal ? within(turn).written : written).has(array)) return true;
    const mayStore = (part: Expr): boolean => {
      if (part.kind === "assign" || part.kind === "step") return part.target.kind !== "variable";
      return part.kind === "va_arg" || (part.kind === "call" && !this.#onlyReads(part));
    };
    return !someStatement(
      turn,
      (part) => part.kind === "sql" || expressionsOf(part).some((own) => someExpression(own, mayStore)),
    );
  }

  #onlyReads(call: ExprOf<"call">): boolean {
    const { pure, onlyPrints, format } = entryCalled(call, this.#linked.links) ?? {};
    if (!onlyPrints || !format) return pure === true || onlyPrints === true;
    const given = call.args[(functionOf(call.callee.type)?.parameters.length ?? 0) - 1];
    return !STORES_COUNT.test((given && literalText(given)) ?? "%n");
  }
}

/** `named` are the expressions that `item` replaces. */
function eachOf(loop: StmtOf<"for">, array: Expr, type: CType, item: Variable, named: readonly Expr[]): Stmt {
  const { place, trivia } = loop;
  const element: Expr = { kind: "index", base: array, index: useOf(newLocal("at", COUNT, place), place), type, place };
  const value: Expr = type.kind === "record" ? { kind: "address", operand: element, type: item.type, place } : element;
  const next: Expr = { kind: "assign", operator: undefined, target: useOf(item, place), value, type: item.type, place };
  const replace = (part: Expr): Expr | undefined => {
    if (!named.includes(part)) return undefined;
    const use = useOf(item, part.place);
    return part.type.kind === "record" ? { kind: "deref", operand: use, type: part.type, place: part.place } : use;
  };
  return { kind: "each", item, array, next, body: rewriteStatement(loop.body, { replace }), place, trivia };
}

/** Turns each loop that takes an index or a pointer over the whole of an array into one over its elements. */
export function loopOverElements(linked: Linked): void {
  const loops = new ElementLoops(linked);
  for (const fn of linked.units.flatMap(functionsOf)) loops.rewrite(fn);
}
