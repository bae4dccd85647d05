import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsModule, TsStmt } from "../print/tree.ts";
import { arrayUsesIn, type DeclaredArray, declaredArray, elementRead, isLengthOf } from "./declared-arrays.ts";
import { argumentsOf, type Facts } from "./facts.ts";
import {
  changeFunctions,
  type Fn,
  type List,
  rewrite,
  rewriteLists,
  type StmtOf,
  visitExpressions,
} from "./tree-walk.ts";
import {
  assignedIn,
  capturedIn,
  cellIn,
  declarationsIn,
  isLiteral,
  isName,
  methodCall,
  plainAssignment,
  targetOf,
  targetsOf,
} from "./uses.ts";

const STORES_COUNT = /%[-+ #'.*$\dhlLqjzt]*n/;

function onlyPrints(call: TsExpr): boolean {
  const format = argumentsOf(call, "printf")?.[0] ?? argumentsOf(call, "fprintf")?.[1];
  if (format) return format.kind === "string" && !STORES_COUNT.test(format.value);
  return ["puts", "fputs", "putchar"].some((name) => argumentsOf(call, name));
}

/** A loop that visits each element of an array once, in order. */
interface Visit {
  readonly array: DeclaredArray;
  /** The index or pointer. */
  readonly cursor: Binding;
  isElement(part: TsExpr): boolean;
}

/** The `n` of `pointer + n`, for the pointer in a variable. */
function offsetFrom(part: TsExpr | undefined, pointer: Binding): TsExpr | undefined {
  if (part?.kind === "index") return isName(part.object, pointer) ? part.index : undefined;
  const moved = part && methodCall(part, "plus");
  const [from, count] = moved ? [moved.object, moved.args[0]] : (argumentsOf(part, "advance") ?? []);
  return isName(from, pointer) ? count : undefined;
}

/** The operands of `p < end` or `p != end`. */
function pointersCompared(test: TsExpr): readonly TsExpr[] {
  if (test.kind === "prefix") return (test.operator === "!" && argumentsOf(test.operand, "same")) || [];
  const isBefore = test.kind === "binary" && test.operator === "<" && isLiteral(test.right, "0");
  return (isBefore && argumentsOf(test.left, "compare")) || [];
}

function itemName(array: string): string {
  if (/[^su]s$/.test(array)) return array.replace(/ies$/, "y").replace(/(ch|sh|x|ss)es$|s$/, "$1");
  return "item";
}

class ElementLoops {
  readonly #facts: Facts;
  readonly #arrays = new Map<Binding, DeclaredArray>();
  readonly #uses: ReturnType<typeof arrayUsesIn>;

  constructor(everything: List, facts: Facts) {
    this.#facts = facts;
    this.#uses = arrayUsesIn(everything);
    for (const array of declarationsIn(everything).map((declaration) => declaredArray(declaration, facts)))
      if (array) this.#arrays.set(array.binding, array);
  }

  #arrayIn(part: TsExpr | undefined): DeclaredArray | undefined {
    return part?.kind === "name" ? this.#arrays.get(part.binding) : undefined;
  }

  /** `for (let i = 0; i < length; i++)` */
  #byIndex(cursor: Binding, test: TsExpr, step: TsExpr, body: List): Visit | undefined {
    const counts = step.kind === "postfix" && step.operator === "++" && isName(step.operand, cursor);
    if (!counts || test.kind !== "binary" || test.operator !== "<" || !isName(test.left, cursor)) return undefined;
    const arrayAt = (part: TsExpr): DeclaredArray | undefined => {
      const read = elementRead(part);
      return isName(read?.index, cursor) ? this.#arrayIn(read!.array) : undefined;
    };
    let array: DeclaredArray | undefined;
    visitExpressions(body, (part) => void (array ??= arrayAt(part)));
    if (!array || !isLengthOf(test.right, array, this.#facts)) return undefined;
    return { array, cursor, isElement: (part) => arrayAt(part) === array };
  }

  /** `for (let p = array; p < array + length; p++)` */
  #byPointer(cursor: Binding, array: DeclaredArray, test: TsExpr, step: TsExpr): Visit | undefined {
    const [moved, [left, end]] = [plainAssignment(step), pointersCompared(test)];
    const count = offsetFrom(end, array.binding);
    const isStruct = argumentsOf(moved?.value, "advance") !== undefined;
    const isWhole = count && (isStruct || end!.kind === "call") && isLengthOf(count, array, this.#facts);
    const steps =
      moved?.binding === cursor && moved.value.kind === "call" && isLiteral(offsetFrom(moved.value, cursor), "1");
    if (!isWhole || !steps || !isName(left, cursor)) return undefined;
    return { array, cursor, isElement: (part) => (isStruct ? isName(part, cursor) : cellIn(part) === cursor) };
  }

  #visitOf({ init, test, step, body }: StmtOf<"for">): Visit | undefined {
    if (init?.kind !== "variable" || !test || !step || assignedIn(body).includes(init.binding)) return undefined;
    if (capturedIn(body).has(init.binding)) return undefined;
    const array = this.#arrayIn(init.init);
    if (array) return this.#byPointer(init.binding, array, test, step);
    return isLiteral(init.init, "0") ? this.#byIndex(init.binding, test, step, body) : undefined;
  }

  #storesNothing(part: TsExpr): boolean {
    if (targetOf(part)) return targetsOf(part).every(({ kind }) => kind === "name");
    return this.#facts.onlyComputes(part) || elementRead(part) !== undefined || onlyPrints(part);
  }

  /** The item is read at the start of its turn, so the element must not change during the turn. */
  #keepsElement({ binding, holdsObjects }: DeclaredArray, body: List): boolean {
    const { written, shared } = this.#uses;
    if (holdsObjects || (!shared.has(binding) && !(binding.home ? written : arrayUsesIn(body).written).has(binding)))
      return true;
    let keeps = true;
    visitExpressions(body, (part) => (keeps &&= this.#storesNothing(part)));
    return keeps;
  }

  #loop(loop: TsStmt): TsStmt {
    if (loop.kind === "labelled") return { ...loop, body: this.#loop(loop.body) };
    const visit = loop.kind === "for" ? this.#visitOf(loop) : undefined;
    if (loop.kind !== "for" || !visit || !this.#keepsElement(visit.array, loop.body)) return loop;
    const { array, cursor, isElement } = visit;
    if (declarationsIn(loop.body).some(({ binding }) => binding === array.binding)) return loop;
    const item = ts.local(isElement(ts.name(cursor)) ? cursor.name : itemName(array.binding.name));
    let needsCursor = false;
    const replace = (part: TsExpr): TsExpr | undefined => {
      needsCursor ||= targetsOf(part).some(isElement) || (isName(part, cursor) && !isElement(part));
      return isElement(part) ? ts.name(item) : undefined;
    };
    const [body, { notes, place }] = [rewrite(loop.body, { replace }), loop];
    return needsCursor
      ? loop
      : { kind: "each", async: false, item, subject: ts.name(array.binding), body, notes, place };
  }

  lift(fn: Fn): Fn {
    return { ...fn, body: rewriteLists(fn.body, (list) => list.map((statement) => this.#loop(statement))) };
  }
}

/** Turns each loop that takes an index or a pointer over the whole of an array into `for…of`. */
export function liftElementLoops(modules: readonly TsModule[], facts: Facts): void {
  const loops = new ElementLoops(
    modules.flatMap(({ body }) => body),
    facts,
  );
  changeFunctions(modules, (fn) => loops.lift(fn));
}
