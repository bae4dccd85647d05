import type { Lowering } from "../emit/context.ts";
import { DYNAMIC_TYPE } from "../ir/cpp.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsMethod, TsModule, TsStmt } from "../print/tree.ts";
import type { Fn, StmtOf } from "../tidy/tree-walk.ts";
import { Calls, THIS } from "./calls.ts";
import { asConstructor, findRealConstructors, withFieldsSetOnce } from "./constructors.ts";
import { asEmptyList, writeContainers } from "./container-idioms.ts";
import { findSteadyClasses } from "./dynamic-types.ts";
import { breakCircles, chooseHomes, orderStatements } from "./homes.ts";
import { type ClassPlan, lineOf, type MethodPlan, type Plan, planClasses } from "./plan.ts";
import { announceClasses, runsAhead } from "./rewinding.ts";
import { widenStringTests } from "./string-tests.ts";
import { assignsOutside, TopLevel, type Uses, usesOf } from "./top-level.ts";

/** A method whose function stays where it is, as it assigns a variable of that module. */
function forwarding(method: MethodPlan, like: Fn, callee: TsExpr): TsMethod {
  const isStatic = method.role === "static";
  const parameters = like.parameters
    .slice(isStatic ? 0 : 1)
    .map((own) => ({ ...own, binding: ts.local(own.binding.name) }));
  const args = parameters.map(({ binding, rest }) => (rest ? ts.prefix("...", ts.name(binding)) : ts.name(binding)));
  const value = method.role === "dispatcher" ? ts.call(callee) : ts.call(callee, ...(isStatic ? [] : [THIS]), ...args);
  return {
    key: method.name,
    isStatic,
    async: like.async,
    parameters,
    result: like.result,
    body: [{ kind: "return", value }],
  };
}

function methodsOf(shared: Lowering, top: TopLevel, calls: Calls, plan: ClassPlan, home: TsModule): TsMethod[] {
  const functionOf = (method: MethodPlan | undefined): Fn | undefined => {
    const statement = method?.fn.definition && top.valueOf(method.binding);
    return statement?.kind === "function" ? statement : undefined;
  };
  return plan.methods.flatMap((method): TsMethod[] => {
    const fn = functionOf(method);
    if (!fn) {
      const like = functionOf(method.overrides);
      return like ? [forwarding(method, like, ts.name(method.binding))] : [];
    }
    if (method.role === "dispatcher") {
      const isImplemented = plan.methods.some(({ overrides }) => overrides === method);
      return isImplemented ? [] : [forwarding(method, fn, ts.name(shared.output.runtime("internal", "pureVirtual")))];
    }
    if (assignsOutside(fn, home)) return [forwarding(method, fn, ts.name(method.binding))];
    const isStatic = method.role === "static";
    const body = calls.rewrite(fn.body, { self: isStatic ? undefined : fn.parameters[0]?.binding, owner: plan });
    const { async, result, place } = fn;
    const notes = top.removeLeavingHeading(fn);
    const parameters = fn.parameters.slice(isStatic ? 0 : 1);
    const own = { key: method.name, isStatic, async, parameters, result, body, notes, place };
    if (!calls.realConstructors.has(method)) return [own];
    const callsBase = lineOf(plan.base).some(({ methods }) =>
      methods.some((other) => calls.realConstructors.has(other)),
    );
    return [asConstructor(own, plan.base !== undefined && !callsBase)];
  });
}

const constructorsFirst = (methods: readonly TsMethod[]): TsMethod[] =>
  methods.toSorted((a, b) => Number(b.key === "constructor") - Number(a.key === "constructor"));

/** Makes a class of a plain struct's interface and shape. */
function plainClassOf(shared: Lowering, top: TopLevel, calls: Calls, plan: ClassPlan): StmtOf<"class"> {
  const { binding, base, record } = plan;
  const type = top.declaring(binding).find((part) => part.kind === "interface");
  const value = top.valueOf(binding);
  const [maker] = value?.kind === "variable" && value.init?.kind === "call" ? value.init.args : [];
  const blank = maker?.kind === "arrow" && "kind" in maker.body ? maker.body : undefined;
  if (!type || !value || blank?.kind !== "object") throw new Error(`${binding.name} is not declared as a plain struct`);
  const fields = type.members.map((member, at) => {
    const [statement] = calls.rewrite([ts.run(blank.properties[at]!.value)]);
    const init = (statement as StmtOf<"expression">).expression;
    const isInferred =
      (member.type.kind === "keyword" && init.kind !== "name") || (init.kind === "prefix" && init.operator === "new");
    return { ...member, type: isInferred ? undefined : member.type, init, ...asEmptyList(init) };
  });
  return {
    kind: "class",
    binding,
    base: base?.binding,
    fields: fields.slice(record.class?.base?.fields?.length ?? 0).filter(({ key }) => key !== DYNAMIC_TYPE),
    layout: undefined,
    methods: constructorsFirst(methodsOf(shared, top, calls, plan, top.homeOf(value))),
    notes: type.notes,
    place: type.place,
  };
}

/** Makes a class of a struct's interface and descriptor. It lists only the members that its base lacks. */
function classOf(shared: Lowering, top: TopLevel, calls: Calls, plan: ClassPlan): StmtOf<"class"> {
  const { binding, base, record } = plan;
  const type = top.declaring(binding).find((part) => part.kind === "interface");
  const value = top.valueOf(binding);
  const [members, options] = value?.kind === "variable" && value.init?.kind === "call" ? value.init.args : [];
  if (!type || !value || members?.kind !== "object") throw new Error(`${binding.name} is not declared as a struct`);
  const runtime = (name: string): Binding => shared.output.runtime("internal", name);
  const inherited = record.class?.base?.fields?.length ?? 0;
  const own = members.properties.slice(inherited);
  const extra = [
    ...(options?.kind === "object" ? options.properties : []),
    ...(record.union ? [{ key: "union", value: ts.literal(true) }] : []),
  ];
  const listed: TsExpr = {
    kind: "object",
    properties: own.map(({ key, value: descriptor }) => ({ key, value: descriptor })),
    tall: own.length > 0,
  };
  const [layout] = calls.rewrite([
    ts.run(
      ts.call(
        ts.name(runtime("layOut")),
        THIS,
        listed,
        ...(extra.length > 0 ? [{ kind: "object", properties: extra } as const] : []),
      ),
    ),
  ]);
  const fields = type.members.slice(inherited).map((field, at) => ({ ...field, notes: own[at]?.notes }));
  return {
    kind: "class",
    binding,
    base: base?.binding ?? runtime(plan.root),
    fields: fields.filter(({ key }) => key !== DYNAMIC_TYPE),
    layout: {
      type: ts.named(runtime("ClassType"), ts.named(binding)),
      value: (layout as StmtOf<"expression">).expression,
    },
    methods: methodsOf(shared, top, calls, plan, top.homeOf(value)),
    notes: type.notes,
    place: type.place,
  };
}

/** What each statement needs, with a method's needs as its class's, and a method as its class. */
function usesWithClasses(top: TopLevel, plan: Plan): Map<TsStmt, Uses> {
  const asClass = (bindings: Iterable<Binding>, keepsCalls: boolean): Binding[] =>
    [...bindings].flatMap((binding) => {
      const method = plan.methods.get(binding);
      return !method?.fn.definition
        ? [binding]
        : keepsCalls || method.role === "static" || method.overrides
          ? [method.owner.binding]
          : [];
    });
  const uses = new Map<TsStmt, Uses>();
  for (const statement of top.statements) {
    const { eager, all } = usesOf(statement);
    uses.set(statement, { eager: new Set(asClass(eager, true)), all: new Set(asClass(all, true)) });
  }
  for (const { binding, base, methods } of plan.classes) {
    const own = uses.get(top.valueOf(binding)!)!;
    if (base) for (const set of [own.eager, own.all]) set.add(base.binding);
    for (const method of methods) {
      const statement = top.valueOf(method.binding);
      if (!statement || !method.fn.definition) continue;
      const mayStay = assignsOutside(statement, {
        path: "",
        origin: undefined,
        body: [],
        exports: new Set(),
        effects: [],
      });
      if (method.role !== "dispatcher") for (const used of uses.get(statement)!.all) own.all.add(used);
      if (mayStay) own.all.add(method.binding);
      else uses.delete(statement);
    }
  }
  return uses;
}

/** Drops the blank lines that moved statements have left, and sets classes and functions apart. */
function respace({ body }: TsModule): void {
  const isBlank = (part: TsStmt): boolean =>
    part.kind === "nothing" && !part.notes?.after && !part.notes?.before?.some((line) => line !== "");
  const isTall = (part: TsStmt | undefined): boolean => part?.kind === "class" || part?.kind === "function";
  const blank: TsStmt = { kind: "nothing", notes: { before: [""] } };
  body.splice(
    0,
    Infinity,
    ...body.flatMap((part, at) =>
      at > 0 && !isBlank(part) && (isTall(part) || isTall(body[at - 1])) ? [blank, part] : [part],
    ),
  );
}

/**
 * The last change to the tree. All stages before it see a class as a struct with functions; this gathers them, and
 * writes calls of them as calls of methods.
 */
export function formClasses(shared: Lowering, modules: TsModule[]): void {
  const { output, analysis } = shared;
  if (!analysis.units.some(({ source }) => source.isCpp)) return;
  const ofC = new Set(analysis.units.filter(({ source }) => !source.isCpp).map((unit) => output.ofUnit(unit)));
  const top = new TopLevel(modules);
  const looping = modules.filter((module) => !ofC.has(module) && runsAhead(module));
  writeContainers(shared, top, (module) => !ofC.has(module));
  for (const statement of top.statements)
    if (statement.kind === "function" && !ofC.has(top.homeOf(statement)))
      top.replace(statement, { ...statement, body: widenStringTests(statement.body) });
  const plan = planClasses(shared, top);
  const steady = findSteadyClasses(shared, plan);
  const calls = new Calls(shared, plan, steady, findRealConstructors(top, plan, steady));
  chooseHomes(shared, top, plan);
  breakCircles(top, usesWithClasses(top, plan), ofC);
  const classes = plan.classes.map((own) =>
    own.isPlain ? withFieldsSetOnce(plainClassOf(shared, top, calls, own)) : classOf(shared, top, calls, own),
  );
  for (const statement of classes) {
    const [first, ...rest] = top.declaring(statement.binding);
    top.replace(first!, statement);
    for (const part of rest) top.remove(part);
  }
  for (const { role, binding } of plan.methods.values())
    if (role === "dispatcher") top.declaring(binding).forEach((part) => top.remove(part));
  for (const statement of top.statements) {
    if (statement.kind !== "class" && statement.kind !== "nothing" && !ofC.has(top.homeOf(statement)))
      top.replace(statement, calls.rewrite([statement])[0]!);
  }
  for (const module of modules.filter((one) => !ofC.has(one))) {
    orderStatements(module, top);
    respace(module);
  }
  announceClasses(shared, modules, looping);
  const isEmpty = (module: TsModule): boolean =>
    !output.codeModules.has(module) && module.body.every(({ kind }) => kind === "nothing");
  modules.splice(0, Infinity, ...modules.filter((module) => !isEmpty(module)));
}
