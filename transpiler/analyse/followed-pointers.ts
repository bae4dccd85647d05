import { integerOf } from "../ir/constants.ts";
import { discardedIn, testedIn } from "../ir/operand-uses.ts";
import type { CFunction, Expr, ExprOf, Variable } from "../ir/tree.ts";
import { directCallee } from "../ir/walk.ts";
import type { Linked } from "./analysis.ts";
import { type DirectCall, directCalls } from "./direct-calls.ts";
import { Uses } from "./uses.ts";

type Seen = Set<Variable | CFunction>;

/** Finds the pointers that are only followed, as `*p`: never moved, cast, compared, stored, or given to SQL or a library. */
export class FollowedPointers {
  readonly #linked: Linked;
  readonly #uses = new Map<CFunction, Uses>();
  #calls: Map<CFunction, DirectCall[]> | undefined;

  constructor(linked: Linked) {
    this.#linked = linked;
  }

  /** For an expression in the body of `fn`, through all the locals and parameters that it reaches. */
  isOnlyFollowed(pointer: Expr, fn: CFunction): boolean {
    return this.#follow(pointer, fn, new Set());
  }

  #usesIn(fn: CFunction): Uses {
    const uses = this.#uses.get(fn) ?? new Uses(fn.definition!.body);
    this.#uses.set(fn, uses);
    return uses;
  }

  #follow(pointer: Expr, fn: CFunction, seen: Seen): boolean {
    const uses = this.#usesIn(fn);
    const user = uses.userOf(pointer);
    if (testedIn(user).includes(pointer) || discardedIn(user).includes(pointer)) return true;
    switch (user.kind) {
      case "deref":
        return !uses.isAddressed(user);
      case "index":
        return integerOf(user.index) === 0n && !uses.isAddressed(user);
      case "cast":
      case "conditional":
        return this.#linked.keys.same(user.type, pointer.type) && this.#follow(user, fn, seen);
      case "declare":
        return this.#heldBy(user.variable, pointer, fn, seen);
      case "assign":
        if (user.operator || user.target.kind !== "variable") return false;
        return this.#heldBy(user.target.variable, pointer, fn, seen) && this.#follow(user, fn, seen);
      case "comma":
        return this.#follow(user, fn, seen);
      case "call":
        return this.#passed(user, pointer, seen);
      case "return":
        return this.#returned(fn, seen);
      default:
        return false;
    }
  }

  /** A C++ reference, such as a member that a method gives out. */
  #returned(fn: CFunction, seen: Seen): boolean {
    if (fn.type.result.cpp?.kind !== "reference") return false;
    if (seen.has(fn)) return true;
    seen.add(fn);
    const calls = (this.#calls ??= directCalls(this.#linked)).get(fn);
    return calls?.every(({ call, caller }) => caller && this.#follow(call, caller, seen)) === true;
  }

  #passed(call: ExprOf<"call">, pointer: Expr, seen: Seen): boolean {
    const callee = directCallee(call);
    const target = callee && this.#linked.links.resolve(callee);
    const parameter = target?.definition?.parameters[call.args.indexOf(pointer)];
    return target !== undefined && parameter !== undefined && this.#heldBy(parameter, pointer, target, seen);
  }

  #heldBy(variable: Variable, pointer: Expr, fn: CFunction, seen: Seen): boolean {
    const uses = this.#usesIn(fn);
    if (!uses.isPrivate(variable) || !this.#linked.keys.same(variable.type, pointer.type)) return false;
    if (seen.has(variable)) return true;
    seen.add(variable);
    return uses.of(variable).every((mention) => this.#follow(mention, fn, seen));
  }
}
