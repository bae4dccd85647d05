import type { Linked } from "../../analyse/analysis.ts";
import { Uses } from "../../analyse/uses.ts";
import type { DefinedFunction, Expr, Variable } from "../../ir/tree.ts";
import { directCallee, visitStatement } from "../../ir/walk.ts";
import { algorithmOf } from "./algorithms.ts";
import { type Family, type Instances, isObject } from "./instances.ts";
import { recordOf } from "./natives.ts";

const GIVE_ELEMENTS = new Set<string | undefined>(["operator[]", "at", "front", "back"]);
const GIVE_POSITIONS = new Set<string | undefined>(["begin", "end", "insert", "erase"]);

/** The locals of a function that hold iterators, each with the variable that takes its place. */
export class CursorVariables {
  readonly replacements = new Map<Variable, Variable>();
  readonly #instances: Instances;
  readonly #linked: Linked;

  constructor(fn: DefinedFunction, instances: Instances, linked: Linked) {
    this.#instances = instances;
    this.#linked = linked;
    const stores: [Variable, Expr][] = [];
    for (const parameter of fn.definition.parameters) {
      const family = instances.passedCursor(parameter.type);
      if (family) this.#replace(parameter, family.cursor);
    }
    let uses: Uses | undefined;
    const isPrivate = (variable: Variable): boolean => (uses ??= new Uses(fn.definition.body)).isPrivate(variable);
    visitStatement(fn.definition.body, {
      statement: (use) => {
        if (use.kind !== "declare" || use.variable.storage !== "local" || use.variable.type.kind !== "pointer") return;
        const { variable } = use;
        const standIn = instances.standInFor(recordOf(variable.type));
        if (standIn && (variable.declaredAs ?? "object") === "object") this.#replace(variable, standIn.type);
        if (variable.init?.kind === "value") stores.push([variable, variable.init.value]);
      },
      expression: (use) => {
        if (use.kind === "assign" && use.target.kind === "variable" && use.target.variable.storage === "local")
          stores.push([use.target.variable, use.value]);
      },
    });
    // A vector's iterator is a pointer, and so is told by what it is given.
    for (let before = -1; before !== this.replacements.size;) {
      before = this.replacements.size;
      for (const [variable, value] of stores) {
        const family = this.replacements.has(variable) ? undefined : this.vectorAt(value);
        if (family && isPrivate(variable) && !this.#onlyRefers(variable, value, family))
          this.#replace(variable, family.cursor);
      }
    }
  }

  #replace(variable: Variable, type: Variable["type"]): void {
    this.replacements.set(variable, { ...variable, type, written: undefined });
  }

  /** A reference to an object is the object. */
  #onlyRefers({ declaredAs }: Variable, value: Expr, { element }: Family): boolean {
    const isElement = value.kind === "call" && GIVE_ELEMENTS.has(directCallee(value)?.member?.name);
    return isObject(element) && (declaredAs === "reference" || (declaredAs === undefined && isElement));
  }

  /** The family of the vector that a pointer leads into, if its spelling tells. */
  vectorAt(pointer: Expr): Family | undefined {
    if (pointer.type.kind !== "pointer") return undefined;
    switch (pointer.kind) {
      case "variable": {
        const cursor = this.replacements.get(pointer.variable);
        const family = cursor && this.#instances.familyOf(cursor.type);
        return family?.kind === "vector" ? family : undefined;
      }
      case "call": {
        const callee = directCallee(pointer);
        const name = callee?.member?.name;
        if (callee && algorithmOf(callee) === "find") return pointer.args[0] && this.vectorAt(pointer.args[0]);
        const family = this.#instances.of(callee?.member?.of)?.family;
        return family?.kind === "vector" && (GIVE_ELEMENTS.has(name) || GIVE_POSITIONS.has(name)) ? family : undefined;
      }
      case "assign":
      case "step":
        return this.vectorAt(pointer.target);
      case "arithmetic":
        return this.vectorAt(pointer.left);
      case "comma":
        return this.vectorAt(pointer.right);
      case "cast":
        return this.#linked.keys.same(pointer.type, pointer.operand.type) ? this.vectorAt(pointer.operand) : undefined;
      case "address":
        return pointer.operand.kind === "index" ? this.vectorAt(pointer.operand.base) : undefined;
      default:
        return undefined;
    }
  }
}
