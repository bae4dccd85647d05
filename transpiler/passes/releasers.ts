import type { Linked } from "../analyse/analysis.ts";
import { uncast } from "../analyse/allocators.ts";
import { idiomCalled } from "../analyse/library-calls.ts";
import type { Links } from "../analyse/link.ts";
import { zeroAt } from "../ir/build.ts";
import { isNullConstant } from "../ir/constants.ts";
import { testedBy } from "../ir/operand-uses.ts";
import { isUseOf } from "../ir/places.ts";
import { mapOperands, rewriteFunction } from "../ir/rewrite.ts";
import type { CFunction, Expr, ExprOf, Stmt, Variable } from "../ir/tree.ts";
import { directCallee, effectOf, functionsOf, hasEffects, listOf } from "../ir/walk.ts";

/** Follows `release(void **slot)` for a pointer that is NULL, or for one that is not. */
class ReleaserRun {
  /** The call that has freed it. */
  free: ExprOf<"call"> | undefined;
  isNull: boolean;
  readonly #slot: Variable;
  readonly #links: Links;
  #hasReturned = false;

  constructor(slot: Variable, isNull: boolean, links: Links) {
    this.#slot = slot;
    this.isNull = isNull;
    this.#links = links;
  }

  /** False if the code does anything but test the pointer, free it and set it to NULL. */
  follows(list: readonly Stmt[]): boolean {
    return list.every((statement) => this.#hasReturned || this.#follow(statement));
  }

  #follow(statement: Stmt): boolean {
    if (statement.kind === "empty") return true;
    if (statement.kind === "block") return this.follows(statement.body);
    if (statement.kind === "return") return (this.#hasReturned = !statement.value);
    if (statement.kind !== "if") return this.#effect(effectOf(statement));
    const holds = this.#truthOf(statement.test);
    const next = holds ? statement.whenTrue : statement.whenFalse;
    return holds !== undefined && (!next || this.follows(listOf(next)));
  }

  #isPointer(value: Expr): boolean {
    return value.kind === "deref" && isUseOf(value.operand, this.#slot);
  }

  #truthOf(test: Expr): boolean | undefined {
    if (test.kind === "logical") {
      const left = this.#truthOf(test.left);
      return left === (test.operator === "&&") ? this.#truthOf(test.right) : left;
    }
    const inner = testedBy(test);
    if (!inner) return isUseOf(test, this.#slot) ? true : this.#isPointer(test) ? !this.isNull : undefined;
    const holds = this.#truthOf(inner.operand);
    return holds === undefined ? undefined : holds !== inner.negated;
  }

  #effect(effect: Expr | undefined): boolean {
    if (effect?.kind === "assign") {
      this.isNull = true;
      return !effect.operator && this.#isPointer(effect.target) && isNullConstant(effect.value);
    }
    const { idiom, args: [freed] = [] } = (effect && idiomCalled(effect, this.#links)) ?? {};
    if (effect?.kind !== "call" || idiom !== "free" || !freed || !this.#isPointer(uncast(freed))) return false;
    const isSecond = this.free !== undefined && !this.isNull;
    if (!this.isNull) this.free = effect;
    return !isSecond;
  }
}

/** The `free` of a function that does no more than free the pointer that its parameter points at, and set it to NULL. */
function freeIn(fn: CFunction, links: Links): ExprOf<"call"> | undefined {
  const [slot, other] = fn.definition?.parameters ?? [];
  if (!fn.definition || !slot || other || slot.type.kind !== "pointer" || slot.type.target.kind !== "pointer")
    return undefined;
  const { body } = fn.definition.body;
  const [empty, full] = [new ReleaserRun(slot, true, links), new ReleaserRun(slot, false, links)];
  return !links.late.has(fn) && empty.follows(body) && full.follows(body) && full.isNull ? full.free : undefined;
}

/** Analysis keeps its notes by expression, so each use needs nodes of its own. */
const copyOf = (part: Expr): Expr => ({ ...mapOperands(part, copyOf) });

/** `release((void **) &row->next)` becomes `free(row->next); row->next = NULL;`, which takes no address and casts nothing. */
export function inlineReleasers({ units, links }: Linked): void {
  const frees = new Map<CFunction, ExprOf<"call"> | undefined>();
  const statement = (part: Stmt): Stmt => {
    const call = effectOf(part);
    const callee = call?.kind === "call" && call.args.length === 1 ? directCallee(call) : undefined;
    const address = call?.kind === "call" && callee ? uncast(call.args[0]!) : undefined;
    if (!callee || address?.kind !== "address" || address.operand.type.kind !== "pointer") return part;
    const { operand: pointer } = address;
    const isOfStructs =
      pointer.kind === "member" || (pointer.type.kind === "pointer" && pointer.type.target.kind === "record");
    if (hasEffects(pointer) || !isOfStructs) return part;
    const fn = links.resolve(callee);
    if (!frees.has(fn)) frees.set(fn, freeIn(fn, links));
    const free = frees.get(fn);
    if (!free) return part;
    const { place, trivia } = part;
    const effects: Expr[] = [
      { ...free, callee: copyOf(free.callee), args: [pointer], place },
      { kind: "assign", operator: undefined, target: copyOf(pointer), value: zeroAt(place), type: pointer.type, place },
    ];
    const body = effects.map((expression): Stmt => ({ kind: "expression", expression, place, trivia: {} }));
    return { kind: "block", body, place, trivia };
  };
  for (const fn of units.flatMap(functionsOf)) rewriteFunction(fn, { statement });
}
