import type { Linked } from "../../analyse/analysis.ts";
import { CONTENTS } from "../../ir/cpp.ts";
import type { CFunction, DefinedFunction, Expr, Item, Unit } from "../../ir/tree.ts";
import { innermost } from "../../ir/type-keys.ts";
import type { CRecord, CType } from "../../ir/types.ts";
import { functionsOf, visitStatement, visitUnit } from "../../ir/walk.ts";
import type { Analysis } from "../../represent/forms.ts";
import { Aliases } from "./aliases.ts";
import { ElementCode, isSupplied } from "./element-code.ts";
import { Elements } from "./elements.ts";
import { type Family, Instances, Unfit } from "./instances.ts";
import { markWholeLoops } from "./loops.ts";
import { nativeCalled, recordOf } from "./natives.ts";
import { Rewriting, type Tree } from "./rewriting.ts";

const recordsOf = (units: readonly Unit[]): CRecord[] =>
  units.flatMap(({ items }) => items.flatMap((item) => (item.kind === "record" ? [item.record] : [])));

/** A vector that is only given room, and then subscripted, works in C++ and would grow in JavaScript. */
function refuseSpareRoom(functions: readonly CFunction[], instances: Instances, code: ElementCode): void {
  for (const fn of functions) {
    const methods = code.calleesOf(fn).flatMap((callee) => callee?.member ?? []);
    for (const { of } of methods.filter(({ name }) => name === "reserve")) {
      const instance = instances.of(of);
      const isFilled = methods.some(({ name, of: owner }) => name === "push_back" && instances.of(owner) === instance);
      const isSubscripted = code.methodsOf(of).some(({ member }) => member?.name === "operator[]");
      if (instance && isSubscripted && !isFilled) instance.family.isUnfit = true;
    }
  }
}

/** Rewrites all code for the families that still seem fit. What proves not to be is marked, and the attempt is then undone. */
class Attempt {
  readonly tree: Tree;
  /** The functions that are still needed. */
  readonly live: Set<CFunction>;
  readonly changed: DefinedFunction[] = [];
  readonly unfit = new Set<Family>();
  readonly #undoings: (() => void)[] = [];

  constructor(linked: Linked, instances: Instances, code: ElementCode) {
    const { units } = linked;
    this.tree = { linked, instances, code, elements: new Elements(linked, code) };
    const cppUnits = units.filter(({ source }) => source.isCpp);
    this.live = new Set(cppUnits.flatMap(functionsOf).filter((fn) => !isSupplied(fn) || fn.member?.overrides));
    for (const unit of cppUnits)
      visitUnit(
        { ...unit, items: unit.items.filter(({ kind }) => kind !== "function") },
        { expression: (use) => this.#check(use) },
      );
    for (const instance of instances.all.values()) {
      const less = instance.family.isUnfit ? undefined : this.#trying(() => this.tree.elements.orderOf(instance));
      if (less) this.live.add(less);
    }
    for (const fn of this.live) if (fn.definition) this.#rewrite(fn as DefinedFunction);
  }

  undo(): void {
    for (const undo of this.#undoings.toReversed()) undo();
  }

  #trying<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Unfit)) throw thrown;
      this.unfit.add(thrown.family);
      return undefined;
    }
  }

  #rewrite(fn: DefinedFunction): void {
    const { definition, type: signature } = fn;
    this.#undoings.push(() => Object.assign(fn, { definition, type: signature }));
    visitStatement(definition.body, {
      statement: (use) => {
        const init = use.kind === "declare" ? use.variable.init : undefined;
        if (use.kind === "declare" && init) this.#undoings.push(() => (use.variable.init = init));
      },
    });
    const rewriting = new Rewriting(this.tree, fn);
    const body = this.#trying(() => rewriting.body());
    if (!body) return;
    fn.definition = { ...definition, parameters: rewriting.parameters, body };
    fn.type = this.tree.instances.withCursors(signature);
    let usesContainers = false;
    for (const type of [fn.type.result, ...fn.type.parameters]) this.#checkType(type);
    visitStatement(body, {
      statement: (use) => void (use.kind === "declare" && this.#checkType(use.variable.type)),
      expression: (use) => {
        usesContainers ||= nativeCalled(use) !== undefined || this.tree.instances.familyOf(use.type) !== undefined;
        this.#check(use);
      },
    });
    if (usesContainers) this.changed.push(fn);
  }

  #check(use: Expr): void {
    const { instances, linked } = this.tree;
    this.#checkType(use.type);
    if (use.kind !== "function") return;
    // A function that the tree lacks keeps its signature.
    if (!use.function.library && !linked.links.resolve(use.function).definition) this.#checkType(use.function.type);
    const family = instances.of(use.function.member?.of)?.family;
    if (family) this.unfit.add(family);
    else
      for (const body of linked.links.bodiesOf(use.function))
        if (isSupplied(body) || body.isLambda) this.live.add(body);
  }

  /** No iterator may be left as an object. */
  #checkType(type: CType): void {
    const inner = innermost(type);
    if (inner.kind === "pointer") return this.#checkType(inner.target);
    if (inner.kind === "function") return [inner.result, ...inner.parameters].forEach((part) => this.#checkType(part));
    const family = inner.kind === "record" ? this.tree.instances.standInFor(inner.record)?.family : undefined;
    if (family) this.unfit.add(family);
  }
}

function commit({ tree, live, changed }: Attempt, records: readonly CRecord[], aliases: Aliases): void {
  const { linked, instances, elements } = tree;
  for (const fn of changed) markWholeLoops(fn, instances, aliases);
  for (const record of records) {
    const instance = instances.of(record);
    for (const field of record.fields ?? []) {
      const family = instances.memberCursor(field, record);
      if (family) Object.assign(field, { type: family.cursor });
    }
    if (!instance || !record.class) continue;
    record.fields = [instance.contents];
    record.class.contents = { type: instance.contents.type, less: elements.orderOf(instance) };
  }
  const lambdas = elements.lambdas.filter((fn) => live.has(fn));
  const cppUnits = linked.units.filter(({ source }) => source.isCpp);
  for (const unit of cppUnits)
    unit.items = unit.items.filter((item) => item.kind !== "function" || live.has(item.function));
  const [home] = cppUnits;
  if (home) home.items = [...home.items, ...lambdas.map((fn): Item => ({ kind: "function", function: fn }))];
}

/** Makes arrays of vectors, and the runtime's classes of lists, maps and sets, where no use of an instance can tell. */
export function useNativeContainers(linked: Linked): void {
  const cppUnits = linked.units.filter(({ source }) => source.isCpp);
  const records = recordsOf(cppUnits);
  if (!records.some((record) => record.class?.instance)) return;
  const code = new ElementCode(linked);
  const instances = new Instances(linked, records, code);
  refuseSpareRoom(cppUnits.flatMap(functionsOf), instances, code);
  while (instances.families.length > 0) {
    const attempt = new Attempt(linked, instances, code);
    const aliases = new Aliases(linked, instances, attempt.changed);
    const unfit = attempt.unfit.size > 0 ? [...attempt.unfit] : aliases.unfit();
    if (unfit.length === 0) return commit(attempt, records, aliases);
    attempt.undo();
    for (const family of unfit) family.isUnfit = true;
  }
}

/** A container that must lie in bytes holds its contents in a member. */
export function nameHeldContents({ units, lifting, keys }: Analysis): void {
  const cppUnits = units.filter(({ source }) => source.isCpp);
  const isHeld = (record: CRecord | undefined): boolean =>
    record?.class?.contents !== undefined && !lifting.isPlain(record);
  const held = recordsOf(cppUnits).filter(isHeld);
  for (const record of held)
    for (const field of keys.canonical(record).fields ?? [])
      if (field.name === CONTENTS) Object.assign(field, { name: "items" });
  const expression = (use: Expr): void => {
    const fn = nativeCalled(use);
    if (fn?.spelling === "withItems$" && isHeld(recordOf(use.type))) fn.spelling = "withItems";
  };
  for (const unit of held.length > 0 ? cppUnits : []) visitUnit(unit, { expression });
}
