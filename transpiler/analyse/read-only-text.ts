import { integerOf, isNullConstant, literalText } from "../ir/constants.ts";
import { type Site, testedIn } from "../ir/operand-uses.ts";
import { arrayIn } from "../ir/places.ts";
import type { CFunction, Expr, ExprOf, Stmt, Unit } from "../ir/tree.ts";
import { isCharacter } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import { directCallee, visitStatement, visitUnit } from "../ir/walk.ts";
import type { LibraryEntry } from "../library/entry.ts";
import { entryOf } from "../library/table.ts";
import type { Flows, Holder } from "./flows.ts";
import { entryCalled, idiomCalled, prefixComparison } from "./library-calls.ts";
import type { Links } from "./link.ts";
import type { ResultPools } from "./result-pools.ts";
import type { Storage } from "./storage.ts";
import { sliceIn } from "./text-slices.ts";

/** It gives back a pointer into an argument that it only reads, or reads past a NUL. */
function needsBytes({ args = {}, result }: LibraryEntry): boolean {
  const isFound = typeof result === "number" && (args[result] === undefined || args[result] === "reads text");
  return isFound || Object.values(args).includes("reads bytes");
}

export const typeHeldBy = (holder: Holder): CType => (holder.kind === "function" ? holder.type.result : holder.type);

const isCharPointer = (type: CType): boolean => type.kind === "pointer" && isCharacter(type.target);

/** A library parameter that takes a string as well as a pointer. */
export function takesText(parameter: CType): boolean {
  if (parameter.kind !== "pointer" || !parameter.target.isConst) return false;
  return parameter.target.kind === "void" || isCharacter(parameter.target);
}

/** The expressions whose value `expression` passes on unchanged. */
export function origins(expression: Expr): Expr[] {
  if (expression.kind === "conditional") return [...origins(expression.whenTrue), ...origins(expression.whenFalse)];
  const isPlainCast = expression.kind === "cast" && isCharPointer(expression.type);
  return isPlainCast ? origins(expression.operand) : [expression];
}

/** The text whose first `char` an expression is. */
export function textStartedBy(element: Expr): Expr | undefined {
  if (element.type.kind !== "integer" || !element.type.signed || element.type.size !== 1) return undefined;
  if (element.kind === "index") return integerOf(element.index) === 0n ? element.base : undefined;
  return element.kind === "deref" ? element.operand : undefined;
}

/** Finds the `char *` holders that only hand their text on to be read up to its NUL. Any other use rules a holder out. */
export class ReadOnlyText {
  readonly pools: ResultPools;
  readonly #holders = new Set<Holder>();
  /** What each is given. */
  readonly #values = new Map<Holder, Expr[]>();
  readonly #kept = new Set<Holder>();
  readonly #flows: Flows;

  constructor(units: readonly Unit[], flows: Flows, links: Links, storage: Storage, pools: ResultPools) {
    this.#flows = flows;
    this.pools = pools;
    for (const [holder, sources] of flows.sources) {
      const isBoxed = holder.kind === "variable" && storage.isBoxed(holder);
      // A caller that we do not see can still pass a pointer, but could not take a string.
      const isParameter = holder.kind === "variable" && holder.storage === "parameter";
      const isPooled = holder.kind === "function" && pools.has(holder);
      const isOpen = flows.open.has(holder) && !isParameter && !isPooled && !flows.offered.has(holder);
      if (!isCharPointer(typeHeldBy(holder)) || isBoxed || isOpen) continue;
      this.#holders.add(holder);
      this.#values.set(holder, sources.flatMap(origins));
      if (holder.kind === "function" || (holder.storage !== "local" && holder.storage !== "parameter"))
        this.#kept.add(holder);
    }
    const ruledOut = this.#findOtherUses(units, links);
    for (const set of [ruledOut, this.#kept])
      for (const holder of set) for (const source of this.#sourcesOf(holder)) set.add(source);
    for (const holder of ruledOut) this.#holders.delete(holder);
  }

  /** The text is only read, and not after the call that was given it. */
  isTransient(parameter: Holder): boolean {
    return this.#holders.has(parameter) && !this.#kept.has(parameter);
  }

  has(holder: Holder): boolean {
    return this.#holders.has(holder);
  }

  /** Each with the values that it is given. */
  *holders(): Generator<[Holder, readonly Expr[]]> {
    for (const holder of this.#holders) yield [holder, this.#values.get(holder) ?? []];
  }

  /** Those that a literal or a string reaches. They hold a `CText`, so that it need not be turned into bytes. */
  givenStrings(isString: (array: Expr) => boolean, known: ReadonlySet<Holder>): Set<Holder> {
    const isText = (value: Expr): boolean => literalText(value) !== undefined || isString(arrayIn(value));
    const direct = [...this.#holders].filter((holder) => this.#values.get(holder)!.some(isText));
    const given = new Set([...known, ...direct]);
    for (let size = -1; size !== given.size;) {
      size = given.size;
      for (const holder of this.#holders)
        if (this.#sourcesOf(holder).some((source) => given.has(source))) given.add(holder);
    }
    return given;
  }

  #sourcesOf(holder: Holder): Holder[] {
    return (
      this.#values.get(holder)?.flatMap((value) => this.#flows.holderOf(value) ?? this.pools.calledBy(value)) ?? []
    );
  }

  #findOtherUses(units: readonly Unit[], links: Links): Set<Holder> {
    const harmless = new Set([...this.#values.values()].flat());
    const ruledOut = new Set<Holder>();
    const allow = (expression: Expr): void => origins(expression).forEach((origin) => harmless.add(origin));
    /** The places that are stored to, or whose address is taken. */
    const needed = new Set<Expr>();
    const allowSearches = (site: Site): void => {
      for (const tested of testedIn(site)) {
        const search = idiomCalled(tested, links);
        if (search?.idiom === "search text") search.args.forEach(allow);
      }
    };
    const statement = (use: Stmt): void => {
      allowSearches(use);
      if (use.kind === "sql") for (const host of use.statement.addressed) needed.add(host);
      if (use.kind === "if" || use.kind === "while") allow(use.test);
      if (use.kind === "sql" && use.statement.waits) use.statement.read.forEach(allow);
      if (use.kind !== "expression" || use.isResult) return;
      allow(use.expression);
      if (use.expression.kind === "assign" && !use.expression.operator) harmless.add(use.expression.target);
    };
    const expression = (use: Expr): void => {
      const holder = this.#flows.holderOf(use);
      if (holder && this.#holders.has(holder) && !harmless.has(use)) ruledOut.add(holder);
      if (!harmless.has(use)) for (const fn of this.pools.calledBy(use)) ruledOut.add(fn);
      allowSearches(use);
      for (const operand of readOnlyOperands(use, links)) {
        const slice = use.kind === "call" ? sliceIn(operand, links) : undefined;
        allow(slice?.fromEnd === undefined ? operand : slice.text);
      }
      if (use.kind === "assign" || use.kind === "step") needed.add(use.target);
      else if (use.kind === "address") needed.add(use.operand);
      const started = needed.has(use) ? undefined : textStartedBy(use);
      if (started?.kind === "variable") allow(started);
    };
    for (const unit of units) visitUnit(unit, { expression, statement });
    return ruledOut;
  }
}

export function readOnlyOperands(use: Expr, links: Links): readonly Expr[] {
  switch (use.kind) {
    case "unary":
      return [use.operand];
    case "logical":
      return [use.left, use.right];
    case "conditional":
      return [use.test];
    case "compare":
      return isNullConstant(use.left) || isNullConstant(use.right) ? [use.left, use.right] : [];
    case "call":
      return readOnlyArguments(use, links);
    default:
      return [];
  }
}

/** Whether a function only prints its `...` or its `va_list`, as loggers do. */
function printsAll(fn: CFunction, links: Links, entered: Set<CFunction>): boolean {
  if (!fn.definition) return entryOf(fn)?.format === "printf" || entryOf(fn)?.builtIn === "va_copy";
  if (entered.has(fn)) return true;
  entered.add(fn);
  let prints = true;
  const expression = (use: Expr): void => {
    if (use.kind === "va_arg") prints = false;
    if (use.kind !== "call" || !use.args.some(({ type }) => type.alias?.name === "va_list")) return;
    const callee = directCallee(use);
    prints &&= callee !== undefined && printsAll(links.resolve(callee), links, entered);
  };
  visitStatement(fn.definition.body, { expression });
  return prints;
}

export function onlyPrints(fn: CFunction, links: Links): boolean {
  if (!links.printers.has(fn)) links.printers.set(fn, printsAll(fn, links, new Set()));
  return links.printers.get(fn) === true;
}

/** The arguments that the library, or a logger, only reads as text. */
export function readOnlyArguments(call: ExprOf<"call">, links: Links): Expr[] {
  const callee = directCallee(call);
  if (prefixComparison(call, links)) return call.args.slice(0, 2);
  if (!callee || needsBytes(entryCalled(call, links) ?? {})) return [];
  const target = links.resolve(callee);
  const { parameters, variadic } = target.type;
  // An end pointer, as `strtol` sets, leads into the text.
  const setsPointer = (parameter: CType, at: number): boolean =>
    parameter.kind === "pointer" &&
    isCharPointer(parameter.target) &&
    !(call.args[at] && isNullConstant(call.args[at]));
  if (target.library !== undefined && entryOf(target)?.format !== "printf" && parameters.some(setsPointer))
    return call.args.filter((_, index) => entryOf(target)?.args?.[index] === "reads text");
  const hasRest = variadic && call.args.length > parameters.length;
  const printsRest = hasRest && (entryOf(target)?.readsTexts === true || onlyPrints(target, links));
  return call.args.filter((_, index) => {
    const parameter = parameters[index];
    return parameter ? target.library !== undefined && takesText(parameter) && isCharPointer(parameter) : printsRest;
  });
}
