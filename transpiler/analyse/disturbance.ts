import { isNullConstant, literalText } from "../ir/constants.ts";
import { reachedFrom } from "../ir/flow-graph.ts";
import { flowOf } from "../ir/function-flow.ts";
import type { Site } from "../ir/operand-uses.ts";
import { isAutomatic, isUseOf, rootOf } from "../ir/places.ts";
import type { CFunction, DefinedFunction, Expr, ExprOf, Variable } from "../ir/tree.ts";
import { decayed, isAggregate } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import { directCallee, functionsOf, someExpression, visitStatement } from "../ir/walk.ts";
import { entryOf } from "../library/table.ts";
import type { Facts } from "./analysis.ts";
import type { Reach } from "./call-graph.ts";
import { callsSetjmp } from "./jumps.ts";
import { origins } from "./read-only-text.ts";
import { Uses } from "./uses.ts";

/** A pointer that has come through more variables is taken to lead anywhere. */
const MOST_FOLLOWED = 3;

const isArgumentList = ({ type }: Expr): boolean => type.alias?.name === "va_list";

/** Tells whether the bytes of a caller's struct can change before a call has read the text in them. */
export class Disturbance {
  readonly #facts: Facts;
  readonly #hasNoBytes: (place: Expr) => boolean;
  readonly #disturbing: Reach;
  readonly #readsFirst = new Map<Variable | CFunction, boolean>();

  /** `hasNoBytes` tells the strings, and the members of plain objects. */
  constructor(facts: Facts, hasNoBytes: (place: Expr) => boolean) {
    this.#facts = facts;
    this.#hasNoBytes = hasNoBytes;
    const disturbs = (fn: DefinedFunction): boolean => {
      let found = false;
      const note = (site: Site): void => void (found ||= this.#disturbsItself(site));
      visitStatement(fn.definition.body, { statement: note, expression: note });
      return found;
    };
    this.#disturbing = facts.calls.reachOf(facts.units.flatMap(functionsOf).filter(disturbs));
  }

  /** Whether evaluating an expression may write to a struct that its function does not own. */
  mayWrite(expression: Expr): boolean {
    return someExpression(expression, (part) => this.#disturbs(part));
  }

  /** Whether the callee is done with the text that it is given at `index` before it writes to any such struct. */
  readsFirst(call: ExprOf<"call">, index: number): boolean {
    const callee = directCallee(call);
    if (!callee) return false;
    if (!this.#disturbing.includes(call)) return true;
    return this.#facts.links.bodiesOf(callee).every((body) => {
      const parameter = body.definition?.parameters[index];
      const isList = call.args[index] !== undefined && isArgumentList(call.args[index]);
      return this.#isDoneFirst(body, isList ? undefined : parameter);
    });
  }

  /** Without a parameter, it is about the `...` and each `va_list`. */
  #isDoneFirst(fn: CFunction, parameter: Variable | undefined): boolean {
    const body = fn.definition?.body;
    if (!body) return fn.library !== undefined;
    const known = this.#readsFirst.get(parameter ?? fn);
    if (known !== undefined) return known;
    this.#readsFirst.set(parameter ?? fn, false);
    const uses = new Uses(body);
    const names = (site: Site | undefined): site is ExprOf<"variable"> =>
      site?.kind === "variable" && (parameter ? isUseOf(site, parameter) : isArgumentList(site));
    const graph = flowOf(body, { isSite: (site) => names(site) || this.#disturbs(site) });
    const points = reachedFrom([graph.entry]);
    const afterWrites = points.flatMap(({ site, next }) => (site && this.#disturbs(site) ? next : []));
    const isDone =
      !uses.isOpaque &&
      !reachedFrom(afterWrites).some(({ site }) => names(site)) &&
      points.every(({ site }) => !names(site) || this.#isSpentAt(site, uses));
    this.#readsFirst.set(parameter ?? fn, isDone);
    return isDone;
  }

  /** Whether a mention of the pointer reads the text there and then, and keeps no copy of the pointer. */
  #isSpentAt(pointer: Expr, uses: Uses): boolean {
    const user = uses.userOf(pointer);
    if (user.kind === "declare" || user.kind === "return") return false;
    if (user.kind === "assign") return user.target === pointer || isArgumentList(pointer);
    if (user.kind === "cast" || user.kind === "conditional" || user.kind === "comma")
      return user.type.kind !== "pointer" || this.#isSpentAt(user, uses);
    if (user.kind !== "call") return true;
    const at = user.args.indexOf(pointer);
    return !user.args.some((arg) => this.mayWrite(arg)) && this.readsFirst(user, at);
  }

  #disturbs(site: Site): boolean {
    return this.#disturbsItself(site) || (site.kind === "call" && this.#disturbing.includes(site));
  }

  #disturbsItself(site: Site): boolean {
    if (site.kind === "assign" || site.kind === "step") return !this.#isApart(site.target);
    // SQL fills its status area, and may wait for a lock.
    if (site.kind === "sql") return true;
    if (site.kind !== "call") return site.kind === "untranslated" || (!("type" in site) && callsSetjmp(site));
    const { calls, links } = this.#facts;
    const callee = directCallee(site);
    if (!callee) return calls.hasEffects(site);
    const target = links.resolve(callee);
    const entry = entryOf(target);
    if (target.library === undefined) return links.bodiesOf(callee).some((body) => !body.definition);
    // Another thread or process may have the struct until then.
    if (entry?.waits || entry?.blocks || entry?.callback) return true;
    if (entry?.pure || entry?.onlyPrints) return false;
    return site.args.some((arg, at) => {
      const taken = target.type.parameters[at];
      const isRead = taken ? taken.kind !== "pointer" || taken.target.isConst : entry?.format === "printf";
      return !isRead && !isArgumentList(arg) && !origins(arg).every((pointer) => this.#leadsApart(pointer));
    });
  }

  /** `followed` are the variables through which the pointer has come. */
  #leadsApart(pointer: Expr, followed: ReadonlySet<Variable> = new Set()): boolean {
    const { flows, storage } = this.#facts;
    const type = decayed(pointer.type);
    if (type.kind !== "pointer" || isNullConstant(pointer) || literalText(pointer) !== undefined) return true;
    if (pointer.kind === "cast")
      return decayed(pointer.operand.type).kind === "pointer" && this.#leadsApart(pointer.operand, followed);
    if (pointer.kind === "arithmetic")
      return this.#leadsApart(pointer.left, followed) && this.#leadsApart(pointer.right, followed);
    if (pointer.kind === "step") return this.#leadsApart(pointer.target, followed);
    if (pointer.kind === "address") return this.#isApart(pointer.operand, followed);
    if (pointer.type.kind === "array") return this.#isApart(pointer, followed);
    const isOfLibrary = type.target.kind === "record" && type.target.record.library !== undefined;
    if (isOfLibrary || this.#hasNoBytes(pointer)) return true;
    const holder = flows.holderOf(pointer);
    if (holder?.kind !== "variable" || flows.open.has(holder) || storage.isBoxed(holder)) return false;
    if (followed.has(holder)) return true;
    const further = new Set(followed).add(holder);
    const sources = further.size <= MOST_FOLLOWED ? flows.sources.get(holder) : undefined;
    return sources?.flatMap(origins).every((source) => this.#leadsApart(source, further)) === true;
  }

  /** A place that is no part of a struct from further up the stack. */
  #isApart(place: Expr, followed: ReadonlySet<Variable> = new Set()): boolean {
    const { calls, links } = this.#facts;
    if (this.#hasNoBytes(place)) return true;
    const root = rootOf(place)?.variable;
    if (!root) {
      const pointer = place.kind === "index" ? place.base : place.kind === "deref" ? place.operand : undefined;
      return pointer !== undefined && this.#leadsApart(pointer, followed);
    }
    const isOwn = isAutomatic(root) && [...followed].every(({ storage }) => storage === "local");
    if (isOwn || !isAggregate(root.type)) return true;
    const { isExposed, record } = calls.pointsTo.around(links.resolve(root));
    return innermost(root.type).kind !== "record" && !isExposed && !record;
  }
}
