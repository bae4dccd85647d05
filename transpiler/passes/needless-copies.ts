import { uncast } from "../analyse/allocators.ts";
import type { Linked } from "../analyse/analysis.ts";
import { type Stored, Stores } from "../analyse/stores.ts";
import { isNullConstant } from "../ir/constants.ts";
import { DYNAMIC_TYPE, isCreation } from "../ir/cpp.ts";
import { rewriteExpression, rewriteFunction, type Rewriter } from "../ir/rewrite.ts";
import type { CFunction, DefinedFunction, Expr } from "../ir/tree.ts";
import { innermost } from "../ir/type-keys.ts";
import type { CRecord } from "../ir/types.ts";
import { directCallee, functionsOf, visitUnit } from "../ir/walk.ts";
import { ElementCode } from "./containers/element-code.ts";
import { recordOf } from "./containers/natives.ts";

class Copies {
  readonly #linked: Linked;
  readonly #stores: Stores;
  readonly #code: ElementCode;
  /** The classes whose objects are told apart by their addresses. */
  readonly #compared = new Set<CRecord>();

  constructor(linked: Linked) {
    this.#linked = linked;
    this.#stores = new Stores(linked);
    this.#code = new ElementCode(linked);
    const expression = (use: Expr): void => {
      if (use.kind !== "compare" || use.place.file.bundled || [use.left, use.right].some(isNullConstant)) return;
      for (const side of [use.left, use.right]) {
        const record = recordOf(uncast(side).type);
        if (record) this.#compared.add(linked.keys.canonical(record));
      }
    };
    for (const unit of linked.units) if (unit.source.isCpp) visitUnit(unit, { expression });
  }

  /** The object that an argument is a copy of, if the call cannot tell the two apart. */
  originalOf(call: Expr & { kind: "call" }, at: number, caller: DefinedFunction): Expr | undefined {
    const { links } = this.#linked;
    const [callee, copy] = [directCallee(call), call.args[at]];
    const copier = copy?.kind === "call" ? directCallee(copy) : undefined;
    if (!callee || copy?.kind !== "call" || !copier?.member?.isImplicit || !isCreation(copy.args[0])) return undefined;
    const [, original] = copy.args;
    if (!original || callee.type.parameters[at]?.cpp?.kind !== "copy") return undefined;
    if (!this.#code.areUnobservable([links.resolve(copier)], () => false)) return undefined;
    const changes = this.#changesOf(copier.member.of);
    const stored = changes && this.#stores.during([{ ...call, args: call.args.toSpliced(at, 1) }], caller);
    if (!stored || changes.some((key) => stored.has(key))) return undefined;
    const isPunned = (key: Stored): boolean =>
      typeof key === "object" && this.#stores.mayPun(stored, innermost(key.type));
    return changes.some(isPunned) ? undefined : original;
  }

  #isCompared(record: CRecord | undefined): boolean {
    return (
      !!record && (this.#compared.has(this.#linked.keys.canonical(record)) || this.#isCompared(record.class?.base))
    );
  }

  /** The stores that can change an object. Undefined if a copy of it may be of another class, or told by its address. */
  #changesOf(record: CRecord): Stored[] | undefined {
    const changes: Stored[] = ["anything"];
    if (record.class?.contents || this.#isCompared(record)) return undefined;
    for (const field of record.fields ?? []) {
      const inner = innermost(field.type);
      const own = inner.kind === "record" ? this.#changesOf(inner.record) : [this.#stores.keyOf("pointed", inner)];
      if (!own || field.name === DYNAMIC_TYPE || record.library !== undefined || record.union) return undefined;
      changes.push(this.#linked.keys.declaredField(record, field), ...own);
    }
    return changes;
  }
}

/** Passes a C++ object itself in place of a copy, where nothing changes either while the call runs. */
export function dropNeedlessCopies(linked: Linked): void {
  const units = linked.units.filter(({ source }) => source.isCpp);
  if (units.length === 0) return;
  const copies = new Copies(linked);
  const spared = new Set<CFunction>();
  for (const fn of units.flatMap(functionsOf)) {
    const rewriter: Rewriter = {
      replace(call) {
        const originals = call.kind === "call" ? call.args.map((_, at) => copies.originalOf(call, at, fn)) : [];
        if (call.kind !== "call" || !originals.some((original) => original)) return undefined;
        call.args.forEach((copy, at) => {
          const copier = originals[at] && copy.kind === "call" ? directCallee(copy) : undefined;
          if (copier) spared.add(linked.links.resolve(copier));
        });
        return { ...call, args: call.args.map((arg, at) => rewriteExpression(originals[at] ?? arg, rewriter)) };
      },
    };
    rewriteFunction(fn, rewriter);
  }
  const expression = (use: Expr): void =>
    void (use.kind === "function" && spared.delete(linked.links.resolve(use.function)));
  for (const unit of spared.size > 0 ? units : []) visitUnit(unit, { expression });
  for (const unit of units)
    unit.items = unit.items.filter((item) => item.kind !== "function" || !spared.has(item.function));
}
