import { cppConstruct } from "../../rules/c/cpp-construct.ts";
import type { Lowering } from "../emit/context.ts";
import type { CFunction } from "../ir/tree.ts";
import type { CRecord } from "../ir/types.ts";
import { functionsOf } from "../ir/walk.ts";
import type { Binding } from "../print/tree.ts";
import { groupedBy } from "../source/nearness.ts";
import type { TopLevel } from "./top-level.ts";

export interface ClassPlan {
  readonly record: CRecord;
  readonly binding: Binding;
  base: ClassPlan | undefined;
  /** Its members are ordinary fields. */
  readonly isPlain: boolean;
  /** The runtime's class that it extends, if it lies in bytes and has no `base`. */
  readonly root: string;
  readonly methods: MethodPlan[];
}

export interface MethodPlan {
  readonly fn: CFunction;
  readonly binding: Binding;
  readonly owner: ClassPlan;
  readonly role: "method" | "static" | "dispatcher";
  name: string;
  /** The dispatcher that can lead to it. */
  overrides: MethodPlan | undefined;
}

export interface Plan {
  /** Each base stands before the classes that are derived from it. */
  readonly classes: readonly ClassPlan[];
  readonly methods: ReadonlyMap<Binding, MethodPlan>;
}

/** These mean something to JavaScript, or to the runtime, on every object or class. */
const SPECIAL = {
  method: /^(then|constructor|toString|valueOf|hasOwnProperty|__proto__|\$.*)$/,
  static: /^(layout|name|length|prototype|call|apply|bind|caller|arguments|toString|constructor)$/,
};

export const lineOf = (plan: ClassPlan | undefined): ClassPlan[] => (plan ? [plan, ...lineOf(plan.base)] : []);

/** What tells an overload from the first of its name: `long_long` for `reserve(long, long)`. */
function overloadWords({ name }: CFunction): string {
  const parameters = /\(([^()]*)\)(?: const)?$/.exec(name)?.[1] ?? "";
  const words =
    parameters
      .replace(/@[^,]*|\b(const|enum) |\w+::/g, "")
      .replaceAll(" *", "Ptr")
      .match(/\w+/g) ?? [];
  return words.slice(0, 4).join("_") || (name.endsWith(" const") ? "const" : "void");
}

/** A name that only hides another in C++ would override it in JavaScript, so each gets its own. */
function nameMethods(plan: ClassPlan, fields: ReadonlySet<string>, isOfRuntime: (name: string) => boolean): void {
  const inherited = new Set(lineOf(plan.base).flatMap(({ methods }) => methods.map(({ name }) => name)));
  const taken = new Set([...fields, ...inherited]);
  const [overriders, others] = [true, false].map((wanted) =>
    plan.methods.filter(({ overrides }) => !!overrides === wanted),
  );
  for (const method of others ?? []) {
    const wanted = method.fn.spelling ?? method.fn.name;
    const isSpecial = SPECIAL[method.role === "static" ? "static" : "method"].test(wanted);
    const base = isSpecial
      ? `${wanted}_`
      : inherited.has(wanted) || isOfRuntime(wanted)
        ? `${wanted}Of${plan.binding.name}`
        : wanted;
    const overloaded = taken.has(base) ? `${base}_${overloadWords(method.fn)}` : base;
    method.name = overloaded;
    for (let suffix = 2; taken.has(method.name); suffix++) method.name = `${overloaded}_${suffix}`;
    taken.add(method.name);
  }
  for (const method of overriders ?? []) method.name = method.overrides?.name ?? method.name;
}

function findClasses(shared: Lowering, top: TopLevel): Map<CRecord, ClassPlan> {
  const { units, keys } = shared.analysis;
  const classes = new Map<CRecord, ClassPlan>();
  const add = (seen: CRecord | undefined): ClassPlan | undefined => {
    if (!seen?.class || !seen.fields || seen.library !== undefined) return undefined;
    const record = keys.canonical(seen);
    const binding = shared.once(record, "");
    if (classes.has(record) || !top.valueOf(binding)) return classes.get(record);
    const root = seen.class.base?.library === undefined ? "CppObject" : "Stream";
    classes.set(record, {
      record,
      binding,
      base: add(seen.class.base),
      isPlain: shared.analysis.lifting.isPlain(record),
      root,
      methods: [],
    });
    return classes.get(record);
  };
  for (const { items } of units) for (const item of items) if (item.kind === "record") add(item.record);
  return classes;
}

/** Finds the classes in the output, the functions that are their methods, and a name for each. */
export function planClasses(shared: Lowering, top: TopLevel): Plan {
  const { units, keys, links } = shared.analysis;
  const byRecord = findClasses(shared, top);
  const methods = new Map<Binding, MethodPlan>();
  const missing = [...links.missing.keys()]
    .filter((symbol) => symbol.kind === "function")
    .filter(({ member }) => member?.overrides);
  const members = [...units.flatMap(functionsOf), ...missing].filter(({ member }) => member);
  const namesakes = groupedBy(
    members,
    ({ name, member }) => `${name} ${keys.of({ kind: "record", record: member!.of })}`,
  );
  for (const [fn, other] of namesakes.values()) {
    const owner = fn?.member && byRecord.get(keys.canonical(fn.member.of));
    if (!fn?.member || !owner) continue;
    // Programs that share a class may each define a method of it. Those stay functions.
    if (other && fn.member.overrides)
      shared.report(cppConstruct, other.place, `a second definition of the virtual ${fn.name} is not translated`);
    if (other && !fn.member.overrides) continue;
    const method = { fn, binding: shared.bindingOf(fn), owner, role: fn.member.role, name: "", overrides: undefined };
    methods.set(method.binding, method);
    owner.methods.push(method);
  }
  for (const method of methods.values()) {
    const dispatcher = method.fn.member?.overrides;
    method.overrides = dispatcher && methods.get(shared.bindingOf(links.resolve(dispatcher)));
  }
  const classes = [...byRecord.values()].sort((a, b) => lineOf(a).length - lineOf(b).length);
  const families = groupedBy(classes, (plan) => lineOf(plan).at(-1));
  for (const plan of classes) {
    const family = families.get(lineOf(plan).at(-1)) ?? [];
    const fields = new Set(family.flatMap(({ record }) => (record.fields ?? []).map(({ name }) => name)));
    // A class that is derived from a stream must keep clear of all that the runtime's has.
    nameMethods(plan, fields, () => lineOf(plan).at(-1)?.root === "Stream");
  }
  return { classes, methods };
}
