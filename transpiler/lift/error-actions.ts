import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsModule, TsProperty, TsStmt } from "../print/tree.ts";
import { takeOverTests } from "./checked-statements.ts";
import type { Facts } from "./facts.ts";
import type { Reach } from "./reach.ts";
import { awaitedIn, guardOf, type SqlCall, targetsIn } from "./sql-statements.ts";
import { Targets } from "./targets.ts";
import { type List, rewriteLists } from "./tree-walk.ts";
import { alike } from "./uses.ts";

/** A tag of its own costs as much as two tests. */
const FEWEST_STATEMENTS = 3;

interface Policy {
  readonly root: Binding;
  readonly actions: readonly TsProperty[];
  statements: number;
  tag?: Binding;
}

/** The action as a function, if it is a call that means the same anywhere in the module. */
function asFunction(action: TsStmt, facts: Facts): TsExpr | undefined {
  const given =
    action.kind === "expression" && targetsIn(action).length === 0
      ? (awaitedIn(action) ?? action.expression)
      : undefined;
  const call = given?.kind === "prefix" && given.operator === "void" ? given.operand : given;
  if (call?.kind !== "call" || !facts.isFunction(call.callee) || !call.args.every((arg) => facts.isTimeless(arg)))
    return undefined;
  return call.args.length === 0 ? call.callee : ts.thunk(call);
}

function actionsAfter(call: SqlCall, following: List, facts: Facts): TsProperty[] {
  const actions: TsProperty[] = [];
  for (const key of ["warning", "error"]) {
    const guard = guardOf(following[actions.length], call, facts);
    const value = guard?.check === key ? asFunction(guard.action, facts) : undefined;
    if (value) actions.push({ key, value });
  }
  return actions;
}

/** Gives the statements that share the calls of WHENEVER … DO a tag that makes them, in place of a test after each. */
export function liftErrorActions(module: TsModule, facts: Facts, reach: Reach): void {
  const policies: Policy[] = [];
  const forEachStatement = (fn: TsStmt, rootFor: (policy: Policy) => TsExpr | undefined): TsStmt => {
    if (fn.kind !== "function" || !fn.async) return fn;
    const own = new Targets(fn, facts);
    const body = rewriteLists(fn.body, (list) =>
      takeOverTests(list, facts, (call, following, targets) => {
        const actions = actionsAfter(call, following, facts);
        const tests = following.slice(0, actions.length);
        if (actions.length === 0 || !own.areHiddenFrom(tests, targets, reach)) return undefined;
        const known = policies.find((policy) => policy.root === call.root && alike(policy.actions, actions));
        const policy = known ?? { root: call.root, actions, statements: 0 };
        if (!known) policies.push(policy);
        const root = rootFor(policy);
        return root && { root, tests };
      }),
    );
    return { ...fn, body };
  };
  for (const statement of module.body) forEachStatement(statement, (policy) => void policy.statements++);

  const body = module.body.splice(0);
  for (const statement of body) {
    const count = module.body.length;
    const changed = forEachStatement(statement, (policy) => {
      if (policy.statements < FEWEST_STATEMENTS) return undefined;
      if (!policy.tag) {
        policy.tag = { name: "checked", home: module };
        const tag = ts.method(ts.name(policy.root), "whenever", { kind: "object", properties: policy.actions });
        module.body.push({ ...ts.constant(policy.tag, tag), notes: { before: [""] } });
      }
      return ts.name(policy.tag);
    });
    const { before = [], after } = changed.notes ?? {};
    module.body.push(module.body.length > count ? { ...changed, notes: { before: ["", ...before], after } } : changed);
  }
}
