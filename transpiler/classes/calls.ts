import type { Lowering } from "../emit/context.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr } from "../print/tree.ts";
import { type List, rewrite, rewriteExpression } from "../tidy/tree-walk.ts";
import { asIdiom, calleeOf, classNamedBy, isInternal, withCaught } from "./idioms.ts";
import { type ClassPlan, lineOf, type MethodPlan, type Plan } from "./plan.ts";

export const THIS = ts.literal("this");

const TAKES_CLASS = new Set<string | undefined>(["becomes", "renew", "dynamicCast"]);

const made = (owner: TsExpr, ...args: TsExpr[]): TsExpr => ts.prefix("new", ts.call(owner, ...args));

/** Rewrites the uses of classes and of their functions. */
export class Calls {
  readonly realConstructors: ReadonlySet<MethodPlan>;
  readonly #shared: Lowering;
  readonly #plan: Plan;
  readonly #classes: ReadonlyMap<Binding, ClassPlan>;
  readonly #steady: ReadonlySet<Binding>;

  constructor(shared: Lowering, plan: Plan, steady: ReadonlySet<Binding>, realConstructors: ReadonlySet<MethodPlan>) {
    this.realConstructors = realConstructors;
    this.#shared = shared;
    this.#plan = plan;
    this.#classes = new Map(plan.classes.map((own) => [own.binding, own]));
    this.#steady = steady;
  }

  /** Inside a method, `self` is `this`. */
  rewrite(list: List, inside?: { readonly self: Binding | undefined; readonly owner: ClassPlan }): List {
    const rewritten = (part: TsExpr): TsExpr => rewriteExpression(part, rewriter);
    const replace = (part: TsExpr): TsExpr | undefined => {
      if (part.kind === "name") return part.binding === inside?.self ? THIS : this.#value(part.binding);
      if (part.kind !== "call") return undefined;
      const { callee } = part;
      const [handed, object, ...rest] = part.args;
      const owner = classNamedBy(handed);
      if (owner && calleeOf(part)?.name === "create") return made(owner);
      if (owner && TAKES_CLASS.has(calleeOf(part)?.name))
        return { ...part, args: [owner, ...part.args.slice(1).map(rewritten)] };
      if (!handed && callee.kind === "member" && callee.name === "create" && callee.object.kind === "name")
        return this.#isClass(callee.object.binding) ? made(callee.object) : undefined;
      const isGivenSelf = inside && object?.kind === "name" && object.binding === inside.self;
      if (handed?.kind === "name" && this.#plan.methods.has(handed.binding) && isGivenSelf) {
        // A generic function cannot tell what the type `this` is.
        const own: TsExpr = { kind: "postfix", operator: "as", operand: THIS, type: ts.named(inside.owner.binding) };
        return rewritten({ ...part, args: [handed, own, ...rest] });
      }
      const method = callee.kind === "name" ? this.#plan.methods.get(callee.binding) : undefined;
      return method?.fn.definition && this.#call(method, part.args.map(rewritten), inside?.owner);
    };
    const rewriter = { replace, expression: asIdiom, list: (own: List) => withCaught(this.#withSteadyTypes(own)) };
    return rewrite(list, rewriter);
  }

  #withSteadyTypes(list: List): List {
    return list.map((statement) => {
      const call =
        statement.kind === "expression" && calleeOf(statement.expression)?.name === "becomes"
          ? statement.expression
          : undefined;
      const [owner] = call?.kind === "call" ? call.args : [];
      return owner?.kind === "name" && this.#steady.has(owner.binding)
        ? { kind: "nothing", notes: statement.notes }
        : statement;
    });
  }

  #isClass(binding: Binding): boolean {
    return this.#classes.has(binding) || (binding.name === "Stream" && isInternal(binding));
  }

  #runtime(name: string): TsExpr {
    return ts.name(this.#shared.output.runtime("internal", name));
  }

  #value(binding: Binding): TsExpr | undefined {
    if (this.#classes.get(binding)?.isPlain) return ts.call(this.#runtime("shapeOf"), ts.name(binding));
    if (this.#isClass(binding)) return ts.member(ts.name(binding), "layout");
    const method = this.#plan.methods.get(binding);
    if (!method?.fn.definition) return undefined;
    const owner = ts.name(method.owner.binding);
    if (method.role === "static") return ts.member(owner, method.name);
    return ts.call(this.#runtime("methodOf"), owner, ts.string(method.name));
  }

  #call(method: MethodPlan, args: TsExpr[], caller: ClassPlan | undefined): TsExpr {
    const { owner, name, overrides } = method;
    const [object = THIS, ...rest] = args;
    if (method.role === "static") return ts.method(ts.name(owner.binding), name, ...args);
    if (this.realConstructors.has(method))
      return object === THIS ? ts.call(ts.literal("super"), ...rest) : made(ts.name(owner.binding), ...rest);
    const implements_ = (plan: ClassPlan): boolean => plan.methods.some((other) => other.overrides === overrides);
    const isOverridden =
      overrides && this.#plan.classes.some((plan) => lineOf(plan.base).includes(owner) && implements_(plan));
    if (!isOverridden) return ts.method(object, name, ...rest);
    // A virtual function that is called by its class's name.
    if (object === THIS && lineOf(caller?.base).find(implements_) === owner)
      return ts.method(ts.literal("super"), name, ...rest);
    return ts.method(ts.member(ts.member(ts.name(owner.binding), "prototype"), name), "call", ...args);
  }
}
