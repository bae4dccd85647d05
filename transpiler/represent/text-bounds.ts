import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { callsSetjmp } from "../analyse/jumps.ts";
import { entryCalled } from "../analyse/library-calls.ts";
import { integerOf, isNullConstant } from "../ir/constants.ts";
import { arrayIn, isAutomatic, rootOf } from "../ir/places.ts";
import type { Expr, Stmt, Variable } from "../ir/tree.ts";
import { isAggregate, sizeOf } from "../ir/type-facts.ts";
import {
  effectOf,
  functionsOf,
  operandsOf,
  someStatement,
  substatementsOf,
  visitExpression,
  type Visitor,
  visitStatement,
} from "../ir/walk.ts";
import type { Lifting } from "./lifting.ts";
import { type Bound, longestFormatted, longestText, longestWritten } from "./text-lengths.ts";
import { capacityOf, type TextSlot } from "./text-slots.ts";
import type { TextUses } from "./text-uses.ts";
import type { TextWrite } from "./text-writes.ts";

/** What `printf` makes of NULL. */
const LONGEST_NULL = "(null)".length;

/** The most bytes that some string variables have at one point. */
type Known = Map<Variable, number>;

const isVariable = (slot: TextSlot | undefined): slot is Variable => slot !== undefined && "storage" in slot;

/** The variable that holds the text which a pointer leads into, where the pointer is made from that variable. */
function variableAround(pointer: Expr): Variable | undefined {
  if (pointer.kind === "arithmetic") return variableAround(arrayIn(pointer.left));
  const place = pointer.kind === "address" ? pointer.operand : pointer.type.kind === "array" ? pointer : undefined;
  return place && rootOf(place)?.variable;
}

/** The most bytes that a write with a limit takes, if the limit never matters. */
function uncutLength(write: TextWrite, bound: Bound): number | undefined {
  const within = (length: number, limit: Expr | undefined, forNul: number): number | undefined =>
    limit && length + forNul <= Number(integerOf(limit) ?? -1) ? length : undefined;
  if (write.kind === "format") return within(longestWritten({ ...write, size: undefined }, bound), write.size, 1);
  const isCounted = write.kind === "copy part" || write.kind === "append";
  return isCounted ? within(longestText(write.source, bound), write.count, 0) : undefined;
}

/** Follows how long each text can be, to find the writes that need no check. */
export class TextBounds {
  readonly fitting = new Set<TextWrite>();
  /** The writes whose own limit cuts nothing. */
  readonly uncut = new Set<TextWrite>();
  readonly #facts: Facts;
  readonly #lifting: Lifting;
  readonly #texts: TextUses;
  readonly #room: Bound;
  readonly #writes = new Map<TextSlot | undefined, TextWrite[]>();
  readonly #longest = new Map<Holder, number>();

  /** `room` is what a string's array alone says of its length. */
  constructor(facts: Facts, lifting: Lifting, texts: TextUses, room: Bound) {
    this.#facts = facts;
    this.#lifting = lifting;
    this.#texts = texts;
    this.#room = room;
    for (const write of texts.writes.values()) {
      const slot = lifting.stringAt(write.target);
      if (!this.#writes.has(slot)) this.#writes.set(slot, []);
      this.#writes.get(slot)?.push(write);
    }
    for (const { definition } of facts.units.flatMap(functionsOf)) this.#follow(definition.body, new Map());
  }

  /** The most bytes that some text has at any time. */
  readonly longest: Bound = (text) => {
    const { links, flows, storage } = this.#facts;
    const write = this.#lifting.writeAt(text);
    if (write?.kind === "trim") return this.longest(write.target);
    const slot = this.#lifting.stringAt(text);
    if (slot)
      return isVariable(slot) ? this.#once(slot, this.#room(text), () => this.#written(slot)) : this.#room(text);
    if (isNullConstant(text)) return LONGEST_NULL;
    // Text ends with its variable, if not before.
    const around = variableAround(text);
    if (around) return isAggregate(around.type) ? sizeOf(links.resolve(around).type) : undefined;
    const holder = text.type.kind === "pointer" ? flows.holderOf(text) : undefined;
    const sources = holder && flows.sources.get(holder);
    if (!sources || flows.open.has(holder) || flows.updates.has(holder)) return undefined;
    if (holder.kind === "variable" && (storage.isBoxed(holder) || storage.filled.has(holder))) return undefined;
    const lengths = (): number[] => sources.map((source) => longestText(source, this.longest));
    return this.#once(holder, Infinity, () => lengths().reduce((a, b) => Math.max(a, b), LONGEST_NULL));
  };

  /** What depends on itself gets `limit`. */
  #once(holder: Holder, limit = Infinity, find: () => number): number {
    if (!this.#longest.has(holder)) this.#longest.set(holder, limit).set(holder, Math.min(limit, find()));
    return this.#longest.get(holder) ?? limit;
  }

  #written(variable: Variable): number {
    if (variable.storage === "parameter" || this.#texts.filled.has(variable) || this.#facts.flows.open.has(variable))
      return Infinity;
    const lengths = (this.#writes.get(variable) ?? []).map((write) =>
      write.kind === "cut" ? 0 : longestWritten(write, this.longest),
    );
    return lengths.reduce((a, b) => Math.max(a, b), this.#initial(variable));
  }

  #initial({ init }: Variable): number {
    return init?.kind === "value" ? longestText(init.value, this.longest) : 0;
  }

  /** Drops what the visited code may change. */
  #forgetting(known: Known): Visitor {
    const forget = (text: Expr): void => {
      const slot = this.#lifting.stringAt(arrayIn(text));
      if (isVariable(slot)) known.delete(slot);
    };
    const forgetShared = (): void => {
      for (const variable of known.keys()) if (!isAutomatic(variable)) known.delete(variable);
    };
    return {
      statement(use) {
        if (callsSetjmp(use)) known.clear();
        if (use.kind !== "sql") return;
        use.statement.addressed.forEach(forget);
        forgetShared();
      },
      expression: (use) => {
        const write = this.#lifting.writeAt(use);
        if (write) forget(write.target);
        if (use.kind !== "call") return;
        use.args.filter((arg) => this.#lifting.isLent(arg)).forEach(forget);
        const entry = entryCalled(use, this.#facts.links);
        if (!entry || entry.waits || entry.callback) forgetShared();
      },
    };
  }

  #write(site: Expr, write: TextWrite, known: Known): void {
    const slot = this.#lifting.stringAt(write.target);
    if (!slot || write.kind === "done") return;
    const forgetting = this.#forgetting(known);
    for (const operand of operandsOf(site)) visitExpression(operand, forgetting);
    const now: Bound = (text) => {
      const source = this.#lifting.stringAt(text);
      return (isVariable(source) ? known.get(source) : undefined) ?? this.longest(text);
    };
    const before = longestText(write.target, now);
    const count = write.kind === "append" && write.count ? Number(integerOf(write.count) ?? Infinity) : Infinity;
    const whole = uncutLength(write, now);
    if (whole !== undefined) this.uncut.add(write);
    const length =
      write.kind === "append"
        ? before + Math.min(count, longestText(write.source, now))
        : write.kind === "append format"
          ? before + longestFormatted(write.args, now)
          : (whole ?? longestWritten(write, now));
    if (length < capacityOf(slot)) this.fitting.add(write);
    // A line or a time that fails leaves the old text.
    const mayKeep = write.kind === "line" || write.kind === "time";
    const after = write.kind === "cut" || write.kind === "trim" ? before : mayKeep ? Math.max(before, length) : length;
    if (isVariable(slot)) known.set(slot, Math.min(after, this.#room(write.target) ?? Infinity));
  }

  /** Brings `known` from the start of a statement to its end. */
  #follow(statement: Stmt, known: Known): void {
    const site = effectOf(statement);
    const write = site && this.#lifting.writeAt(site);
    if (write) return this.#write(site, write, known);
    if (statement.kind === "label" || statement.kind === "case" || callsSetjmp(statement)) known.clear();
    if (statement.kind === "block") return statement.body.forEach((inner) => this.#follow(inner, known));
    if (statement.kind === "if") {
      visitExpression(statement.test, this.#forgetting(known));
      const otherwise = new Map(known);
      this.#follow(statement.whenTrue, known);
      if (statement.whenFalse) this.#follow(statement.whenFalse, otherwise);
      for (const [variable, length] of known) {
        const other = otherwise.get(variable);
        if (other === undefined) known.delete(variable);
        else known.set(variable, Math.max(length, other));
      }
      return;
    }
    if (known.size > 0) visitStatement(statement, this.#forgetting(known));
    if (someStatement(statement, ({ kind }) => kind === "label" || kind === "case")) known.clear();
    for (const inner of substatementsOf(statement)) this.#follow(inner, new Map(known));
    const declared = statement.kind === "declare" ? statement.variable : undefined;
    if (declared?.storage === "local" && this.#lifting.strings.has(declared))
      known.set(declared, this.#initial(declared));
  }
}
