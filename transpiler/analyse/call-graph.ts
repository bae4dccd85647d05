import { isCreation } from "../ir/cpp.ts";
import type { CFunction, DefinedFunction, Expr, ExprOf, Stmt, Unit, Variable } from "../ir/tree.ts";
import { isHostArray } from "../ir/type-facts.ts";
import { TypeKeys } from "../ir/type-keys.ts";
import type { FunctionType } from "../ir/types.ts";
import {
  directCallee,
  functionsOf,
  isLoop,
  someStatement,
  substatementsOf,
  visitStatement,
  visitUnit,
} from "../ir/walk.ts";
import { entryOf } from "../library/table.ts";
import type { Linked } from "./analysis.ts";
import { functionsFor } from "./constructors.ts";
import { entryCalled } from "./library-calls.ts";
import type { Links } from "./link.ts";
import { type ObjectSet, PointsTo } from "./points-to.ts";

/** The function that an expression names, through `&`, `*` and casts. */
function namedFunction(expression: Expr): CFunction | undefined {
  if (expression.kind === "function") return expression.function;
  const isWrapper = expression.kind === "address" || expression.kind === "deref" || expression.kind === "cast";
  return isWrapper ? namedFunction(expression.operand) : undefined;
}

const takesArrays = (part: Stmt): boolean =>
  part.kind === "sql" &&
  part.statement.verb === "other" &&
  part.statement.addressed.some(({ type }) => isHostArray(type));

/** A branch that sends arrays is taken only once they are full. */
function mayWaitEachTurn(part: Stmt): boolean {
  if (part.kind === "if" && someStatement(part, takesArrays)) return false;
  return (part.kind === "sql" && part.statement.waits) || substatementsOf(part).some(mayWaitEachTurn);
}

/** A loop that mostly computes. One that waits for the database is not slowed by its subscripts. */
export const isTightLoop = (statement: Stmt): boolean => isLoop(statement) && !mayWaitEachTurn(statement);

/** The calls during which one of some functions can run. */
export interface Reach {
  /** One may also run where no call names it: as a signal handler, a thread or a library's callback. */
  readonly runsUnseen: boolean;
  includes(call: ExprOf<"call">): boolean;
}

/** Which functions call which, and which wait, have effects, or run in tight loops. All sets hold resolved functions. */
export class CallGraph {
  readonly pointsTo: PointsTo;
  readonly waiting = new Set<CFunction>();
  readonly addressTaken = new Set<CFunction>();
  /** The library, or code outside the tree, can call them. */
  readonly calledUnseen = new Set<CFunction>();
  /** They change something outside their own variables. */
  readonly effectful = new Set<CFunction>();
  readonly hot = new Set<CFunction>();
  /** They call `longjmp`. */
  readonly jumpers = new Set<CFunction>();
  readonly #recursive = new Map<CFunction, boolean>();
  readonly #waitingTypes = new Map<string, boolean>();
  readonly #links: Links;
  readonly #keys: TypeKeys;
  readonly #callers = new Map<CFunction, Set<CFunction>>();
  readonly #callees = new Map<CFunction, Set<CFunction>>();
  /** The functions that each one names, to call them or not. */
  readonly #named = new Map<CFunction, Set<CFunction>>();

  constructor({ units, links, keys }: Linked, pointsTo: PointsTo) {
    this.pointsTo = pointsTo;
    this.#links = links;
    this.#keys = keys;
    for (const unit of units) {
      this.#findAddresses(unit);
      for (const fn of functionsOf(unit)) this.#scan(fn);
    }
    for (const fn of pointsTo.exposed.functions) this.calledUnseen.add(fn);
    for (const { main, units: linked } of links.sets) {
      const unseen = [...functionsFor("beforeMain", linked), ...functionsFor("afterMain", linked)];
      // With these, `main` is no longer all that runs.
      if (main && unseen.length > 0) unseen.push(main);
      for (const fn of unseen) this.calledUnseen.add(fn);
    }
    for (const fn of this.calledUnseen) this.addressTaken.add(fn);
    spread(this.waiting, this.#callers);
    spread(this.effectful, this.#callers);
    spread(this.hot, this.#named);
  }

  /** The functions that a call can go to: by name, through a pointer, or as a callback that must return at once. */
  calleesOf(call: ExprOf<"call">): CFunction[] {
    const callee = directCallee(call);
    return [...(callee ? this.#links.bodiesOf(callee) : []), ...this.#pointedAt(call)];
  }

  waits(callee: CFunction): boolean {
    return this.#links.bodiesOf(callee).some((body) => this.waiting.has(body) || entryOf(body)?.waits);
  }

  waitsAt(call: ExprOf<"call">): boolean {
    return this.calleesOf(call).some((callee) => this.waits(callee));
  }

  /** Whether a library function must await the function that it is handed. */
  handsOverWaiting(call: ExprOf<"call">): boolean {
    return directCallee(call) !== undefined && this.#pointedAt(call).some((callback) => this.waits(callback));
  }

  /** Whether any pointer to this type of function can lead to one that waits. */
  mayHoldWaiting(type: FunctionType): boolean {
    const key = this.#keys.of(type);
    const holdsOne = ({ functions }: ObjectSet): boolean => functions.some((fn) => this.waits(fn));
    if (!this.#waitingTypes.has(key)) this.#waitingTypes.set(key, [...this.pointsTo.ofType(type)].some(holdsOne));
    return this.#waitingTypes.get(key) === true;
  }

  reachOf(targets: Iterable<CFunction>): Reach {
    const reaching = new Set(targets);
    spread(reaching, this.#callers);
    return {
      runsUnseen: [...reaching].some((fn) => this.calledUnseen.has(fn)),
      includes: (call) => this.calleesOf(call).some((callee) => reaching.has(callee)),
    };
  }

  /** Whether any code calls it or takes its address. */
  isNamed(fn: CFunction): boolean {
    return this.#callers.has(fn) || this.addressTaken.has(fn);
  }

  isRecursive(fn: CFunction): boolean {
    if (!this.#recursive.has(fn)) {
      const reached = new Set(this.#callees.get(fn));
      spread(reached, this.#callees);
      this.#recursive.set(fn, reached.has(fn) || this.addressTaken.has(fn));
    }
    return this.#recursive.get(fn)!;
  }

  hasEffects(call: ExprOf<"call">): boolean {
    if (constructsOld(call, undefined)) return true;
    return this.#actsOutside(call) || this.calleesOf(call).some((callee) => this.effectful.has(callee));
  }

  /** Whether it can run code that is not in the tree, and is not known to be pure. */
  #actsOutside(call: ExprOf<"call">): boolean {
    if (this.pointsTo.calledBy(call).some(({ isExposed }) => isExposed)) return true;
    return this.calleesOf(call).some((callee) => !callee.definition && !entryOf(callee)?.pure);
  }

  #pointedAt(call: ExprOf<"call">): CFunction[] {
    const sets = this.pointsTo.calledBy(call);
    if (sets.length === 0 || entryCalled(call, this.#links)?.callback?.waiting === "itself") return [];
    return sets.flatMap(({ functions }) => functions);
  }

  #findAddresses(unit: Unit): void {
    const expression = (use: Expr, parent: Expr | undefined): void => {
      if (use.kind === "call" && entryCalled(use, this.#links)) {
        for (const { functions } of this.pointsTo.calledBy(use)) for (const fn of functions) this.calledUnseen.add(fn);
        for (const fn of use.args.flatMap((arg) => namedFunction(arg) ?? []))
          for (const body of this.#links.bodiesOf(fn)) this.hot.add(body);
      }
      if (use.kind !== "function" || (parent?.kind === "call" && parent.callee === use)) return;
      for (const body of this.#links.bodiesOf(use.function)) this.addressTaken.add(body);
    };
    visitUnit(unit, { expression });
  }

  #scan(caller: DefinedFunction): void {
    const { body } = caller.definition;
    const self = caller.member?.constructs ? caller.definition.parameters[0] : undefined;
    const callees = new Set<CFunction>();
    const named = new Set<CFunction>();
    this.#callees.set(caller, callees);
    this.#named.set(caller, named);
    const expression = (use: Expr): void => {
      if (use.kind === "function") for (const fn of this.#links.bodiesOf(use.function)) named.add(fn);
      else if (use.kind === "call") {
        for (const callee of this.calleesOf(use)) callees.add(callee);
        if (this.#actsOutside(use) || constructsOld(use, self)) this.effectful.add(caller);
      } else if (
        use.kind === "va_arg" ||
        ((use.kind === "assign" || use.kind === "step") && !isOwn(use.target, self))
      ) {
        this.effectful.add(caller);
      }
    };
    const statement = (use: Stmt): void => {
      if (use.kind !== "sql" || !use.statement.waits) return;
      this.waiting.add(caller);
      this.effectful.add(caller);
    };
    visitStatement(body, { expression, statement });
    // All the overriders of a virtual function are `async` if one is.
    if (caller.member?.overrides) callees.add(this.#links.resolve(caller.member.overrides));
    for (const callee of callees) {
      if (entryOf(callee)?.waits) this.waiting.add(caller);
      if (entryOf(callee)?.leaves === "jumps") this.jumpers.add(caller);
      this.#callers.set(callee, (this.#callers.get(callee) ?? new Set<CFunction>()).add(caller));
    }
    this.#findHotCalls(body);
  }

  #findHotCalls(statement: Stmt): void {
    if (!isTightLoop(statement)) return substatementsOf(statement).forEach((inner) => this.#findHotCalls(inner));
    const expression = (use: Expr): void => {
      if (use.kind === "function") for (const body of this.#links.bodiesOf(use.function)) this.hot.add(body);
    };
    visitStatement(statement, { expression });
  }
}

const leadsToOwn = (pointer: Expr, self: Variable | undefined): boolean =>
  pointer.kind === "cast"
    ? leadsToOwn(pointer.operand, self)
    : pointer.kind === "address"
      ? isOwn(pointer.operand, self)
      : pointer.kind === "variable" && pointer.variable === self;

/** What a C++ constructor stores in its object is an effect of the call that does not create that object. */
function constructsOld(call: ExprOf<"call">, self: Variable | undefined): boolean {
  const [object] = directCallee(call)?.member?.constructs ? call.args : [];
  return object !== undefined && !isCreation(object) && !(self && leadsToOwn(object, self));
}

/** `self` is the object of a constructor. */
function isOwn(target: Expr, self: Variable | undefined): boolean {
  if (target.kind === "member") return isOwn(target.object, self);
  if (target.kind === "index") return target.base.type.kind === "array" && isOwn(target.base, self);
  if (target.kind === "deref") return self !== undefined && leadsToOwn(target.operand, self);
  return target.kind === "variable" && (target.variable.storage === "local" || target.variable.storage === "parameter");
}

/** Grows a set along edges until it is closed. */
function spread<T>(set: Set<T>, edges: ReadonlyMap<T, ReadonlySet<T>>): void {
  for (const member of set) for (const next of edges.get(member) ?? []) set.add(next);
}
