import type { Facts } from "../analyse/analysis.ts";
import { entryCalled, orderingCalled } from "../analyse/library-calls.ts";
import { loansIn } from "../analyse/loans.ts";
import { origins, textStartedBy } from "../analyse/read-only-text.ts";
import { elementIn, type Slice, sliceIn } from "../analyse/text-slices.ts";
import { Trims } from "../analyse/trims.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import { discardedIn, type Site, testedIn } from "../ir/operand-uses.ts";
import { arrayIn } from "../ir/places.ts";
import type { CFunction, Expr, ExprOf, Stmt, StmtOf, Unit, Variable } from "../ir/tree.ts";
import { isArithmetic, isCharArray, isVarchar, sizeOf } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import type { CType, Field } from "../ir/types.ts";
import {
  directCallee,
  expressionsOf,
  hasEffects,
  initializerValues,
  operandsOf,
  someExpression,
  substatementsOf,
  visitExpression,
  visitStatement,
} from "../ir/walk.ts";
import { type Cause, textCauses } from "./causes.ts";
import { type Obstacle, Obstacles } from "./obstacles.ts";
import { ReturnedBuffers } from "./returned-buffers.ts";
import { recordBehind, structsIn } from "./struct-idioms.ts";
import { type ArgumentUse, type ResultUse, TextArguments } from "./text-arguments.ts";
import { movesDuring, TextRaces } from "./text-races.ts";
import { LENGTH, type Step, TEXT, TextStates, ZERO_TAIL } from "./text-states.ts";
import {
  areTextInitializers,
  capacityOf,
  elementsAt,
  elementsOf,
  isTextInitializer,
  slotOf,
  type TextSlot,
  varcharOf,
} from "./text-slots.ts";
import { stepOfBorrowing, stepOfLoan, stepOfWrite, TESTED_LINE } from "./text-steps.ts";
import { arrayClearedBy, arrayWritten, findTextWrites, lineRead, type TextWrite } from "./text-writes.ts";
import { findVarcharWrites, isLengthOf } from "./varchar-uses.ts";

/** A call that writes to a copy of a member. */
export interface MemberFill {
  readonly call: ExprOf<"call">;
  readonly member: ExprOf<"member">;
  readonly staysInside: boolean;
}

/** Finds, for every `char` array, the code that writes it as text and the first use that is anything else. */
export class TextUses {
  readonly writes = new Map<Expr, TextWrite>();
  /** The arguments that a call fills. */
  readonly lent = new Set<Expr>();
  /** The mentions for which a call that only reads is given bytes. */
  readonly copied = new Set<Expr>();
  /** The arguments that lead into a text, each with that text. */
  readonly slices = new Map<Expr, Expr>();
  readonly memberFills: MemberFill[] = [];
  readonly written = new Set<TextSlot>();
  /** Another module than its own writes it. */
  readonly writtenElsewhere = new Set<TextSlot>();
  /** Text may take up the whole array, and leave no NUL. */
  readonly mayBeFull = new Set<TextSlot>();
  readonly obstacles = new Obstacles<TextSlot>();
  /** The `char` array variables that the program defines. */
  readonly variables = new Set<Variable>();
  /** SQL or a call fills them. */
  readonly filled = new Set<TextSlot>();
  /** The elements of the variables that are arrays of `char` arrays. */
  readonly arrays = new Set<Field>();
  /** The calls that clear such a variable or member as a whole, and the array of each. */
  readonly arrayClears = new Map<Expr, Expr>();
  readonly #facts: Facts;
  readonly #arguments: TextArguments;
  readonly #trims: Trims;
  readonly #states: TextStates;
  readonly #races: TextRaces;
  readonly #buffers: ReturnedBuffers;
  /** For each array, how many more writes than copies it has, and the last copy. */
  readonly #balances = new Map<TextSlot, { writes: number; copy?: Obstacle }>();
  // These five are about the item that is being visited.
  #unit!: Unit;
  #fn: CFunction | undefined;
  /** The uses that are text, with the facts that each needs. */
  readonly #asText = new Map<Expr, number>();
  readonly #tailCauses = new Map<Expr, Cause>();
  readonly #users = new Map<Expr, Site>();

  constructor(facts: Facts) {
    this.#facts = facts;
    this.#arguments = new TextArguments(facts);
    this.#trims = new Trims(facts.links);
    this.#buffers = new ReturnedBuffers(facts);
    this.#states = new TextStates(facts);
    this.#races = new TextRaces(facts);
    for (this.#unit of facts.units) {
      for (const item of this.#unit.items) {
        this.#fn = item.kind === "function" ? item.function : undefined;
        let current: Stmt | undefined;
        const visitor = {
          statement: (use: Stmt) => this.#statement((current = use)),
          expression: (use: Expr, parent?: Expr) => this.#expression(use, parent ?? current),
        };
        if (this.#fn) visitStatement(this.#fn.definition!.body, visitor);
        else if (item.kind === "statement") visitStatement(item.statement, visitor);
        else if (item.kind === "variable") {
          this.#define(item.variable);
          for (const value of initializerValues(item.variable.init)) visitExpression(value, visitor);
        }
        this.#asText.clear();
        this.#tailCauses.clear();
        this.#users.clear();
      }
    }
    for (const [slot, { writes, copy }] of this.#balances)
      if (copy && writes < 0) this.obstacles.add(slot, copy.cause, copy.place);
    this.#races.check(this.obstacles, (slot) => this.#states.usersOf(slot));
    this.#buffers.check(this.obstacles, (slot) => this.#states.usersOf(slot));
    this.#states.check(this.obstacles, this.mayBeFull);
  }

  slotOf(expression: Expr): TextSlot | undefined {
    return slotOf(expression, this.#facts.links, this.#facts.keys);
  }

  elementsAt(array: Expr): Field | undefined {
    return elementsAt(array, this.#facts.links, this.#facts.keys);
  }

  #defineArray(declared: Variable): void {
    const variable = this.#facts.links.resolve(declared);
    const elements = elementsOf(variable);
    if (!elements) return;
    this.arrays.add(elements);
    if (variable !== declared && (declared.init || !this.#facts.keys.same(declared.type, variable.type)))
      this.obstacles.add(elements, textCauses.manyDefinitions, declared.place);
    if (!areTextInitializers(declared.init, elements))
      this.obstacles.add(elements, textCauses.initialBytes, declared.place);
  }

  /** An array of texts is only subscripted, cleared, or given to SQL. */
  #wholeArray(array: Expr, user: Site | undefined): void {
    const elements = this.elementsAt(array);
    if (!elements) return;
    if (array.kind === "variable" && this.#facts.storage.isDeclaredOtherwise(array.variable))
      this.obstacles.add(elements, textCauses.otherType, array.place);
    if (!(user?.kind === "index" && user.base === array) && !this.#asText.has(array))
      this.obstacles.add(elements, textCauses.pointerTaken, array.place);
  }

  #useArray(array: Expr, elements: Field, site: Site, writes: boolean): void {
    this.#asText.set(array, 0);
    if (writes) this.#noteWrite(elements, site, { needs: 0 });
    else this.#step(elements, site, { needs: 0 });
  }

  #define(declared: Variable): void {
    this.#defineArray(declared);
    if (!isCharArray(declared.type) && !isVarchar(declared.type)) return;
    const { init, place } = declared;
    const variable = this.#facts.links.resolve(declared);
    this.variables.add(variable);
    if (variable !== declared && (init || capacityOf(declared) !== capacityOf(variable)))
      this.obstacles.add(variable, textCauses.manyDefinitions, place);
    if (capacityOf(declared) === 0) this.obstacles.add(variable, textCauses.variableLength, place);
    if (!isTextInitializer(declared, declared)) this.obstacles.add(variable, textCauses.initialBytes, place);
  }

  #step(slot: TextSlot, site: Site, step: Step): void {
    if (this.#fn) this.#states.add(slot, this.#fn, site, step);
  }

  #balanceOf(slot: TextSlot): { writes: number; copy?: Obstacle } {
    return this.#balances.get(slot) ?? this.#balances.set(slot, { writes: 0 }).get(slot)!;
  }

  #noteWrite(slot: TextSlot, site: Site, step: Step, mayFill = false): void {
    this.#step(slot, site, step);
    this.written.add(slot);
    this.#balanceOf(slot).writes++;
    if (this.#fn) this.#races.addWriter(slot, this.#fn);
    // A caller's array may be full.
    if ("storage" in slot && (mayFill || slot.storage === "parameter")) this.mayBeFull.add(slot);
    else if (mayFill) this.obstacles.add(slot, textCauses.runsOn, site.place);
    if ("storage" in slot && slot.storage === "external" && this.#facts.links.homes.get(slot) !== this.#unit)
      this.writtenElsewhere.add(slot);
  }

  /** Whole structs of this type are written, and so is all the text in them. */
  #overwrite(type: CType | undefined): void {
    if (type?.kind !== "record" || !this.#fn) return;
    for (const field of this.#facts.keys.canonical(type.record).fields ?? []) {
      if (isCharArray(field.type) || elementsOf(field)) this.#races.addWriter(elementsOf(field) ?? field, this.#fn);
      else this.#overwrite(innermost(field.type));
    }
  }

  #statement(use: Stmt): void {
    if (use.kind === "declare") this.#define(use.variable);
    if (use.kind === "sql") this.#sql(use);
    if (use.kind === "each") this.#refuse(use.array, textCauses.singleBytes, use);
    if (use.kind === "return" && use.value && this.#fn)
      for (const array of this.#buffers.in(use.value, this.#fn)) this.#asText.set(array, TEXT);
    const inner = use.kind === "for" ? [use.body] : substatementsOf(use);
    for (const list of use.kind === "block" ? [use.body] : inner.map((only) => [only])) {
      findTextWrites(list, this.#facts.links, this.writes);
      findVarcharWrites(list, this.#facts.links, this.writes);
    }
  }

  #sql(use: StmtOf<"sql">): void {
    const { read, addressed } = use.statement;
    const loans = loansIn(use.statement);
    for (const input of read) this.#asText.set(input, isVarchar(input.type) ? LENGTH : TEXT);
    for (const host of addressed) {
      const [slot, loan] = [this.slotOf(host), loans.get(host)];
      const elements = this.elementsAt(host);
      if (elements && loan?.text === "terminated" && use.statement.status.dialect === "proc")
        this.#useArray(host, elements, use, loan.fills);
      else if (elements) this.obstacles.add(elements, loan ? textCauses.runsOnInArray : textCauses.sqlBytes, use.place);
      const isRow = innermost(host.type).kind === "record" && !slot;
      if (isRow && loan?.fills !== false) this.#overwrite(innermost(host.type));
      const isText = loan && loan.text !== "bytes" && !varcharOf(host) && (loan.fills || !isVarchar(host.type));
      if (!slot || !isText || (host.kind === "index" && loan.fills)) {
        this.#refuse(varcharOf(host) && host.kind === "member" ? host.object : host, textCauses.sqlBytes, use);
        continue;
      }
      this.#asText.set(host, loan.fills ? 0 : TEXT);
      const mayFill = loan.text === "may be full" || (isVarchar(host.type) && !hasPadding(slot, capacityOf(slot)));
      if (loan.fills) this.filled.add(slot);
      if (loan.fills) this.#noteWrite(slot, use, stepOfLoan(loan, slot, use.statement.status), mayFill);
    }
  }

  #write(site: Expr, write: TextWrite, step = stepOfWrite(write)): void {
    const slot = this.slotOf(write.target);
    if (!slot) return;
    this.#asText.set(write.target, 0);
    if (site.kind === "assign") this.#asText.set(site.target, 0);
    if (write.kind === "done") {
      // It is left out, and so reads nothing.
      visitExpression(site, {
        expression: (part) =>
          void (part.kind === "member" && this.slotOf(part.object) === slot && this.#asText.set(part, 0)),
      });
      return this.#step(slot, site, step);
    }
    this.#noteWrite(slot, site, step, "storage" in slot && mayLeaveFull(write));
    const keepsStart = write.kind === "format" && literalText(write.args[0]!)?.startsWith("%s");
    const others = "args" in write ? write.args.slice(keepsStart ? 2 : 0) : [];
    const textOf = (arg: Expr): Expr => sliceIn(arrayIn(arg), this.#facts.links)?.text ?? arrayIn(arg);
    if (others.some((arg) => this.slotOf(textOf(arg)) === slot))
      this.obstacles.add(slot, textCauses.formatsItself, site.place);
    if (movesDuring(site, write.target, this.#facts)) this.obstacles.add(slot, textCauses.movedInCall, site.place);
    // `text += f()` and `left(text, f())` read the text before the call.
    if (write.kind === "append") this.#races.addRead(slot, write.source);
    else if (write.kind === "cut") this.#races.addRead(slot, write.at);
  }

  #refuse(use: Expr, cause: Cause, { place }: Site): void {
    const slot = this.slotOf(use);
    if (slot) this.obstacles.add(slot, cause, place);
  }

  #expression(use: Expr, user: Site | undefined): void {
    if (user) this.#users.set(use, user);
    const write = this.writes.get(use);
    if (write) this.#write(use, write);
    if (use.kind === "call") this.#call(use, user);
    else if (use.kind === "statements")
      visitStatement(use.body, { expression: (part) => this.#refuse(part, textCauses.inStatements, use) });
    else if (use.kind === "macro call")
      visitExpression(use.body, { expression: (part, outer) => this.#expression(part, outer ?? use) });
    else if (use.kind === "assign" && use.type.kind === "record") this.#overwrite(use.type);
    else if (use.kind === "variable" && this.#isDeclaredOtherwise(use.variable))
      this.obstacles.add(this.#facts.links.resolve(use.variable), textCauses.otherType, use.place);
    const isRead = !user || !needsPlace(user, use);
    const started = isRead ? textStartedBy(use) : undefined;
    if (started) this.#asText.set(started, TEXT);
    const element = isRead ? elementIn(use, this.#facts.links) : undefined;
    if (element && !this.#asText.has(element.text) && !hasCalls(element))
      this.#peek(element, TEXT, textCauses.singleBytes);
    if (use.kind === "member" && varcharOf(use)) this.#varcharPart(use, isRead);
    this.#wholeArray(use, user);
    const slot = this.slotOf(use);
    if (!slot) return;
    const needs = this.#asText.get(use);
    const cause = user?.kind === "index" ? textCauses.singleBytes : textCauses.pointerTaken;
    if (needs === undefined) this.obstacles.add(slot, cause, use.place);
    else if (needs !== 0) this.#step(slot, use, { needs, cause: this.#tailCauses.get(use) });
  }

  #isDeclaredOtherwise(declared: Variable): boolean {
    const { links, storage } = this.#facts;
    if (storage.isDeclaredOtherwise(declared)) return true;
    return isCharArray(declared.type) && ![0, capacityOf(links.resolve(declared))].includes(capacityOf(declared));
  }

  #varcharPart(part: ExprOf<"member">, isRead: boolean): void {
    this.#asText.set(part.object, 0);
    if (!isLengthOf(part) || this.#asText.get(part) === 0) return;
    if (isRead) this.#step(this.slotOf(part.object)!, part, { needs: LENGTH });
    else this.#refuse(part.object, textCauses.ownLength, part);
  }

  #call(call: ExprOf<"call">, user: Site | undefined): void {
    const { links } = this.#facts;
    const { idiom, copies, args: roles } = entryCalled(call, links) ?? {};
    const writesMemory = copies !== undefined || idiom === "fill bytes" || idiom === "zero bytes";
    const [first] = writesMemory || orderingCalled(call, links) === "sort" ? call.args : [];
    if (first) this.#overwrite(recordBehind(structsIn(first).type));
    for (const [at, arg] of call.args.entries())
      if (roles?.[at]?.startsWith("writes")) this.#overwrite(recordBehind(structsIn(arg).type));
    const result = resultUseOf(call, user, this.#users);
    const cleared = result === "discarded" ? arrayClearedBy(call, links) : undefined;
    const elements = cleared && this.elementsAt(cleared);
    if (elements) {
      this.arrayClears.set(call, cleared);
      this.#useArray(cleared, elements, call, true);
    }
    const trimming = result === "discarded" ? this.#trimming(call) : undefined;
    if (trimming) this.#write(call, this.writes.set(call, trimming).get(call)!);
    call.args.forEach((arg, index) => {
      for (const array of origins(arg).map(arrayIn)) {
        if (array.kind === "call") this.#readTrimmed(call, index, array, result);
        this.#slice(call, index, array, result);
        const slot = this.slotOf(array);
        if (!slot || isVarchar(array.type) || this.#asText.has(array)) continue;
        const use = this.#arguments.useOf(call, index, slot, result);
        if (use.kind === "bytes") this.obstacles.add(slot, use.cause, call.place);
        else if (use.kind === "read") this.#read(call, array, use);
        else if (use.kind === "copy") this.#copy(call, arg, array, use);
        else if (array === arrayIn(arg)) this.#fill(call, arg, use, result);
      }
    });
  }

  #trimming(call: ExprOf<"call">): Extract<TextWrite, { kind: "trim" }> | undefined {
    const target = this.#fn && arrayWritten(call.args[0]);
    const trim = target && this.slotOf(target) && this.#trims.calledBy(call);
    // Only a variable has no neighbours.
    return trim && (target.kind === "variable" || !trim.touchesMore) ? { kind: "trim", target, trim } : undefined;
  }

  /** `reader(trim(text))` */
  #readTrimmed(reader: ExprOf<"call">, index: number, call: ExprOf<"call">, result: ResultUse): void {
    const write = this.#trimming(call);
    const slot = write?.trim.givesText ? this.slotOf(write.target) : undefined;
    const use = slot && this.#arguments.useOf(reader, index, slot, result);
    if (!write || !slot || use?.kind !== "read" || use.needs !== TEXT) return;
    const others = reader.args.filter((_, at) => at !== index);
    const isNamed = others.some((other) => someExpression(other, (part) => this.slotOf(part) === slot));
    if (isNamed || arrayIn(reader.args[index]!) !== call || this.#isNamedBeside(reader, slot)) return;
    this.writes.set(call, write);
    this.#races.addRead(slot, reader);
  }

  /** What lies further in than the text is long must be zeros. */
  #peek({ text, fromEnd }: Slice, needs: number, cause: Cause): void {
    this.#asText.set(text, needs | (fromEnd === undefined ? ZERO_TAIL : 0));
    this.#tailCauses.set(text, cause);
  }

  #slice(call: ExprOf<"call">, index: number, pointer: Expr, result: ResultUse): void {
    const slice = sliceIn(pointer, this.#facts.links);
    const slot = slice && this.slotOf(slice.text);
    if (!slot || this.#asText.has(slice.text) || hasCalls(slice)) return;
    const use = this.#arguments.useOf(call, index, slot, result);
    if (use.kind !== "read") return;
    this.#peek(slice, use.needs, textCauses.pointerTaken);
    this.#races.addRead(slot, call);
    this.slices.set(pointer, slice.text);
  }

  #copy(call: ExprOf<"call">, arg: Expr, array: Expr, use: Extract<ArgumentUse, { kind: "copy" }>): void {
    const slot = this.slotOf(array)!;
    const copy = { cause: textCauses.asBytes(directCallee(call)!.name), place: call.place };
    if (array !== arrayIn(arg) || this.#isSharedWith(call, arg, slot))
      return this.obstacles.add(slot, copy.cause, copy.place);
    const balance = this.#balanceOf(slot);
    balance.writes--;
    balance.copy = copy;
    this.copied.add(array);
    this.#read(call, array, use);
  }

  #read(call: ExprOf<"call">, array: Expr, { needs, cause }: { needs: number; cause?: Cause }): void {
    const slot = this.slotOf(array)!;
    this.#asText.set(array, needs);
    if (cause) this.#tailCauses.set(array, cause);
    this.#races.addRead(slot, call);
  }

  #fill(
    call: ExprOf<"call">,
    arg: Expr,
    { access, byLibrary, staysInside }: Extract<ArgumentUse, { kind: "fill" }>,
    result: ResultUse,
  ): void {
    const array = arrayIn(arg);
    const slot = this.slotOf(array)!;
    if (!this.#fn || hasEffects(array) || this.#isSharedWith(call, arg, slot) || this.#isNamedBeside(call, slot))
      return this.obstacles.add(slot, textCauses.filledAndUsed, call.place);
    if (movesDuring(call, array, this.#facts)) return this.obstacles.add(slot, textCauses.movedInCall, call.place);
    const canBeNull =
      result === "tested" && this.#users.get(call)?.kind !== "cast" && "storage" in slot && isCharArray(slot.type);
    const line = canBeNull ? lineRead(call, this.#facts.links) : undefined;
    if (line) {
      this.writes.set(call, line);
      return this.#write(call, line, TESTED_LINE);
    }
    if (array.kind === "index" && !staysInside)
      return this.obstacles.add(slot, textCauses.overflowsIn(directCallee(call)!.name), call.place);
    this.#asText.set(array, 0);
    this.lent.add(arg);
    const member = array.kind === "index" ? array.base : array;
    if (member.kind === "member" && !("storage" in slot)) this.memberFills.push({ call, member, staysInside });
    if (!access.inPlace) this.filled.add(slot);
    this.#noteWrite(slot, call, stepOfBorrowing(access, directCallee(call)!.name), !access.asText);
    for (const other of call.args) this.#races.addRead(slot, other);
    if (!byLibrary) this.#races.addFill(slot, call, this.#fn);
  }

  /** Whether another argument may point into the same array. A number is computed before the call, and cannot. */
  #isSharedWith(call: ExprOf<"call">, arg: Expr, slot: TextSlot): boolean {
    const pointers = call.args.filter((other) => other !== arg && !isArithmetic(other.type));
    return pointers.some((other) => someExpression(other, (use) => this.slotOf(use) === slot));
  }

  /** Whether the expression around `part` names the slot again, with no sequence point between the two. */
  #isNamedBeside(part: Expr, slot: TextSlot): boolean {
    const user = this.#users.get(part);
    if (!user) return false;
    const names = (other: Expr): boolean => other !== part && someExpression(other, (use) => this.slotOf(use) === slot);
    if (!("type" in user)) return user.kind !== "for" && expressionsOf(user).some(names);
    const isOrdered = user.kind === "logical" || user.kind === "comma" || user.kind === "conditional";
    return (!isOrdered && operandsOf(user).some(names)) || this.#isNamedBeside(user, slot);
  }
}

/** The string would be read before the call, which could change it. */
const hasCalls = ({ offset, fromEnd }: Slice): boolean =>
  fromEnd === undefined && someExpression(offset, ({ kind }) => kind === "call" || kind === "statements");

function resultUseOf(call: Expr, user: Site | undefined, users: ReadonlyMap<Expr, Site>): ResultUse {
  if (
    user?.kind === "cast" &&
    user.type.kind === "pointer" &&
    call.kind === "call" &&
    directCallee(call)?.library !== undefined
  )
    return resultUseOf(user, users.get(user), users);
  if (user && testedIn(user).includes(call)) return "tested";
  return user && discardedIn(user).includes(call) ? "discarded" : "used";
}

/** Whether `user` needs where `part` is, and not only its value. */
function needsPlace(user: Site, part: Expr): boolean {
  if (user.kind === "sql") return user.statement.addressed.includes(part);
  return user.kind === "address" || user.kind === "step" || (user.kind === "assign" && user.target === part);
}

const mayLeaveFull = (write: TextWrite): boolean =>
  write.kind === "copy part" &&
  (write.end === "array" || (write.end === "zeros" && integerOf(write.count) === undefined));

const hasPadding = ({ type }: TextSlot, capacity: number): boolean =>
  type.kind === "record" && sizeOf(type.record.fields![1]!.type)! < capacity;
