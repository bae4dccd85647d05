import type { Place } from "../../rules/place.ts";
import { Allocators } from "../analyse/allocators.ts";
import type { Facts } from "../analyse/analysis.ts";
import { Borrowing } from "../analyse/borrowing.ts";
import { FollowedPointers } from "../analyse/followed-pointers.ts";
import { entryCalled, idiomCalled, orderingCalled } from "../analyse/library-calls.ts";
import { loansIn } from "../analyse/loans.ts";
import { integerOf, isNullConstant } from "../ir/constants.ts";
import { pointAtKin } from "../ir/cpp.ts";
import { discardedIn, type Site, testedIn } from "../ir/operand-uses.ts";
import { arrayIn } from "../ir/places.ts";
import type { CFunction, Expr, ExprOf, Initializer, Stmt, StmtOf, Variable } from "../ir/tree.ts";
import { decayed, functionOf, isArithmetic, isCharArray, isVarchar, sizeOf, VOID_POINTER } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import type { CRecord, CType, Field } from "../ir/types.ts";
import { directCallee, effectOf, initializerValues, visitExpression, visitStatement } from "../ir/walk.ts";
import { type Cause, structCauses, textCauses } from "./causes.ts";
import { LongArrays } from "./long-arrays.ts";
import { MemberReach } from "./member-reach.ts";
import { Obstacles } from "./obstacles.ts";
import { type ByteUse, byteUseIn } from "./struct-bytes.ts";
import {
  allocatesPointers,
  pointersIn,
  recordBehind,
  recordsIn,
  type StructIdiom,
  StructIdioms,
  structsIn,
} from "./struct-idioms.ts";
import { obstacleToRow } from "./struct-rows.ts";
import { areTextInitializers, elementsOf, isTextInitializer } from "./text-slots.ts";
import { type ThreadStart, threadStartIn } from "./thread-starts.ts";
import { VoidPointers } from "./void-pointers.ts";

/** Finds the first use that needs each struct's bytes. Obstacles are keyed by canonical record. */
export class StructUses {
  readonly obstacles = new Obstacles<CRecord>();
  readonly idioms = new Map<Expr, StructIdiom>();
  readonly threads = new Map<Expr, ThreadStart>();
  /** By their argument. */
  readonly byteUses = new Map<Expr, ByteUse>();
  /** The structs that SQL can take as rows through a copy. */
  readonly rows = new Set<CRecord>();
  /** Those of which SQL takes an array. */
  readonly batches = new Set<CRecord>();
  /** Those in which SQL may leave text with no NUL. */
  readonly unended = new Obstacles<CRecord>();
  /** Those that may have another after them. */
  readonly inArrays = new Set<CRecord>();
  /** The members that are pointed at, by pointers that are only followed. */
  readonly addressed = new Set<Field>();
  /** The numbers and arrays of numbers among the members that any other pointer leads into, with the first such use. */
  readonly entered = new Obstacles<Field>();
  /** The `char` arrays among the members that somewhere start as other bytes than a text's. */
  readonly oddStarts = new Obstacles<Field>();
  readonly reach: MemberReach;
  readonly #facts: Facts;
  readonly #idioms: StructIdioms;
  readonly #followed: FollowedPointers;
  readonly #voids: VoidPointers;
  /** Undefined outside a function's own code. */
  #function: CFunction | undefined;
  readonly #punned = new Set<CRecord>();
  /** The numbers among the members that SQL fills through a copy. */
  readonly #lent = new Obstacles<Field>();
  readonly #borrowing: Borrowing;
  readonly #longArrays: LongArrays;
  /** The calls of whose value it matters at most whether it is zero. */
  readonly #unkept = new Set<Expr>();
  /** The embedded structs that are followed by another of their kind, and that a pointer leads to. */
  readonly #adjacent = new Set<CRecord>();
  /** The casts inside idioms. */
  readonly #harmless = new Set<Expr>();
  /** The arrays that SQL takes, or that a library call clears or copies and stays inside. */
  readonly #bounded = new Set<Expr>();
  /** The `realloc`s that give an array of pointers back as the same type. */
  readonly #resized = new Set<Expr>();

  constructor(facts: Facts) {
    this.#facts = facts;
    this.#idioms = new StructIdioms(facts, new Allocators(facts.links));
    this.#followed = new FollowedPointers(facts);
    this.#voids = new VoidPointers(facts);
    this.#borrowing = new Borrowing(facts.links);
    this.#longArrays = new LongArrays(facts);
    this.reach = new MemberReach(facts);
    for (const item of facts.units.flatMap((unit) => unit.items)) {
      const fn = item.kind === "function" ? item.function : undefined;
      this.#function = fn;
      const visitor = {
        statement: (use: Stmt) => this.#statement(use, fn),
        expression: (use: Expr, parent?: Expr) => this.#expression(use, parent),
      };
      if (fn?.member?.role === "dispatcher") continue;
      if (fn) visitStatement(fn.definition!.body, visitor);
      else if (item.kind === "statement") visitStatement(item.statement, visitor);
      else if (item.kind === "record") this.#record(item.record);
      else if (item.kind === "variable") {
        this.#define(item.variable);
        for (const value of initializerValues(item.variable.init)) visitExpression(value, visitor);
      }
    }
    for (const [call, idiom] of this.idioms) {
      const pointers =
        idiom.kind === "copy" ? [idiom.target, idiom.source] : idiom.kind === "clear" ? [idiom.target] : [];
      const mayBeEmbedded = pointers.some(({ kind, type }) => kind !== "variable" || type.kind !== "array");
      if (
        mayBeEmbedded &&
        "count" in idiom &&
        idiom.count &&
        this.#adjacent.has(facts.keys.canonical(idiom.type.record))
      )
        this.#keep(idiom.type.record, structCauses.adjacent, call.place);
    }
    // SQL's copy of such a member could come apart from it.
    for (const [field, { cause, place }] of this.#lent)
      if (this.addressed.has(field)) this.entered.add(field, cause, place);
    for (const { type, place } of this.#voids.unsafe()) this.#pun(type, structCauses.converted, place);
    for (const symbol of facts.links.missing.keys()) this.#pun(symbol.type, structCauses.missingLibrary, symbol.place);
    for (const [record, place] of this.#longArrays.find()) this.#keep(record, structCauses.longArray, place);
    for (const [standIn, binding] of facts.links.late)
      for (const own of binding.values()) this.#flow(own.type, standIn.type, own.place);
  }

  #keep(record: CRecord, cause: Cause, place: Place): void {
    this.obstacles.add(this.#facts.keys.canonical(record), cause, place);
  }

  /** Bytes seen as another type take everything that they lead to with them. */
  #pun(type: CType, cause: Cause, place: Place): void {
    for (const record of recordsIn(type)) {
      if (this.#punned.has(record)) continue;
      this.#punned.add(record);
      this.#keep(record, cause, place);
      for (const field of record.fields ?? []) this.#pun(field.type, cause, place);
    }
  }

  #flow(from: CType, to: CType, place: Place): void {
    if (to.kind === "void" || (recordsIn(from).length === 0 && recordsIn(to).length === 0)) return;
    if (this.#facts.keys.same(decayed(from), decayed(to)) || pointAtKin(decayed(from), decayed(to))) return;
    for (const type of [from, to]) this.#pun(type, structCauses.converted, place);
  }

  #give(value: Expr, to: CType): void {
    const target = recordBehind(to);
    if (isNullConstant(value) || (target && this.#adopt(value, this.#idioms.giving(value, target)))) return;
    if ((value.type.cpp?.kind === "thrown" && target?.record.class) || this.#voids.converts(value, to)) return;
    if (!allocatesPointers(value, to, this.#facts)) this.#flow(value.type, to, value.place);
    else if (idiomCalled(value, this.#facts.links)?.idiom === "resize") this.#resized.add(value);
  }

  #adopt(call: Expr, idiom: StructIdiom | undefined): boolean {
    if (!idiom || call.kind !== "call") return false;
    this.idioms.set(call, idiom);
    if ("count" in idiom && idiom.count) this.#noteArray(idiom.type);
    if (idiom.kind === "allocate" && idiom.count) this.#longArrays.add(idiom.type, idiom.count, call.place);
    this.#take(call, Object.values(idiom));
    if ("compare" in idiom && idiom.compare.kind === "function") this.#harmless.add(idiom.compare);
    return true;
  }

  /** These parts of a call's arguments are taken as they are, without the casts around them. */
  #take(call: ExprOf<"call">, parts: readonly unknown[]): void {
    const taken = new Set<unknown>(parts);
    for (const arg of call.args) {
      const around: Expr[] = [];
      let part = arg;
      for (; !taken.has(part) && (part.kind === "cast" || part.kind === "address"); part = part.operand)
        around.push(part);
      if (taken.has(part)) for (const own of around) this.#harmless.add(own);
    }
  }

  /** A `bsearch` of which it only matters whether it finds something. */
  #tests(site: Site): void {
    for (const part of [...testedIn(site), ...discardedIn(site)]) if (part.kind === "call") this.#unkept.add(part);
    for (const call of testedIn(site)) {
      const base = call.kind === "call" && orderingCalled(call, this.#facts.links) ? call.args[1] : undefined;
      const type = base && recordBehind(structsIn(base).type);
      if (type) this.#adopt(call, this.#idioms.giving(call, type));
    }
  }

  #noteArray(element: CType | undefined): void {
    if (element?.kind === "record") this.inArrays.add(this.#facts.keys.canonical(element.record));
  }

  #checkArrays(type: CType, place: Place): void {
    const [outer, inner] = [
      type.kind === "pointer" ? type.target : type,
      innermost(type.kind === "pointer" ? type.target : type),
    ];
    if (outer.kind !== "array" || inner.kind !== "record") return;
    this.#noteArray(inner);
    if (outer === type && outer.length) this.#longArrays.add(inner, outer.length, place);
    const isSimple = outer === type && outer.element === inner && (outer.length !== undefined || !outer.lengthExpr);
    if (!isSimple) this.#keep(inner.record, structCauses.oddArray, place);
  }

  #record({ fields = [], union, place }: CRecord): void {
    for (const { type } of fields) {
      this.#checkArrays(type, place);
      if (union) this.#pun(type, structCauses.inUnion, place);
    }
  }

  #define(variable: Variable): void {
    this.#checkArrays(variable.type, variable.place);
    if (variable.init) this.#initialise(variable.init, variable.type, variable.place);
    const actual = this.#facts.links.resolve(variable);
    if (actual !== variable && variable.init) this.#pun(variable.type, structCauses.manyDefinitions, variable.place);
    this.#flow(variable.type, actual.type, variable.place);
  }

  #initialise(init: Initializer, type: CType, place: Place): void {
    if (init.kind === "value") this.#give(init.value, type);
    else if (init.kind === "elements")
      for (const part of init.elements.values())
        this.#initialise(part, type.kind === "array" ? type.element : type, place);
    else if (type.kind === "record") {
      for (const [field, part] of init.fields) {
        const declared = this.#facts.keys.declaredField(type.record, field);
        const elements = elementsOf(declared);
        if (
          elements
            ? !areTextInitializers(part, elements)
            : isCharArray(field.type) && !isTextInitializer({ init: part }, field)
        )
          this.oddStarts.add(elements ?? declared, textCauses.initialBytes, place);
        this.#initialise(part, field.type, place);
        this.#flow(field.type, declared.type, place);
      }
    }
  }

  #statement(use: Stmt, fn: CFunction | undefined): void {
    if (use.kind === "declare") this.#define(use.variable);
    else if (use.kind === "return" && use.value && fn) this.#give(use.value, fn.type.result);
    else if (use.kind === "sql") this.#sql(use);
    this.#tests(use);
    const expression = effectOf(use);
    if (expression) this.#adopt(expression, this.#idioms.running(expression));
  }

  #sql({ statement, place }: StmtOf<"sql">): void {
    const loans = loansIn(statement);
    for (const host of statement.read) this.#pun(host.type, structCauses.sqlBatch, place);
    for (const host of statement.addressed) {
      const [{ type }, loan] = [host, loans.get(host)];
      const cause = isVarchar(innermost(type)) ? undefined : obstacleToRow(type, loan, statement.status.dialect);
      const row = innermost(type);
      if (cause) this.#pun(type, cause, place);
      else if (row.kind === "record") this.rows.add(this.#facts.keys.canonical(row.record));
      const hasText =
        row.kind === "record" && !row.record.varying && row.record.fields?.some((field) => isCharArray(field.type));
      if (hasText && loan?.text === "may be full")
        this.unended.add(this.#facts.keys.canonical(row.record), structCauses.sqlRunsOn, place);
      if (row.kind === "record" && row !== type) this.batches.add(this.#facts.keys.canonical(row.record));
      if (type.kind === "array") this.#bounded.add(host);
      else if (host.kind !== "member" || host.object.type.kind !== "record") continue;
      else if (!loan || !isArithmetic(type)) this.#takeAddress(host, structCauses.sqlMember);
      else if (loan.fills)
        this.#lent.add(
          this.#facts.keys.declaredField(host.object.type.record, host.field),
          structCauses.sqlMember,
          place,
        );
    }
  }

  #takeAddress(object: Expr, cause: Cause): void {
    if (object.kind === "index" && object.base.type.kind === "array" && object.type.kind !== "record")
      return this.#takeAddress(object.base, cause);
    if (object.kind !== "member" || object.object.type.kind !== "record") return;
    const { record } = object.object.type;
    if (object.type.kind === "pointer") this.#keep(record, cause, object.place);
    else if (innermost(object.type).kind !== "record" && !isCharArray(object.type))
      this.entered.add(this.#facts.keys.declaredField(record, object.field), cause, object.place);
  }

  /** A pointer is made to a member, or to an element of one. */
  #noteAdjacent(place: Expr): void {
    if (place.kind === "index" && place.base.type.kind === "array") return this.#noteAdjacent(place.base);
    const inner = innermost(place.type);
    if (place.kind !== "member" || place.object.type.kind !== "record" || inner.kind !== "record") return;
    const { fields = [] } = place.object.type.record;
    const next = fields[fields.indexOf(place.field) + 1];
    if (next && this.#facts.keys.same(innermost(next.type), inner))
      this.#adjacent.add(this.#facts.keys.canonical(inner.record));
  }

  #pointAt(address: ExprOf<"address">): void {
    const { operand } = address;
    this.#noteAdjacent(operand);
    const isScalar = isArithmetic(operand.type) || operand.type.kind === "pointer";
    const owner = operand.kind === "member" && isScalar ? operand.object.type : undefined;
    if (operand.kind !== "member" || owner?.kind !== "record" || !this.#function)
      return this.#takeAddress(operand, structCauses.memberAddress);
    if (!this.#followed.isOnlyFollowed(address, this.#function)) this.#takeAddress(operand, structCauses.memberAddress);
    else this.addressed.add(this.#facts.keys.declaredField(owner.record, operand.field));
  }

  #expression(use: Expr, parent: Expr | undefined): void {
    if (!this.idioms.has(use)) this.reach.look(use, parent);
    if (this.#harmless.has(use)) return;
    this.#tests(use);
    if (!this.idioms.has(use)) this.#voids.look(use);
    switch (use.kind) {
      case "variable":
        return this.#flow(use.type, this.#facts.links.resolve(use.variable).type, use.place);
      case "function":
        if (
          (parent?.kind === "call" && parent.callee === use) ||
          (parent?.type.kind === "void" && parent.kind === "cast")
        )
          return;
        return this.#flow(use.type, { ...this.#facts.links.resolve(use.function).type, prototyped: true }, use.place);
      case "cast":
        return this.#give(use.operand, use.type);
      case "address":
        this.#checkArrays(use.type, use.place);
        return this.#pointAt(use);
      case "member":
        if (use.object.type.kind !== "record") return;
        if (use.type.kind === "array" && parent?.kind !== "index") this.#noteAdjacent(use);
        // A pointer into a member could run on into the next one.
        if (use.type.kind === "array" && !(parent?.kind === "index" && parent.base === use) && !this.#bounded.has(use))
          this.#takeAddress(use, structCauses.memberPointer);
        return this.#flow(use.type, this.#facts.keys.declaredField(use.object.type.record, use.field).type, use.place);
      case "arithmetic":
        // Two pointers are taken from each other.
        if (use.type.kind !== "pointer" && decayed(use.right.type).kind === "pointer")
          this.#flow(use.left.type, use.right.type, use.place);
        return;
      case "assign":
        return use.operator ? undefined : this.#give(use.value, use.type);
      case "compare":
        return isNullConstant(use.left) || isNullConstant(use.right)
          ? undefined
          : this.#flow(use.left.type, use.right.type, use.place);
      case "conditional":
        return [use.whenTrue, use.whenFalse].forEach((branch) => this.#give(branch, use.type));
      case "compound literal":
        this.#checkArrays(use.type, use.place);
        return this.#initialise(use.init, use.type, use.place);
      case "va_arg":
        return this.#pun(use.type, structCauses.variadic, use.place);
      case "macro call": {
        const fn = this.#function;
        this.#function = undefined;
        visitExpression(use.body, { expression: (part, outer) => this.#expression(part, outer) });
        this.#function = fn;
        return;
      }
      case "call":
        return this.idioms.has(use) ? undefined : this.#call(use);
      default:
        return;
    }
  }

  #call(call: ExprOf<"call">): void {
    const callee = directCallee(call);
    const target = callee && this.#facts.links.resolve(callee);
    const signature = target?.type ?? functionOf(call.callee.type)!;
    if (target?.library && target.spelling === "renew") this.#pun(call.type, structCauses.converted, call.place);
    const pointers = this.#resized.has(call) ? call.args[0] : pointersIn(call, this.#facts.links);
    const { idiom, copies } = entryCalled(call, this.#facts.links) ?? {};
    const size = copies || idiom === "fill bytes" || idiom === "zero bytes" ? call.args.at(-1) : undefined;
    const bytes = size && integerOf(size);
    for (const array of bytes === undefined ? [] : call.args.map(arrayIn))
      if (array.type.kind === "array" && Number(bytes) <= (sizeOf(array.type) ?? 0)) this.#bounded.add(array);
    const isKnown = signature.prototyped || target?.definition !== undefined;
    const thread = threadStartIn(call, this.#facts);
    if (thread) {
      this.threads.set(call, thread);
      this.#take(call, [thread.mention, thread.struct]);
      this.#harmless.add(thread.mention);
    }
    call.args.forEach((arg, at) => {
      if (thread && (at === thread.at || at === thread.at + 1)) return;
      const asBytes = byteUseIn(call, at, !this.#unkept.has(call), this.#facts, this.#borrowing);
      if (asBytes) {
        this.byteUses.set(arg, asBytes);
        if (asBytes.size) this.#noteArray(asBytes.type);
        return this.#take(call, [asBytes.pointer]);
      }
      const parameter = isKnown ? signature.parameters[at] : undefined;
      if (!parameter) this.#flow(arg.type, VOID_POINTER, arg.place);
      else if (arg !== pointers) this.#give(arg, parameter);
    });
    this.#flow(signature.result, call.type, call.place);
  }
}
