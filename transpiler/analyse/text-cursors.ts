import { compareConstants, integerOf } from "../ir/constants.ts";
import { testedBy } from "../ir/operand-uses.ts";
import type { ComparisonOperator, Expr, ExprOf, Stmt, Variable } from "../ir/tree.ts";
import { commonType, isArithmetic, isCharacter, isCharArray, wrapInteger } from "../ir/type-facts.ts";
import { directCallee } from "../ir/walk.ts";
import { entryCalled } from "./library-calls.ts";
import type { Links } from "./link.ts";

/** A function's text without the bytes of some kinds at its ends. Each write makes a new one. */
export interface Trimmed {
  readonly left?: string | undefined;
  readonly right?: string | undefined;
}

/** A place in a text: its NUL, a byte under test, or the first or last byte that is not one of `skipped`. */
export interface Anchor {
  readonly kind: "end" | "probe" | "first" | "last";
  readonly text: Trimmed;
  readonly skipped?: string;
}

/** A number, or with `buffer` a pointer. Without an anchor it counts from the start. */
export interface Cursor {
  readonly buffer?: Variable | undefined;
  readonly anchor?: Anchor | undefined;
  readonly offset: number;
}

/** What is taken to be so while some code is run. */
export interface Scene {
  readonly text: Trimmed;
  /** The least and the most bytes that the text has. */
  readonly length: readonly [number, number];
  /** The one byte that may be read, and its place. */
  readonly probe: Cursor;
  readonly byte: number;
}

export type Outcome = "next" | "break" | "continue" | { readonly returned: Cursor | undefined };

/** The code does something that cursors cannot describe. */
export class NotFollowed extends Error {}

export function assume(holds: unknown): asserts holds {
  if (!holds) throw new NotFollowed();
}

const MOST_NESTED = 3;

export const isAt = (a: Cursor, b: Cursor): boolean =>
  a.offset === b.offset && a.anchor?.kind === b.anchor?.kind && a.anchor?.text === b.anchor?.text;

/** Runs code without loops that moves through text, for any text that a scene allows. */
export class Cursors {
  values = new Map<Variable, Cursor>();
  readonly buffers = new Map<Variable, Trimmed>();
  scene: Scene | undefined;
  /** The buffers whose byte under test has been read, and those in which it has been set to 0. */
  readonly probed = new Set<Variable>();
  readonly cleared = new Set<Variable>();
  /** How often a length has been asked for. */
  measures = 0;
  readonly #links: Links;
  #depth = 0;

  constructor(links: Links) {
    this.#links = links;
  }

  run(statement: Stmt): Outcome {
    switch (statement.kind) {
      case "block":
        for (const inner of statement.body) {
          const outcome = this.run(inner);
          if (outcome !== "next") return outcome;
        }
        return "next";
      case "if": {
        const branch = this.holds(statement.test) ? statement.whenTrue : statement.whenFalse;
        return branch ? this.run(branch) : "next";
      }
      case "declare": {
        const { variable } = statement;
        assume(variable.storage === "local");
        if (variable.init?.kind === "value" && !isCharArray(variable.type))
          this.#set(variable, this.valueOf(variable.init.value));
        else assume(!variable.init || (variable.init.kind === "value" && variable.init.value.kind === "string"));
        return "next";
      }
      case "expression":
        this.valueOf(statement.expression);
        return "next";
      case "return":
        return { returned: statement.value && this.valueOf(statement.value) };
      case "break":
      case "continue":
        return statement.kind;
      default:
        assume(statement.kind === "empty");
        return "next";
    }
  }

  holds(test: Expr): boolean {
    const inner = testedBy(test);
    if (inner) return this.holds(inner.operand) !== inner.negated;
    const { accepts } = entryCalled(test, this.#links) ?? {};
    if (accepts && test.kind === "call" && test.args.length === 1) {
      const { anchor, buffer, offset } = this.valueOf(test.args[0]!);
      assume(!anchor && !buffer);
      return offset > 0 && offset < 256 && accepts.includes(String.fromCharCode(offset));
    }
    const value = this.valueOf(test);
    return value.buffer !== undefined || this.#compare("!=", value, { offset: 0 });
  }

  valueOf(part: Expr): Cursor {
    const constant = integerOf(part);
    if (constant !== undefined) return { offset: Number(constant) };
    switch (part.kind) {
      case "variable": {
        const isOwnArray = isCharArray(part.type) && part.variable.storage === "local";
        const value = isOwnArray ? { buffer: part.variable, offset: 0 } : this.values.get(part.variable);
        assume(value);
        return value;
      }
      case "cast": {
        const value = this.valueOf(part.operand);
        if (part.type.kind === "pointer" && isCharacter(part.type.target) && value.buffer) return value;
        assume(part.type.kind === "integer" && !value.buffer && (!value.anchor || part.type.size >= 4));
        return value.anchor ? value : { offset: Number(wrapInteger(BigInt(value.offset), part.type)) };
      }
      case "unary":
        assume(part.operator === "!");
        return { offset: Number(!this.holds(part.operand)) };
      case "logical": {
        const first = this.holds(part.left);
        return { offset: Number(first === (part.operator === "||") ? first : this.holds(part.right)) };
      }
      case "conditional":
        return this.valueOf(this.holds(part.test) ? part.whenTrue : part.whenFalse);
      case "compare":
        return { offset: Number(testedBy(part) ? this.holds(part) : this.#comparison(part)) };
      case "arithmetic":
        return moved(this.valueOf(part.left), part.operator, this.valueOf(part.right));
      case "step": {
        assume(part.target.kind === "variable");
        const before = this.valueOf(part.target);
        const after = this.#set(part.target.variable, moved(before, part.operator[0]!, { offset: 1 }));
        return part.prefix ? after : before;
      }
      case "assign":
        return this.#assign(part);
      case "address":
        return this.placeOf(part.operand);
      case "deref":
      case "index": {
        assume(part.type.kind === "integer");
        this.probed.add(this.#probeAt(part));
        return { offset: Number(wrapInteger(BigInt(this.scene!.byte), part.type)) };
      }
      case "macro call":
        this.#pass(part.args, part.parameters);
        return this.valueOf(part.body);
      default:
        assume(part.kind === "call");
        return this.#call(part);
    }
  }

  placeOf(element: Expr): Cursor {
    assume(isCharacter(element.type));
    if (element.kind === "deref") return this.valueOf(element.operand);
    assume(element.kind === "index");
    return moved(this.valueOf(element.base), "+", this.valueOf(element.index));
  }

  /** The text that a pointer leads into, which its anchor must be about. */
  textAt({ buffer, anchor }: Cursor): Trimmed {
    const text = buffer && this.buffers.get(buffer);
    assume(text && (!anchor || anchor.text === text));
    return text;
  }

  #probeAt(element: Expr): Variable {
    const place = this.placeOf(element);
    assume(this.scene?.text === this.textAt(place) && isAt(place, this.scene.probe));
    assume(!this.cleared.has(place.buffer!));
    return place.buffer!;
  }

  #set(variable: Variable, value: Cursor): Cursor {
    const { type, storage } = variable;
    const isCursor =
      type.kind === "pointer" ? isCharacter(type.target) : type.kind === "integer" && type.signed && type.size >= 4;
    assume(isCursor && (storage === "local" || storage === "parameter") && Math.abs(value.offset) < 2 ** 16);
    assume(type.kind === "pointer" || !value.buffer);
    this.values.set(variable, value);
    return value;
  }

  #assign({ operator, target, value }: ExprOf<"assign">): Cursor {
    const given = this.valueOf(value);
    if (target.kind === "variable")
      return this.#set(target.variable, operator ? moved(this.valueOf(target), operator, given) : given);
    assume(!operator && integerOf(value) === 0n);
    this.cleared.add(this.#probeAt(target));
    return given;
  }

  #pass(args: readonly Expr[], parameters: readonly Variable[]): void {
    assume(args.length === parameters.length);
    args.map((arg) => this.valueOf(arg)).forEach((value, at) => this.#set(parameters[at]!, value));
  }

  #call(call: ExprOf<"call">): Cursor {
    if (entryCalled(call, this.#links)?.idiom === "length" && call.args.length === 1) {
      const start = this.valueOf(call.args[0]!);
      assume(isAt(start, { offset: 0 }));
      this.measures++;
      return { anchor: { kind: "end", text: this.textAt(start) }, offset: 0 };
    }
    const callee = directCallee(call);
    const definition = callee && this.#links.resolve(callee).definition;
    assume(definition && this.#depth++ < MOST_NESTED);
    this.#pass(call.args, definition.parameters);
    const outcome = this.run(definition.body);
    this.#depth--;
    assume(typeof outcome === "object" && outcome.returned && !outcome.returned.anchor && !outcome.returned.buffer);
    assume(outcome.returned.offset === 0 || outcome.returned.offset === 1);
    return outcome.returned;
  }

  #comparison({ operator, left, right }: ExprOf<"compare">): boolean {
    const [a, b] = [this.valueOf(left), this.valueOf(right)];
    assume(a.buffer === b.buffer);
    const type = isArithmetic(left.type) && isArithmetic(right.type) ? commonType(left.type, right.type) : undefined;
    if (type?.kind === "integer" && !type.signed)
      assume([a, b].every((side) => this.#compare(">=", side, { offset: 0 })));
    return this.#compare(operator, a, b);
  }

  /** It must come out the same for every text of the scene. */
  #compare(operator: ComparisonOperator, a: Cursor, b: Cursor): boolean {
    const [least, most] = this.#between(a.anchor, b.anchor).map((gap) => gap + a.offset - b.offset) as [number, number];
    const outcome = compareConstants(operator, least, 0);
    assume(outcome === compareConstants(operator, most, 0));
    assume(least > 0 || most < 0 || outcome === compareConstants(operator, 0, 0));
    return outcome;
  }

  /** How far one anchor can lie behind another. */
  #between(a: Anchor | undefined, b: Anchor | undefined): readonly [number, number] {
    if (!a && !b) return [0, 0];
    const { scene } = this;
    assume(scene && [a, b].every((anchor) => !anchor || (anchor.text === scene.text && anchor.skipped === undefined)));
    if (a?.kind === b?.kind) return [0, 0];
    if (!a || b?.kind === "end") {
      const [least, most] = this.#between(b, a);
      return [-most, -least];
    }
    return a.kind === "probe" ? [0, Infinity] : b ? [1, Infinity] : scene.length;
  }
}

function moved(from: Cursor, operator: string, by: Cursor): Cursor {
  assume(
    operator === "+"
      ? !(from.anchor && by.anchor) && !(from.buffer && by.buffer)
      : operator === "-" && !by.anchor && !by.buffer,
  );
  const offset = operator === "+" ? from.offset + by.offset : from.offset - by.offset;
  return { buffer: from.buffer ?? by.buffer, anchor: from.anchor ?? by.anchor, offset };
}
