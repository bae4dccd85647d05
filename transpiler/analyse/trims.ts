import { integerOf } from "../ir/constants.ts";
import type { CFunction, Expr, ExprOf, Stmt, StmtOf, Variable } from "../ir/tree.ts";
import { isCharacter } from "../ir/type-facts.ts";
import { directCallee, effectOf, listOf, someExpression, visitStatement } from "../ir/walk.ts";
import { idiomCalled } from "./library-calls.ts";
import type { Links } from "./link.ts";
import {
  type Anchor,
  assume,
  type Cursor,
  Cursors,
  isAt,
  NotFollowed,
  type Scene,
  type Trimmed,
} from "./text-cursors.ts";

/** A function that does nothing but take blanks, or their like, from the ends of the text that it is given. */
export interface Trim extends Trimmed {
  readonly fn: CFunction;
  /** It always returns its argument. */
  readonly givesText: boolean;
  /** It may read the byte before the text, or set more bytes than the new text and its NUL. */
  readonly touchesMore: boolean;
}

const BYTES = Array.from({ length: 255 }, (_, at) => at + 1);
/** No encoding has a lower byte inside a character. */
const LOWEST_TRAIL_BYTE = 0x30;

/** One turn of a loop: whether another follows, how far the cursor has moved, and where it has set a 0. */
interface Turn {
  readonly goesOn: boolean;
  readonly moved: number;
  readonly cleared: Variable | undefined;
}

/** Follows one function. Each loop is run for one turn with each byte, which tells what it does for any text. */
class Follower {
  givesText = true;
  touchesMore = false;
  readonly #cursors: Cursors;
  readonly #parameter: Variable;
  readonly #trims: Trims;
  readonly #links: Links;

  constructor(parameter: Variable, trims: Trims, links: Links) {
    this.#parameter = parameter;
    this.#trims = trims;
    this.#links = links;
    this.#cursors = new Cursors(links);
    this.#cursors.values.set(parameter, { buffer: parameter, offset: 0 });
    this.#cursors.buffers.set(parameter, {});
  }

  get #text(): Trimmed {
    return this.#cursors.buffers.get(this.#parameter)!;
  }

  follow(body: readonly Stmt[]): Trimmed {
    for (const statement of body) {
      const effect = effectOf(statement);
      if (statement.kind === "return") {
        this.#noteResult(statement.value && this.#pointer(statement.value));
        return this.#text;
      }
      if (statement.kind === "if") this.#guard(statement);
      else if (statement.kind === "while" || statement.kind === "for") this.#loop(statement);
      else if (effect?.kind === "call") this.#call(effect);
      else if (effect?.kind === "assign" && effect.target.kind !== "variable") this.#cut(effect);
      else assume(this.#cursors.run(statement) === "next");
    }
    this.givesText = false;
    return this.#text;
  }

  #noteResult(result: Cursor | undefined): void {
    this.givesText &&= result?.buffer === this.#parameter && isAt(result, { offset: 0 });
  }

  #pointer(value: Expr): Cursor {
    if (
      value.kind === "cast" &&
      value.type.kind === "pointer" &&
      (isCharacter(value.type.target) || value.type.target.kind === "void")
    )
      return this.#pointer(value.operand);
    return value.kind === "call" && value.type.kind === "pointer" ? this.#call(value) : this.#cursors.valueOf(value);
  }

  #within<Result>(scene: Scene, work: () => Result): Result {
    const cursors = this.#cursors;
    const { values } = cursors;
    cursors.values = new Map(values);
    cursors.scene = scene;
    cursors.probed.clear();
    const result = work();
    cursors.values = values;
    cursors.scene = undefined;
    cursors.cleared.clear();
    return result;
  }

  /** A return for NULL, or for empty text. */
  #guard({ test, whenTrue, whenFalse }: StmtOf<"if">): void {
    const cursors = this.#cursors;
    assume(!whenFalse && listOf(whenTrue).at(-1)?.kind === "return");
    assume(!someExpression(test, ({ kind }) => kind === "assign" || kind === "step"));
    for (const byte of [0, ...BYTES]) {
      const scene: Scene = { text: this.#text, length: byte ? [1, Infinity] : [0, 0], probe: { offset: 0 }, byte };
      this.#within(scene, () => {
        const outcome = cursors.holds(test) ? cursors.run(whenTrue) : undefined;
        assume(cursors.cleared.size === 0 && (!outcome || (byte === 0 && typeof outcome === "object")));
        if (typeof outcome === "object") this.#noteResult(outcome.returned);
      });
    }
  }

  #write(buffer: Variable, text: Trimmed, { left, right }: Trimmed): void {
    assume(!(left && text.left) && !(right && text.right));
    this.#cursors.buffers.set(buffer, { left: left ?? text.left, right: right ?? text.right });
  }

  #cut({ operator, target, value }: ExprOf<"assign">): void {
    const place = this.#cursors.placeOf(target);
    const { buffer, anchor, offset } = place;
    const text = this.#cursors.textAt(place);
    assume(!operator && integerOf(value) === 0n && anchor && offset === (anchor.kind === "last" ? 1 : 0));
    if (anchor.kind === "last") this.#write(buffer!, text, { right: anchor.skipped });
    else assume(anchor.kind === "end");
  }

  #call(call: ExprOf<"call">): Cursor {
    const cursors = this.#cursors;
    const { idiom, args: [, source, size] = [] } = idiomCalled(call, this.#links) ?? {};
    const target = call.args[0] && this.#pointer(call.args[0]);
    assume(target?.buffer && isAt(target, { offset: 0 }));
    const { buffer } = target;
    if (idiom === "fill bytes") {
      assume(!cursors.buffers.has(buffer) && [source, size].every((arg) => arg && integerOf(arg) !== undefined));
    } else if (idiom === "copy text" && source) {
      const from = cursors.valueOf(source);
      assume(from.offset === 0 && (from.anchor?.kind ?? "first") === "first");
      this.#write(buffer, cursors.textAt(from), { left: from.anchor?.skipped });
    } else {
      const inner = this.#trims.calledBy(call);
      assume(inner);
      this.#write(buffer, cursors.textAt(target), inner);
      this.touchesMore ||= inner.touchesMore;
      if (!inner.givesText) return { offset: Number.NaN };
    }
    return target;
  }

  #turn(loop: StmtOf<"while" | "for">, variable: Variable, start: Cursor, scene: Scene): Turn {
    const cursors = this.#cursors;
    return this.#within(scene, () => {
      cursors.values.set(variable, start);
      const outcome = !loop.test || cursors.holds(loop.test) ? cursors.run(loop.body) : "break";
      assume(typeof outcome === "string");
      if (outcome !== "break" && loop.kind === "for" && loop.step) cursors.valueOf(loop.step);
      const end = cursors.values.get(variable)!;
      assume(end.buffer === start.buffer && isAt(end, { ...start, offset: end.offset }) && cursors.cleared.size < 2);
      return { goesOn: outcome !== "break", moved: end.offset - start.offset, cleared: [...cursors.cleared][0] };
    });
  }

  #loop(loop: StmtOf<"while" | "for">): void {
    const cursors = this.#cursors;
    for (const first of loop.kind === "for" ? loop.init : []) assume(cursors.run(first) === "next");
    const variable = onlyOneChangedIn(loop.kind === "for" ? { ...loop, init: [] } : loop);
    const start = cursors.values.get(variable);
    assume(start && (start.anchor?.kind ?? "end") === "end");
    const step = start.anchor ? -1 : 1;
    const text = start.anchor?.text ?? (start.buffer ? cursors.textAt(start) : this.#text);
    // The cursor keeps this distance from the byte under test.
    const offset = start.anchor ? start.offset + 1 : start.offset;
    const turnAt = (probe: Cursor, byte: number): Turn => {
      const cursor = { buffer: start.buffer, anchor: probe.anchor, offset: probe.offset + offset };
      return this.#turn(loop, variable, cursor, { text, length: [Number(byte > 0), Infinity], probe, byte });
    };
    const { measures } = cursors;
    const turns = BYTES.map((byte) => turnAt({ anchor: { kind: "probe", text }, offset: 0 }, byte));
    const last = turnAt(step < 0 ? { offset: -1 } : { anchor: { kind: "end", text }, offset: 0 }, 0);
    this.touchesMore ||= step < 0 && cursors.probed.has(this.#parameter);
    const skipped = BYTES.filter((_, at) => turns[at]!.goesOn);
    const { cleared } = turns.find(({ goesOn }) => goesOn) ?? {};
    assume(skipped.length > 0 && skipped.every((byte) => byte < LOWEST_TRAIL_BYTE) && !last.goesOn);
    for (const turn of [...turns, last])
      assume(
        turn.goesOn ? turn.moved === step && turn.cleared === cleared : turn.moved === last.moved && !turn.cleared,
      );
    const anchor: Anchor = { kind: step < 0 ? "last" : "first", text, skipped: String.fromCharCode(...skipped) };
    cursors.values.set(variable, { buffer: start.buffer, anchor, offset: offset + last.moved });
    if (!cleared) return;
    // The length changes as the loop goes.
    assume(step < 0 && cursors.measures === measures);
    this.touchesMore ||= cleared === this.#parameter;
    this.#write(cleared, text, { right: anchor.skipped });
  }
}

function onlyOneChangedIn(loop: Stmt): Variable {
  const changed = new Set<Variable>();
  visitStatement(loop, {
    statement: ({ kind }) => assume(kind !== "declare"),
    expression(use) {
      if ((use.kind === "assign" || use.kind === "step") && use.target.kind === "variable")
        changed.add(use.target.variable);
    },
  });
  const [variable] = changed;
  assume(variable && changed.size === 1);
  return variable;
}

/** Finds the functions that trim text, however they are written. */
export class Trims {
  readonly #known = new Map<CFunction, Trim | undefined>();
  readonly #links: Links;

  constructor(links: Links) {
    this.#links = links;
  }

  calledBy(call: ExprOf<"call">): Trim | undefined {
    const callee = call.args.length === 1 ? directCallee(call) : undefined;
    const fn = callee && this.#links.resolve(callee);
    if (!fn || this.#known.has(fn)) return fn && this.#known.get(fn);
    return this.#known.set(fn, undefined).set(fn, this.#follow(fn)).get(fn);
  }

  #follow(fn: CFunction): Trim | undefined {
    const { parameters: [parameter, another] = [], body } = fn.definition ?? {};
    if (!body || another || parameter?.type.kind !== "pointer" || !isCharacter(parameter.type.target)) return undefined;
    const follower = new Follower(parameter, this, this.#links);
    try {
      const { left, right } = follower.follow(body.body);
      const { givesText, touchesMore } = follower;
      return left || right ? { fn, left, right, givesText, touchesMore } : undefined;
    } catch (error) {
      if (error instanceof NotFollowed) return undefined;
      throw error;
    }
  }
}
