import type { Callee, Root, Scope } from "./scope.ts";
import { common, DOUBLE, INT, isScalar, promoted, type Scalar, SCALARS, type Type, UCHAR, ULONG } from "./types.ts";
import {
  anyOf,
  asInteger,
  below,
  binary,
  cast,
  constant,
  converted,
  fitting,
  integerLiteral,
  realLiteral,
  shrunk,
  spanning,
  truth,
  type Value,
} from "./values.ts";

export const OPERATORS = ["+", "+", "-", "-", "*", "*", "/", "%", "&", "|", "^", "<<", ">>"];
const MOST_COST = 1500;

export interface Place {
  readonly text: string;
  readonly type: Type;
  /** A pointer to it would let the program break the aliasing rules, or cannot exist. */
  readonly hasAddress: boolean;
}

/** Writes one full expression. A private variable that it changes appears nowhere else in it. */
export class Expressions {
  readonly scope: Scope;
  readonly #read: Value[];
  readonly #changeable: Value[];

  constructor(scope: Scope) {
    this.scope = scope;
    this.#changeable = scope.privates.filter(() => scope.random.oneIn(3));
    this.#read = scope.privates.filter((variable) => !this.#changeable.includes(variable));
  }

  /** A private variable for the caller to assign. */
  target(): Value | undefined {
    const { random } = this.scope;
    return this.#read.length > 0 ? random.pick(this.#read) : undefined;
  }

  #step({ text, type, hasAddress }: Place, pointer: string | undefined, depth: number): Place {
    const { random } = this.scope;
    if (type.kind === "array") {
      const index =
        depth > 0 && random.oneIn(2)
          ? below(this.value(depth - 1), type.length, random)
          : constant(random.below(type.length));
      return {
        text: random.oneIn(5) ? `(*(${text} + ${index.text}))` : `${text}[${index.text}]`,
        type: type.element,
        hasAddress,
      };
    }
    if (isScalar(type)) return { text, type, hasAddress };
    const member = random.pick(type.members);
    return {
      text: pointer ? `${pointer}->${member.name}` : `${text}.${member.name}`,
      type: member.type,
      hasAddress: hasAddress && type.kind === "struct" && !(isScalar(member.type) && member.type.isBitField),
    };
  }

  /** Some part of one of `roots` that suits. */
  place(roots: readonly Root[], suits: (place: Place) => boolean, depth: number): Place | undefined {
    const holds = (type: Type): boolean =>
      suits({ text: "", type, hasAddress: true }) ||
      (type.kind === "array"
        ? holds(type.element)
        : !isScalar(type) && type.members.some((member) => holds(member.type)));
    const likely = roots.filter((root) => holds(root.type));
    for (let tries = 0; tries < 6 && likely.length > 0; tries++) {
      const root = this.scope.random.pick(likely);
      let place: Place = { text: root.text, type: root.type, hasAddress: true };
      for (let pointer = root.pointer; !suits(place) && !isScalar(place.type); pointer = undefined) {
        place = this.#step(place, pointer, depth);
      }
      if (suits(place)) return place;
    }
    return undefined;
  }

  get writable(): readonly Root[] {
    return this.scope.roots.filter((root) => !(root.isShared && this.scope.isPure));
  }

  scalar(roots: readonly Root[], depth: number): Value | undefined {
    const place = this.place(roots, ({ type }) => isScalar(type), depth);
    return place && anyOf(place.text, place.type as Scalar);
  }

  addressOf(type: Type, roots: readonly Root[]): string | undefined {
    const place = this.place(roots, (found) => found.type === type && found.hasAddress, 1);
    return place && `&${place.text}`;
  }

  /** A value of any type but an array, ready to be stored. */
  storable(type: Type, depth: number): string | undefined {
    if (isScalar(type)) return fitting(this.value(depth), type).text;
    return this.place(this.scope.roots, (place) => place.type === type, depth - 1)?.text;
  }

  call(suits: (callee: Callee) => boolean, depth: number): { text: string; callee: Callee } | undefined {
    const { random, callees, repeats, body, roots } = this.scope;
    const affordable = callees.filter((callee) => suits(callee) && body.cost + callee.cost * repeats < MOST_COST);
    if (affordable.length === 0) return undefined;
    const callee = random.pick(affordable);
    const args = callee.parameters.map(({ type, isPointer }) =>
      isPointer ? this.addressOf(type, roots) : this.storable(type, depth - 1),
    );
    if (args.includes(undefined)) return undefined;
    body.cost += callee.cost * repeats;
    const entry = callee.table && `${callee.table}[${below(this.value(0), callee.names.length, random).text}]`;
    const name = entry
      ? random.pick([entry, `(*${entry})`, `(${this.value(0).text} ? ${callee.names[0]} : ${entry})`])
      : callee.names[0];
    return { text: `${name}(${args.join(", ")})`, callee };
  }

  /** A right operand that does not divide by zero or shift too far. */
  operand(operator: string, left: Value, depth: number): Value {
    const { random } = this.scope;
    const value = this.value(depth);
    if ("+-*".includes(operator)) return value;
    if (operator === "<<" || operator === ">>") {
      const { bits } = promoted(left.type);
      return random.oneIn(2) ? constant(random.below(bits)) : below(value, random.pick([8, bits]), random);
    }
    if (!"/%".includes(operator)) return asInteger(value, random);
    if (random.oneIn(3)) return constant(random.pick([2, 3, 10, 256, 1000, -2, -7]));
    const divisor = binary("+", below(value, random.pick([8, 100, 65536]), random), constant(1))!;
    return operator === "/" && random.oneIn(5) ? cast(divisor, DOUBLE) : divisor;
  }

  #arithmetic(depth: number): Value {
    const { random } = this.scope;
    const operator = random.pick(OPERATORS);
    let left = this.value(depth);
    if (!"+-*/".includes(operator)) left = asInteger(left, random);
    let right = this.operand(operator, left, depth);
    for (;;) {
      const result = binary(operator, left, right);
      if (result) return result;
      if (!"+-*".includes(operator)) left = operator === "/" ? shrunk(left, random) : cast(left, ULONG);
      else if (random.oneIn(2)) left = shrunk(left, random);
      else right = shrunk(right, random);
    }
  }

  #unary(depth: number): Value {
    const { random } = this.scope;
    const operand = this.value(depth);
    const type = promoted(operand.type);
    if (random.oneIn(3)) return truth(`(!${operand.text})`);
    if (type.kind === "integer" && (random.oneIn(2) || (type.signed && operand.least === type.least))) {
      const text = `(~${operand.text})`;
      return type.signed ? { text, type, least: ~operand.most, most: ~operand.least } : anyOf(text, type);
    }
    const text = `(-${operand.text})`;
    return type.signed ? { text, type, least: -operand.most, most: -operand.least } : anyOf(text, type);
  }

  #choice(text: (a: string, b: string) => string, depth: number): Value {
    const branches = [this.value(depth), this.value(depth)] as const;
    const type = common(branches[0].type, branches[1].type);
    const bounds = spanning(
      branches.map((branch) => converted(branch, type)).flatMap(({ least, most }) => [least, most]),
    );
    return { text: text(branches[0].text, branches[1].text), type, ...bounds };
  }

  /** `target op= value`, if that cannot overflow. */
  update(target: Value, depth: number): string | undefined {
    const { random } = this.scope;
    const operator = random.pick(target.type.kind === "real" ? ["/"] : OPERATORS);
    const right = this.operand(operator, target, depth);
    const result = binary(operator, target, right);
    const isDefined = result && (target.type.kind === "real" || fitting(result, target.type) === result);
    return isDefined ? `${target.text} ${operator}= ${right.text}` : undefined;
  }

  step(target: Value): string | undefined {
    const { text } = target;
    const isDefined =
      target.type.kind === "integer" && binary("+", target, constant(1)) && binary("-", target, constant(1));
    return isDefined ? this.scope.random.pick([`${text}++`, `++${text}`, `${text}--`, `--${text}`]) : undefined;
  }

  #effect(depth: number): Value | undefined {
    const { random } = this.scope;
    const target = this.#changeable.pop();
    if (!target) return undefined;
    const change = random.make<string>([
      [2, () => this.step(target)],
      [2, () => this.update(target, depth)],
      [1, () => `${target.text} = ${fitting(this.value(depth), target.type).text}`],
    ]);
    return random.make<Value>([
      [4, () => anyOf(`(${change})`, target.type)],
      [1, () => anyOf(`(${change}, ${target.text})`, target.type)],
      [1, () => truth(`((${change}) ${random.pick(["&&", "||"])} ${target.text} > 3)`)],
    ]);
  }

  #pureCall(depth: number): Value | undefined {
    const call = this.call((callee) => callee.isPure, depth);
    if (!call) return undefined;
    const { result } = call.callee;
    const member = isScalar(result) ? undefined : this.scope.random.pick(result.members);
    const type = member?.type ?? result;
    return isScalar(type) ? anyOf(member ? `${call.text}.${member.name}` : call.text, type) : undefined;
  }

  #byte(): Value | undefined {
    const place = this.place(this.scope.roots, ({ type, hasAddress }) => type.kind === "integer" && hasAddress, 0);
    const index = place && this.scope.random.below(Math.ceil((place.type as Scalar).bits / 8));
    return place && anyOf(`((unsigned char *)&${place.text})[${index}]`, UCHAR);
  }

  #size(): Value | undefined {
    const { random, roots } = this.scope;
    const text = random.oneIn(2)
      ? `sizeof ${random.pick(roots).text}`
      : `sizeof(${new Expressions(this.scope).value(1).text} + 0)`;
    return { text: `(${text})`, type: ULONG, least: 1n, most: 1000000n };
  }

  value(depth: number): Value {
    const { random, roots, readOnly } = this.scope;
    const next = depth - 1;
    const leaves = [
      [3, () => integerLiteral(random)],
      [1, () => realLiteral(random)],
      [5, () => this.scalar(roots, depth)],
      [4, () => this.target()],
      [2, () => random.pick(readOnly)],
    ] as const;
    if (depth <= 0 || random.oneIn(8)) return random.make<Value>(leaves);
    const between = (operators: string[]): Value =>
      truth(`(${this.value(next).text} ${random.pick(operators)} ${this.value(next).text})`);
    // A macro may evaluate its arguments twice.
    const plain = (): Expressions =>
      new Expressions({ ...this.scope, privates: [], readOnly: [...readOnly, ...this.#read] });
    return random.make<Value>([
      [16, () => this.#arithmetic(next)],
      [4, () => between(["<", "<=", ">", ">=", "==", "!="])],
      [2, () => between(["&&", "||"])],
      [3, () => this.#unary(next)],
      [4, () => cast(this.value(next), random.pick(SCALARS))],
      [2, () => this.#choice((a, b) => `(${this.value(next).text} ? ${a} : ${b})`, next)],
      [1, () => plain().#choice((a, b) => `${random.pick(["LARGER", "SMALLER"])}(${a}, ${b})`, 0)],
      [1, () => ({ text: `LOW_BITS(${asInteger(this.value(next), random).text})`, type: INT, least: 0n, most: 63n })],
      [5, () => this.#effect(next)],
      [2, () => this.#pureCall(next)],
      [1, () => (random.oneIn(2) ? this.#byte() : this.#size())],
    ]);
  }
}
