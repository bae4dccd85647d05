import type { Linked } from "../../analyse/analysis.ts";
import { Uses } from "../../analyse/uses.ts";
import { integerOf } from "../../ir/constants.ts";
import { isStdString } from "../../ir/cpp.ts";
import type { CFunction, DefinedFunction, Expr, ExprOf, Variable } from "../../ir/tree.ts";
import { isAggregate } from "../../ir/type-facts.ts";
import { directCallee, functionsOf } from "../../ir/walk.ts";
import { groupedBy } from "../../source/nearness.ts";
import type { Instances } from "./instances.ts";
import { nativeCalled } from "./natives.ts";

/** A pointer "steps" where it is moved or ordered, and is "kept" where it is stored other than in a local. */
export type Fate = "steps" | "kept";

/** Follows the pointers to an object, and into it, through locals and the functions that they are given to. */
export class ElementPointers {
  readonly #linked: Linked;
  readonly #instances: Instances;
  readonly #overriders: Map<CFunction | undefined, DefinedFunction[]>;
  readonly #uses = new Map<DefinedFunction, Uses>();

  constructor(linked: Linked, instances: Instances) {
    this.#linked = linked;
    this.#instances = instances;
    this.#overriders = groupedBy(
      linked.units.flatMap(functionsOf),
      ({ member }) => member?.overrides && linked.links.resolve(member.overrides),
    );
  }

  usesIn(fn: DefinedFunction): Uses {
    const uses = this.#uses.get(fn) ?? new Uses(fn.definition.body);
    this.#uses.set(fn, uses);
    return uses;
  }

  /** Whether that can become of a pointer to one of these objects. Only a pointer to the whole object counts as stepping. */
  mayMeet(fate: Fate, objects: readonly { element: Expr; fn: DefinedFunction }[]): boolean {
    const pending = objects.map(({ element, fn }): [Expr, DefinedFunction] => [element, fn]);
    const seen = new Set<Variable>();
    const follow = (variable: Variable, fn: DefinedFunction): void => {
      if (!seen.has(variable)) for (const use of this.usesIn(fn).of(variable)) pending.push([use, fn]);
      seen.add(variable);
    };
    for (const [part, fn] of pending) {
      const uses = this.usesIn(fn);
      const user = uses.userOf(part);
      const isCopied = part.type.kind === "record";
      if (fate === "steps" && isMovedBy(user, part)) return true;
      switch (user.kind) {
        case "member":
        case "index":
        case "deref":
          if ((fate === "kept" || user.kind !== "member") && (isAggregate(user.type) || uses.isAddressed(user)))
            pending.push([user, fn]);
          break;
        case "address":
        case "cast":
        case "comma":
        case "conditional":
        case "arithmetic":
          if (user.type.kind === "pointer") pending.push([user, fn]);
          break;
        case "declare":
        case "assign":
        case "compound literal": {
          if (isCopied || (user.kind === "assign" && user.target === part)) break;
          const holder = holderOf(user);
          if (holder && uses.isPrivate(holder)) follow(holder, fn);
          else if (fate === "kept") return true;
          if (user.kind === "assign") pending.push([user, fn]);
          break;
        }
        case "call": {
          if (isCopied) break;
          if (fate === "kept" && this.#mayKeepUnseen(user)) return true;
          for (const callee of this.#calleesOf(user)) {
            const parameter = callee.definition.parameters[user.args.indexOf(part)];
            if (parameter) follow(parameter, callee);
          }
          if (mayGiveBack(user, part, fate)) pending.push([user, fn]);
          break;
        }
        default:
      }
    }
    return false;
  }

  #calleesOf(call: ExprOf<"call">): DefinedFunction[] {
    const callee = directCallee(call);
    return (callee ? this.#linked.links.bodiesOf(callee) : []).flatMap((body) =>
      body.member?.role === "dispatcher"
        ? (this.#overriders.get(body) ?? [])
        : body.definition
          ? [body as DefinedFunction]
          : [],
    );
  }

  /** A call through a pointer, or of a container of pointers. */
  #mayKeepUnseen(call: ExprOf<"call">): boolean {
    if (!nativeCalled(call)) return directCallee(call) === undefined;
    const { element, mapped } = this.#instances.familyOf(call.args[0]!.type) ?? {};
    return [element, mapped].some((type) => type?.kind === "pointer" && !isStdString(type));
  }
}

function holderOf(store: ReturnType<Uses["userOf"]>): Variable | undefined {
  if (store.kind === "declare") return store.variable.init?.kind === "value" ? store.variable : undefined;
  return store.kind === "assign" && store.target.kind === "variable" ? store.target.variable : undefined;
}

function isMovedBy(user: ReturnType<Uses["userOf"]>, pointer: Expr): boolean {
  if (pointer.type.kind !== "pointer" || pointer.type.target.kind !== "record") return false;
  if (user.kind === "index") return integerOf(user.index) !== 0n;
  if (user.kind === "compare") return user.operator !== "==" && user.operator !== "!=";
  return user.kind === "arithmetic" || user.kind === "step" || (user.kind === "assign" && user.operator !== undefined);
}

/** A constructor gives its own object, and the library's streams give theirs. */
function mayGiveBack(call: ExprOf<"call">, given: Expr, fate: Fate): boolean {
  const { type } = call;
  const callee = directCallee(call);
  if (type.kind !== "pointer" || (type.cpp && type.cpp.kind !== "reference") || callee?.library === "internal")
    return false;
  if (callee?.member?.constructs) return call.args[0] === given;
  return fate === "kept" || type.target.kind === "record";
}
