import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsMethod, TsModule, TsStmt } from "../print/tree.ts";
import { groupedBy } from "../source/nearness.ts";
import { type Fn, type List, rewriteLists, someExpression, type StmtOf, visitExpressions } from "../tidy/tree-walk.ts";
import { calleeOf, classNamedBy } from "./idioms.ts";
import { type ClassPlan, lineOf, type MethodPlan, type Plan } from "./plan.ts";
import { assignsOutside, type TopLevel } from "./top-level.ts";

const NOWHERE: TsModule = { path: "", origin: undefined, body: [], exports: new Set(), effects: [] };

const constructorsOf = ({ methods }: ClassPlan): MethodPlan[] => methods.filter(({ fn }) => fn.member?.constructs);

/** The call that a derived class's constructor starts with, if JavaScript's `super` can stand for it. */
function baseCallIn({ parameters: [self], body }: Fn, base: MethodPlan): TsExpr | undefined {
  const first = body.find(({ kind }) => kind !== "nothing");
  const call = first?.kind === "expression" && first.expression.kind === "call" ? first.expression : undefined;
  const isSelf = (part: TsExpr): boolean => part.kind === "name" && part.binding === self?.binding;
  const [object, ...rest] = call?.callee.kind === "name" && call.callee.binding === base.binding ? call.args : [];
  return object && isSelf(object) && !rest.some((arg) => someExpression(arg, isSelf)) ? call : undefined;
}

/**
 * The C++ constructors that can be JavaScript's: the only one of a plain class, which does not wait, and which makes
 * each object of it where that object is created.
 */
export function findRealConstructors(top: TopLevel, plan: Plan, steady: ReadonlySet<Binding>): Set<MethodPlan> {
  const unpaired = new Set<Binding>();
  const paired = new Set<TsExpr>();
  const functionOf = (method: MethodPlan | undefined): Fn | undefined => {
    const statement = method && top.valueOf(method.binding);
    return statement?.kind === "function" && !statement.async && !assignsOutside(statement, NOWHERE)
      ? statement
      : undefined;
  };
  const inherited = ({ base }: ClassPlan): MethodPlan | undefined => lineOf(base).flatMap(constructorsOf)[0];
  const fits = (own: ClassPlan): boolean => {
    const [only, other] = constructorsOf(own);
    const [fn, base] = [functionOf(only), inherited(own)];
    const start = fn && base && baseCallIn(fn, base);
    if (start?.kind === "call") paired.add(start.callee);
    return steady.has(own.binding) && !other && (only ? fn !== undefined && (!base || !!start) : !base);
  };
  const families = [...groupedBy(plan.classes, (own) => lineOf(own).at(-1)).values()].filter((family) =>
    family.every(fits),
  );
  visitExpressions(families.length > 0 ? top.statements : [], (part) => {
    if (part.kind === "name" && !paired.has(part)) unpaired.add(part.binding);
    if (part.kind !== "call") return;
    const [first] = part.args;
    const method = part.callee.kind === "name" ? plan.methods.get(part.callee.binding) : undefined;
    const made = first?.kind === "call" && calleeOf(first)?.name === "create" ? classNamedBy(first.args[0]) : undefined;
    if (made?.binding === method?.owner.binding && made && method?.fn.member?.constructs)
      paired.add(part.callee).add(made);
    const asked = /^(becomes|dynamicCast)$/.test(calleeOf(part)?.name ?? "") ? classNamedBy(first) : undefined;
    if (asked) paired.add(asked);
  });
  const isPaired = (own: ClassPlan): boolean =>
    constructorsOf(own).every(({ binding }) => !unpaired.has(binding) && !unpaired.has(own.binding));
  return new Set(
    families.filter((family) => family.every(isPaired)).flatMap((family) => family.flatMap(constructorsOf)),
  );
}

/** A method `init` as the class's constructor. Its calls of the base's are `super(…)` already. */
export function asConstructor(method: TsMethod, needsSuper: boolean): TsMethod {
  const withoutValues = (list: List): List =>
    list.map((part): TsStmt => (part.kind === "return" ? { ...part, value: undefined } : part));
  const body = rewriteLists(method.body, withoutValues);
  const last = body.findLastIndex(({ kind }) => kind !== "nothing");
  const kept = body[last]?.kind === "return" ? body.with(last, { kind: "nothing", notes: body[last].notes }) : body;
  return {
    ...method,
    key: "constructor",
    body: [...(needsSuper ? [ts.run(ts.call(ts.literal("super")))] : []), ...kept],
  };
}

type Class = StmtOf<"class">;

const isThis = (part: TsExpr): boolean => part.kind === "literal" && part.text === "this";

/**
 * The fields that a constructor starts by setting need no other first value, and one that it gives a literal has that
 * as its own. A constructor with nothing left to do goes.
 */
export function withFieldsSetOnce(own: Class): Class {
  const [maker, ...methods] = own.methods;
  if (maker?.key !== "constructor") return own;
  const fields = [...own.fields];
  const body = [...maker.body];
  const isSuper = (part: TsStmt | undefined): boolean =>
    part?.kind === "expression" &&
    part.expression.kind === "call" &&
    part.expression.callee.kind === "literal" &&
    part.expression.callee.text === "super";
  const seen = new Set<number>();
  for (const [at, statement] of maker.body.entries()) {
    if (statement.kind === "nothing" || isSuper(statement)) continue;
    const store =
      statement.kind === "expression" && statement.expression.kind === "binary" ? statement.expression : undefined;
    const target =
      store?.operator === "=" && store.left.kind === "member" && isThis(store.left.object)
        ? store.left.name
        : undefined;
    const index = fields.findIndex(({ key }) => key === target);
    const field = fields[index];
    if (!store || !field?.init || seen.has(index) || someExpression(store.right, isThis)) break;
    seen.add(index);
    const isLiteral = store.right.kind === "literal" || store.right.kind === "string";
    if (isLiteral && !statement.notes?.after) {
      fields[index] = { ...field, init: store.right };
      body[at] = { kind: "nothing", notes: statement.notes };
    } else
      fields[index] = {
        ...field,
        init: undefined,
        type: field.type ?? ts.keyword(field.init.kind === "string" ? "string" : "boolean"),
      };
  }
  const isBlank = (part: TsStmt): boolean =>
    part.kind === "nothing" && !part.notes?.before?.some((line) => line !== "");
  const onlyPassesOn = (part: TsStmt): boolean =>
    isSuper(part) && part.kind === "expression" && part.expression.kind === "call" && part.expression.args.length === 0;
  const isIdle =
    maker.parameters.length === 0 &&
    body.every((part) => isBlank(part) || onlyPassesOn(part)) &&
    !maker.notes?.before?.some((line) => line !== "");
  return { ...own, fields, methods: isIdle ? methods : [{ ...maker, body }, ...methods] };
}
