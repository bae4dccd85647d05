import type { Linked } from "../analyse/analysis.ts";
import { Keeping } from "../analyse/keeping.ts";
import { entryCalled, idiomCalled } from "../analyse/library-calls.ts";
import { zeroAt } from "../ir/build.ts";
import { integerOf } from "../ir/constants.ts";
import { isAutomatic, isUseOf } from "../ir/places.ts";
import { rewriteFunction } from "../ir/rewrite.ts";
import type { DefinedFunction, Expr, ExprOf, Variable } from "../ir/tree.ts";
import { isArithmetic, isCharacter, sizeOf } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import { directCallee, functionsOf, someExpression, visitStatement, visitUnit } from "../ir/walk.ts";
import { isLeading, isNamedBeside } from "./scalar-parameters.ts";

/** A call that fills a copy is about as clumsy as this many uses of a cell. */
const USES_PER_LOAN = 3;

type Mention = ExprOf<"variable">;

/** How one `&number` can go. */
interface Change {
  readonly fn: DefinedFunction;
  readonly from: Expr;
  readonly to: Expr;
  readonly isLoan: boolean;
}

const isNumber = (type: CType): boolean => isArithmetic(type) && !isCharacter(type);

const assigned = (target: Expr, value: Expr): Expr => ({
  kind: "assign",
  operator: undefined,
  target,
  value,
  type: target.type,
  place: value.place,
});

class Addresses {
  readonly #linked: Linked;
  readonly #keeping: Keeping;

  constructor(linked: Linked, keeping: Keeping) {
    this.#linked = linked;
    this.#keeping = keeping;
  }

  changeAt(address: Expr, mention: Mention, fn: DefinedFunction): Change | undefined {
    const uses = this.#keeping.usesIn(fn);
    let [argument, call] = [address, uses.userOf(address)];
    while (call.kind === "cast" && call.type.kind === "pointer") [argument, call] = [call, uses.userOf(call)];
    if (call.kind !== "call" || !directCallee(call) || uses.isOpaque) return undefined;
    const at = call.args.indexOf(argument);
    const changesToo = (part: Expr): boolean =>
      part !== mention && isUseOf(part, mention.variable) && (uses.isStoredTo(part) || uses.isAddressed(part));
    if (at < 0 || someExpression(call, changesToo)) return undefined;
    const store = uses.isDiscarded(call) ? this.#storeBy(call, at, mention) : undefined;
    if (store) return { fn, from: call, to: store, isLoan: false };
    if (this.#onlyReads(call, at, mention)) {
      const { type, place } = mention;
      const copy: Expr = { kind: "compound literal", init: { kind: "value", value: mention }, type, place };
      return { fn, from: address, to: { ...address, kind: "address", operand: copy }, isLoan: false };
    }
    const canLend =
      isAutomatic(mention.variable) && !this.#keeping.mayKeep(mention, fn) && this.#takes(call, at, mention);
    if (!canLend || !isLeading(call, uses) || isNamedBeside(call, mention.variable, uses)) return undefined;
    const to: Expr = { kind: "returned", operand: mention, type: argument.type, place: argument.place };
    return { fn, from: argument, to, isLoan: true };
  }

  /** `time(&now)` and `memset(&count, 0, sizeof count)` */
  #storeBy(call: ExprOf<"call">, at: number, mention: Mention): Expr | undefined {
    const { idiom, args: [, byte, size] = [] } = (at === 0 && idiomCalled(call, this.#linked.links)) || {};
    const { type, place } = mention;
    if (idiom === "tell time" && type.kind === "integer" && type.size === 8)
      return assigned(mention, { ...call, args: [zeroAt(place)] });
    const clears = idiom === "fill bytes" && byte && size && integerOf(byte) === 0n;
    return clears && integerOf(size) === BigInt(sizeOf(type)!) ? assigned(mention, zeroAt(place)) : undefined;
  }

  /** Whether the library reads the number at once, and does no more with its address. */
  #onlyReads(call: ExprOf<"call">, at: number, { variable }: Mention): boolean {
    const { args, result, waits, blocks } = entryCalled(call, this.#linked.links) ?? {};
    if (args?.[at] !== "reads bytes" || result === at) return false;
    const callsOthers = call.args.some((arg) => someExpression(arg, ({ kind }) => kind === "call"));
    return isAutomatic(variable) || !(callsOthers || waits || blocks);
  }

  /** Whether the callee takes a pointer to this very kind of number. */
  #takes(call: ExprOf<"call">, at: number, { type }: Mention): boolean {
    const { links, keys } = this.#linked;
    const callee = links.resolve(directCallee(call)!);
    const entry = entryCalled(call, links);
    const parameter = callee.type.parameters[at];
    if (entry?.builtIn || entry?.callback || entry?.forks || callee.member) return false;
    if (!parameter) return entry?.format === "scanf";
    if (parameter.kind !== "pointer") return false;
    const { target } = parameter;
    const differsInSign = target.kind === "integer" && type.kind === "integer" && target.size === 4 && type.size === 4;
    return keys.same(target, type) || (entry !== undefined && differsInSign);
  }
}

/**
 * Frees a number from its cell where its address only goes to calls. One that reads is given a copy. One that writes
 * is lent a copy, which the number is assigned from afterwards.
 */
export function lendNumbers(linked: Linked): void {
  const { units, links } = linked;
  const keeping = new Keeping(links);
  const addresses = new Addresses(linked, keeping);
  const plans = new Map<Variable, (Change | undefined)[]>();
  const numberAt = (use: Expr): Mention | undefined =>
    use.kind === "address" && use.operand.kind === "variable" && isNumber(use.operand.type) ? use.operand : undefined;
  const plan = (use: Expr, fn: DefinedFunction | undefined): void => {
    const mention = numberAt(use);
    if (!mention) return;
    const variable = links.resolve(mention.variable);
    if (!plans.has(variable)) plans.set(variable, []);
    plans.get(variable)!.push(fn && variable.library === undefined ? addresses.changeAt(use, mention, fn) : undefined);
  };
  for (const unit of units) {
    for (const fn of functionsOf(unit)) visitStatement(fn.definition.body, { expression: (use) => plan(use, fn) });
    const others = unit.items.filter(({ kind }) => kind !== "function");
    visitUnit({ ...unit, items: others }, { expression: (use) => plan(use, undefined) });
  }
  const replacements = new Map<DefinedFunction, Map<Expr, Expr>>();
  for (const [variable, planned] of plans) {
    const changes = planned.filter((change) => change !== undefined);
    if (changes.length < planned.length) continue;
    const loans = changes.filter(({ isLoan }) => isLoan);
    if (loans[0] && !isWorthLending(variable, loans.length, loans[0].fn, keeping)) continue;
    for (const { fn, from, to } of changes)
      replacements.set(fn, (replacements.get(fn) ?? new Map<Expr, Expr>()).set(from, to));
  }
  for (const [fn, own] of replacements) rewriteFunction(fn, { replace: (part) => own.get(part) });
}

function isWorthLending(variable: Variable, loans: number, fn: DefinedFunction, keeping: Keeping): boolean {
  const uses = keeping.usesIn(fn);
  const mentions = uses.of(variable);
  // SQL may need the cell all the same.
  const needsCell = (mention: Mention): boolean => uses.userOf(mention).kind === "sql" && keeping.mayKeep(mention, fn);
  return mentions.length - loans >= loans * USES_PER_LOAN && !uses.isPinned(variable) && !mentions.some(needsCell);
}
