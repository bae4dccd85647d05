import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { typeHeldBy } from "../analyse/read-only-text.ts";
import { integerOf } from "../ir/constants.ts";
import type { CFunction, Expr, Stmt, Variable } from "../ir/tree.ts";
import type { CRecord, CType, Field } from "../ir/types.ts";
import { functionsOf, visitStatement } from "../ir/walk.ts";
import { recordBehind, type StructIdiom } from "./struct-idioms.ts";

/** Where a pointer is kept. A struct stands for all the pointers to it that are in bytes, or are pointed to. */
type Keeper = Holder | Field | CRecord;

export interface PlainStructs {
  isPlain(record: CRecord): boolean;
  idiomAt(call: Expr): StructIdiom | undefined;
  /** The members whose address is taken. */
  readonly addressed: ReadonlySet<Field>;
}

/**
 * Chooses the pointers to plain structs that are held as arrays: those that are subscripted, and never moved.
 * Either form converts to the other, so this choice only decides how the output reads.
 */
export class ArrayPointers {
  readonly #facts: Facts;
  readonly #structs: PlainStructs;
  readonly #arrays = new Set<Keeper | undefined>();
  /** They are moved, or their type is fixed by something else. */
  readonly #single = new Set<Keeper | undefined>();
  readonly #followed = new Set<Keeper | undefined>();
  readonly #sources = new Map<Keeper | undefined, Keeper[]>();

  constructor(facts: Facts, structs: PlainStructs) {
    this.#facts = facts;
    this.#structs = structs;
    const late = new Set([...facts.links.late.values()].flatMap((binding) => [...binding.values()]));
    for (const fn of facts.units.flatMap(functionsOf)) {
      const { parameters, body } = fn.definition;
      if (late.has(fn) || facts.calls.addressTaken.has(fn))
        for (const holder of [fn, ...parameters]) this.#single.add(this.#keeperOf(holder));
      visitStatement(body, {
        statement: (use) => this.#statement(use, fn),
        expression: (use) => this.#expression(use),
      });
    }
    this.#single.add(undefined);
    for (const keeper of this.#single) this.#arrays.delete(keeper);
    for (const keeper of this.#arrays) {
      const passedOn = this.#sources.get(keeper)?.filter((own) => !this.#single.has(own) && !this.#followed.has(own));
      for (const source of passedOn ?? []) this.#arrays.add(source);
    }
  }

  /** The type of a variable or result. */
  heldBy(holder: Holder): CType {
    return this.#typed(typeHeldBy(holder), this.#keeperOf(holder));
  }

  /** The type of a member of a plain struct. */
  inMember(field: Field): CType {
    return this.#structs.addressed.has(field) ? this.inBytes(field.type) : this.#typed(field.type, field);
  }

  /** The type of what a pointer leads to, or of what lies in bytes. */
  inBytes(type: CType): CType {
    return this.#typed(type, this.#recordOf(type));
  }

  #typed(type: CType, keeper: Keeper | undefined): CType {
    return type.kind === "pointer" && this.#arrays.has(keeper) ? { ...type, alias: undefined, many: true } : type;
  }

  #recordOf(type: CType): CRecord | undefined {
    const record = type.kind === "pointer" ? recordBehind(type)?.record : undefined;
    return record && this.#structs.isPlain(record) ? this.#facts.keys.canonical(record) : undefined;
  }

  #keeperOf(holder: Holder): Keeper | undefined {
    const record = this.#recordOf(typeHeldBy(holder));
    return record && holder.kind === "variable" && this.#facts.storage.isBoxed(holder) ? record : record && holder;
  }

  /** Where the value of an expression is kept. */
  #keeperAt(pointer: Expr): Keeper | undefined {
    const record = this.#recordOf(pointer.type);
    if (!record) return undefined;
    if (pointer.kind === "cast") return this.#keeperAt(pointer.operand);
    if (pointer.kind === "assign") return this.#keeperAt(pointer.target);
    if (pointer.kind === "deref" || pointer.kind === "index") return record;
    if (pointer.kind === "member" && pointer.object.type.kind === "record") {
      const { record: owner } = pointer.object.type;
      if (owner.class?.native) return undefined;
      const field = this.#facts.keys.declaredField(owner, pointer.field);
      return this.#structs.isPlain(owner) && !this.#structs.addressed.has(field) ? field : record;
    }
    const holder = this.#facts.flows.holderOf(pointer);
    return holder?.library === undefined ? holder && this.#keeperOf(holder) : undefined;
  }

  #give(keeper: Keeper | undefined, value: Expr): void {
    if (!keeper) return;
    if (value.kind === "cast") return this.#give(keeper, value.operand);
    const idiom = this.#structs.idiomAt(value);
    if (idiom?.kind === "resize" || (idiom?.kind === "allocate" && idiom.count)) this.#arrays.add(keeper);
    const source = this.#keeperAt(value);
    if (source && this.#sources.has(keeper)) this.#sources.get(keeper)?.push(source);
    else if (source) this.#sources.set(keeper, [source]);
  }

  #declare(variable: Variable): void {
    if (variable.init?.kind === "value") this.#give(this.#keeperOf(variable), variable.init.value);
  }

  #statement(use: Stmt, fn: CFunction): void {
    if (use.kind === "declare") this.#declare(use.variable);
    else if (use.kind === "return" && use.value) this.#give(this.#keeperOf(fn), use.value);
    else if (use.kind === "each") this.#single.add(use.item);
  }

  #expression(use: Expr): void {
    if (use.kind === "index")
      (integerOf(use.index) === 0n ? this.#followed : this.#arrays).add(this.#keeperAt(use.base));
    else if (use.kind === "deref") this.#followed.add(this.#keeperAt(use.operand));
    else if (use.kind === "step" || (use.kind === "assign" && use.operator))
      this.#single.add(this.#keeperAt(use.target));
    else if (use.kind === "assign") this.#give(this.#keeperAt(use.target), use.value);
    if (use.kind !== "call") return;
    const idiom = this.#structs.idiomAt(use);
    if (idiom && "target" in idiom && "count" in idiom && idiom.count) this.#arrays.add(this.#keeperAt(idiom.target));
    for (const [at, arg] of use.args.entries()) {
      const parameter = this.#facts.flows.parameterFor(use, at);
      if (parameter) this.#give(this.#keeperOf(parameter), arg);
    }
  }
}
