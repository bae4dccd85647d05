import type { Linked } from "../../analyse/analysis.ts";
import { FollowedPointers } from "../../analyse/followed-pointers.ts";
import { NamedCalls } from "../../analyse/named-calls.ts";
import { isStdString } from "../../ir/cpp.ts";
import type { CFunction, DefinedFunction, Expr, ExprOf, Stmt } from "../../ir/tree.ts";
import { visitStatement } from "../../ir/walk.ts";
import { groupedBy } from "../../source/nearness.ts";
import { ElementPointers } from "./element-pointers.ts";
import { type Family, type Instances, isObject } from "./instances.ts";
import { nativeCalled } from "./natives.ts";

/** What can lead to an element, and what can change it meanwhile, in code that uses the runtime's containers. */
export class Aliases {
  readonly #linked: Linked;
  readonly #instances: Instances;
  readonly #elements: { element: ExprOf<"member">; family: Family; fn: DefinedFunction }[] = [];
  readonly #pointers: ElementPointers;
  /** What changes which value lies at a position of a container, and the function that it stands in. */
  readonly #changes = new Map<Family, Map<Expr, CFunction>>();
  readonly #reaching = new Map<Family, (call: ExprOf<"call">) => boolean>();
  #calls: NamedCalls | undefined;

  constructor(linked: Linked, instances: Instances, functions: readonly DefinedFunction[]) {
    this.#linked = linked;
    this.#instances = instances;
    this.#pointers = new ElementPointers(linked, instances);
    for (const fn of functions) visitStatement(fn.definition.body, { expression: (use) => this.#note(use, fn) });
  }

  #note(use: Expr, fn: DefinedFunction): void {
    const isMoving = nativeCalled(use)?.attributes.has("rearranges") && use.kind === "call";
    const owner = isMoving
      ? use.args[0]
      : use.kind === "member" && use.object.kind === "deref"
        ? use.object.operand
        : undefined;
    const family = owner && this.#instances.familyOf(owner.type);
    if (!family) return;
    const uses = this.#pointers.usesIn(fn);
    if (use.kind === "member") this.#elements.push({ element: use, family, fn });
    const isWritten = !isObject(use.type) && (uses.isStoredTo(use) || uses.isAddressed(use));
    if (isMoving || isWritten)
      this.#changes.set(family, (this.#changes.get(family) ?? new Map<Expr, CFunction>()).set(use, fn));
  }

  #mayChangeAt(part: Expr, family: Family): boolean {
    const changes = this.#changes.get(family);
    if (!changes || part.kind !== "call" || changes.has(part)) return changes?.has(part) === true;
    if (!this.#reaching.has(family))
      this.#reaching.set(family, (this.#calls ??= new NamedCalls(this.#linked)).reaching(changes.values()));
    return this.#reaching.get(family)!(part);
  }

  /** Whether a position of a container may come to hold another value, or another object. */
  mayChangeIn(code: Stmt, family: Family): boolean {
    let changes = false;
    visitStatement(code, { expression: (use) => void (changes ||= this.#mayChangeAt(use, family)) });
    return changes;
  }

  /** The families with an element that a pointer leads to, where that needs the element's bytes or its position. */
  unfit(): Family[] {
    const followed = new FollowedPointers(this.#linked);
    const isFit = ({
      element,
      family,
      fn,
    }: {
      element: ExprOf<"member">;
      family: Family;
      fn: DefinedFunction;
    }): boolean => {
      const user = this.#pointers.usesIn(fn).userOf(element);
      if (isObject(element.type))
        return family.kind !== "vector" || !this.#changes.has(family) || !this.#outlastsChange(element, family, fn);
      if (user.kind !== "address") return true;
      return (element.type.kind !== "pointer" || isStdString(element.type)) && followed.isOnlyFollowed(user, fn);
    };
    const objects = this.#elements.filter(({ element, family }) => family.kind === "vector" && isObject(element.type));
    const needPositions = [...groupedBy(objects, ({ family }) => family)].filter(
      ([family, uses]) =>
        this.#pointers.mayMeet("steps", uses) || (this.#changes.has(family) && this.#pointers.mayMeet("kept", uses)),
    );
    return [
      ...needPositions.map(([family]) => family),
      ...this.#elements.flatMap((use) => (isFit(use) ? [] : [use.family])),
    ];
  }

  /** An array moves its objects where C++ assigns them, so a reference would follow the object and not the position. */
  #outlastsChange(part: Expr, family: Family, fn: DefinedFunction): boolean {
    const uses = this.#pointers.usesIn(fn);
    const user = uses.userOf(part);
    const leadsOn = ({ type }: Expr): boolean =>
      type.kind === "record" || type.kind === "array" || uses.isAddressed(user as Expr);
    if (uses.isDiscarded(part)) return false;
    if (user.kind === "declare" || (user.kind === "assign" && user.target.kind === "variable")) {
      const variable =
        user.kind === "declare" ? user.variable : user.target.kind === "variable" ? user.target.variable : undefined;
      if (part.type.kind === "record") return false;
      return (
        variable?.storage !== "local" ||
        this.mayChangeIn(fn.definition.body, family) ||
        uses.of(variable).some((use) => use !== part && !uses.isStoredTo(use) && uses.userOf(use).kind === "return")
      );
    }
    switch (user.kind) {
      case "member":
      case "index":
      case "deref":
        return leadsOn(user) && this.#outlastsChange(user, family, fn);
      case "assign":
      case "compound literal":
        return part.type.kind !== "record";
      case "call": {
        if (part.type.kind === "record") return false;
        const givesBack = user.type.kind === "pointer" && (!user.type.cpp || user.type.cpp.kind === "reference");
        const callee = user.callee.kind === "function" ? user.callee.function : undefined;
        // A constructor gives its own object, and the library's streams give theirs.
        const mayGiveIt = givesBack && !callee?.member?.constructs && !(callee?.library === "internal");
        return (
          (!nativeCalled(user) && this.#mayChangeAt(user, family)) ||
          (mayGiveIt && this.#outlastsChange(user, family, fn))
        );
      }
      case "address":
      case "cast":
      case "comma":
      case "conditional":
      case "arithmetic":
        return this.#outlastsChange(user, family, fn);
      default:
        return user.kind === "return" && part.type.kind !== "record";
    }
  }
}
