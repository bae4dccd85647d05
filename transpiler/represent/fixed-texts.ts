import { uncast } from "../analyse/allocators.ts";
import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { idiomCalled } from "../analyse/library-calls.ts";
import { memberValuesIn } from "../analyse/member-flows.ts";
import { readOnlyOperands, textStartedBy, typeHeldBy } from "../analyse/read-only-text.ts";
import { isNullConstant, literalText } from "../ir/constants.ts";
import { discardedIn, type Site, testedIn } from "../ir/operand-uses.ts";
import { arrayIn } from "../ir/places.ts";
import type { CFunction, Expr, Stmt, Variable } from "../ir/tree.ts";
import { isCharacter } from "../ir/type-facts.ts";
import type { CType, Field } from "../ir/types.ts";
import { hasEffects, initializerValues, visitExpression, type Visitor, visitStatement } from "../ir/walk.ts";
import type { Lifting } from "./lifting.ts";
import { TextCopies } from "./text-copies.ts";

/** A `char *` variable, result or member, or a table of such pointers. */
export type TextPointer = Holder | Field;

const isCharPointer = (type: CType): boolean => type.kind === "pointer" && isCharacter(type.target);

const isLiteral = (value: Expr): boolean => literalText(value)?.includes("\0") === false;

/** The values of which one is passed on. */
function choicesOf(value: Expr): Expr[] {
  if (value.kind === "conditional") return [value.whenTrue, value.whenFalse].flatMap(choicesOf);
  return value.kind === "cast" && isCharPointer(value.type) ? choicesOf(value.operand) : [value];
}

/**
 * Finds the `char *`s that lead to text which nothing changes: a literal, or a copy on the heap that is only read and
 * freed. Nothing can tell such a pointer from its text, so it is a string, or NULL.
 */
export class FixedTexts {
  readonly #found = new Set<TextPointer>();
  readonly #sources = new Map<TextPointer, Expr[]>();
  /** For each, the others that cannot be strings unless it is one. */
  readonly #dependents = new Map<TextPointer, TextPointer[]>();
  readonly #copies: TextCopies;
  /** The holder of each copy that is made and filled. */
  readonly #owners = new Map<Expr, TextPointer>();
  readonly #users = new Map<Expr, Site>();
  readonly #facts: Facts;
  readonly #lifting: Lifting;

  /** `strings` are the holders that are known to be strings, and never NULL. */
  constructor(facts: Facts, lifting: Lifting, strings: ReadonlySet<Holder>) {
    this.#facts = facts;
    this.#lifting = lifting;
    this.#copies = new TextCopies(facts.units, facts.links);
    this.#introduce(strings);
    const refused = new Set<TextPointer>();
    const fills = new Set(this.#copies.fills.values());
    for (const { items } of facts.units) {
      for (const item of items) {
        const visitor = this.#visitor(item.kind === "function" ? item.function : undefined, fills, refused);
        if (item.kind === "function") visitStatement(item.function.definition!.body, visitor);
        else if (item.kind === "statement") visitStatement(item.statement, visitor);
        else if (item.kind === "variable") {
          this.#initialise(item.variable);
          for (const value of initializerValues(item.variable.init)) visitExpression(value, visitor);
        }
        this.#users.clear();
      }
    }
    for (const [pointer, sources] of this.#sources) {
      const given = sources.flatMap(choicesOf).filter((value) => !isNullConstant(value));
      if (given.length === 0 || !given.every((value) => this.#takes(pointer, value, strings))) refused.add(pointer);
    }
    for (const pointer of refused) for (const other of this.#dependents.get(pointer) ?? []) refused.add(other);
    for (const pointer of this.#sources.keys()) if (!refused.has(pointer)) this.#found.add(pointer);
  }

  has(pointer: TextPointer): boolean {
    return this.#found.has(pointer);
  }

  /** The variables and results among them. */
  holders(): Holder[] {
    return [...this.#found].filter((pointer) => "storage" in pointer).filter((holder) => !this.isTable(holder));
  }

  isTable(pointer: TextPointer): boolean {
    return this.#found.has(pointer) && pointer.type.kind === "array";
  }

  /** Whether an expression's value is one of these. */
  holds(value: Expr): boolean {
    const pointer = this.#pointerAt(value);
    return pointer !== undefined && this.#found.has(pointer);
  }

  /** The text that a `strdup` or a `malloc` stands for. */
  copiedBy(call: Expr): Expr | undefined {
    const owner = this.#owners.get(call);
    return owner && this.#found.has(owner) ? this.#copies.texts.get(call) : undefined;
  }

  /** A `free` of such a pointer, or the `strcpy` that fills its new copy. */
  isNeedless(call: Expr): boolean {
    const { idiom, args: [pointer] = [] } = idiomCalled(call, this.#facts.links) ?? {};
    return (idiom === "free" || idiom === "copy text") && pointer !== undefined && this.holds(uncast(pointer));
  }

  #introduce(strings: ReadonlySet<Holder>): void {
    const { flows, storage, units, keys, links } = this.#facts;
    for (const [holder, sources] of flows.sources) {
      if (flows.open.has(holder) || strings.has(holder)) continue;
      if (holder.kind === "variable" && (storage.boxed.has(holder) || storage.filled.has(holder))) continue;
      if (holder.kind === "variable" && (holder.returned || links.missing.has(holder))) continue;
      if (isCharPointer(typeHeldBy(holder))) this.#sources.set(holder, [...sources]);
      else if (holder.kind === "variable" && isFullTable(holder) && !storage.isOwnerless(holder))
        this.#sources.set(holder, initializerValues(holder.init));
    }
    for (const item of units.flatMap(({ items }) => items)) {
      const record = item.kind === "record" ? keys.canonical(item.record) : undefined;
      if (!record || !this.#lifting.isPlain(record) || this.#lifting.structs?.isRow(record)) continue;
      if (record.class?.native || record.class?.contents) continue;
      for (const field of record.fields ?? []) if (isCharPointer(field.type)) this.#sources.set(field, []);
    }
  }

  #pointerAt(value: Expr): TextPointer | undefined {
    const { flows, keys } = this.#facts;
    if (!isCharPointer(value.type)) return undefined;
    if (value.kind === "assign") return this.#pointerAt(value.target);
    if (value.kind === "index") return value.base.type.kind === "array" ? flows.holderOf(value.base) : undefined;
    if (value.kind !== "member") return flows.holderOf(value);
    return value.object.type.kind === "record" ? keys.declaredField(value.object.type.record, value.field) : undefined;
  }

  #depend(dependent: TextPointer, on: TextPointer): boolean {
    if (!this.#dependents.has(on)) this.#dependents.set(on, []);
    this.#dependents.get(on)!.push(dependent);
    return this.#sources.has(on);
  }

  #takes(pointer: TextPointer, value: Expr, strings: ReadonlySet<Holder>): boolean {
    if (isLiteral(value) || this.#lifting.isText(arrayIn(value))) return true;
    if (this.#copies.texts.has(value)) return Boolean(this.#owners.set(value, pointer));
    const source = this.#pointerAt(value);
    if (source && "storage" in source && strings.has(source)) return true;
    return source !== undefined && this.#depend(pointer, source);
  }

  #initialise({ init, type }: Pick<Variable, "init" | "type">): void {
    for (const [field, value] of memberValuesIn(init, type, this.#facts.keys)) this.#sources.get(field)?.push(value);
  }

  #visitor(fn: CFunction | undefined, fills: ReadonlySet<Expr>, refused: Set<TextPointer>): Visitor {
    let current: Stmt | undefined;
    return {
      statement: (use) => {
        current = use;
        if (use.kind === "declare") this.#initialise(use.variable);
      },
      expression: (use, parent) => {
        const user = parent ?? current;
        if (user) this.#users.set(use, user);
        if (use.kind === "compound literal") this.#initialise(use);
        if (use.kind === "assign" && use.target.kind === "member") {
          const member = this.#pointerAt(use.target);
          if (member) this.#sources.get(member)?.push(use.value);
        }
        // A table as a whole, or a call that is declared to give something else.
        const holder = isCharPointer(use.type) ? undefined : this.#facts.flows.holderOf(use);
        if (holder && !(use.type.kind === "array" && user?.kind === "index")) refused.add(holder);
        const pointer = this.#pointerAt(use);
        if (!pointer || !this.#sources.has(pointer)) return;
        const isFill = user?.kind === "call" && fills.has(user) && user.args[0] === use;
        if (!isFill && !this.#isHarmless(pointer, use, fn)) refused.add(pointer);
      },
    };
  }

  /** Whether what is done with this value needs only its text. */
  #isHarmless(pointer: TextPointer, value: Expr, fn: CFunction | undefined): boolean {
    const { links, flows, readOnly } = this.#facts;
    const user = this.#users.get(value);
    const goesTo = (other: TextPointer | undefined): boolean =>
      other !== undefined && (("storage" in other && readOnly.has(other)) || this.#depend(pointer, other));
    if (!user) return false;
    // Just past a table lies a NULL, which only bytes give.
    if (testedIn(user).includes(value)) return pointer.type.kind !== "array" || this.#hasNull(pointer);
    if (discardedIn(user).includes(value)) return true;
    switch (user.kind) {
      case "cast":
        return (isCharPointer(user.type) || this.#isFreed(user)) && this.#isHarmless(pointer, user, fn);
      case "conditional":
        return this.#isHarmless(pointer, user, fn);
      case "assign":
        if (user.operator) return false;
        return user.target === value ? value.kind !== "index" : goesTo(this.#pointerAt(user.target));
      case "declare":
        return user.variable.init?.kind === "value" && goesTo(user.variable);
      case "return":
        return goesTo(fn);
      case "sql":
        return user.statement.waits && !user.statement.addressed.includes(value);
      case "deref":
      case "index":
        return textStartedBy(user) === value && this.#isOnlyRead(user);
      case "call":
        if (this.#isFreed(value)) return true;
        return (
          readOnlyOperands(user, links).includes(value) || goesTo(flows.parameterFor(user, user.args.indexOf(value)))
        );
      default:
        return false;
    }
  }

  #hasNull(table: TextPointer): boolean {
    return this.#sources.get(table)?.some(isNullConstant) === true;
  }

  #isOnlyRead(element: Expr): boolean {
    const user = this.#users.get(element);
    if (user?.kind === "sql" || user?.kind === "address" || user?.kind === "step") return false;
    return user?.kind !== "assign" || user.target !== element;
  }

  /** By a statement of its own, with nothing in the argument that must still run. */
  #isFreed(value: Expr): boolean {
    const call = this.#users.get(value);
    if (call?.kind !== "call" || idiomCalled(call, this.#facts.links)?.idiom !== "free") return false;
    const pointer = uncast(value);
    return (
      this.#users.get(call)?.kind === "expression" && this.#pointerAt(pointer) !== undefined && !hasEffects(pointer)
    );
  }
}

/** An array of `char *` that starts with a literal or NULL in each element. */
function isFullTable({ type, init }: Variable): boolean {
  if (type.kind !== "array" || !isCharPointer(type.element)) return false;
  const values = initializerValues(init);
  return values.length === type.length && values.every((value) => isLiteral(value) || isNullConstant(value));
}
