// C++ programs that log each constructor, copy, assignment and destructor, on every way out of a scope.
import { Random } from "../random.ts";
import { type Class, generateClass, isKindOf, PRELUDE } from "./classes.ts";

interface Signature {
  readonly name: string;
  readonly result: Class | undefined;
  readonly parameters: readonly Class[];
}

interface Local {
  readonly name: string;
  readonly type: Class;
  readonly isConst: boolean;
}

/** Where a statement stands. */
interface Scope {
  readonly locals: Local[];
  readonly depth: number;
  readonly inLoop: boolean;
  readonly inHandler: boolean;
  /** The labels that a `goto` can leave to. */
  readonly labels: readonly string[];
  readonly leave: (scope: Scope) => string;
}

const HEADERS = ["stdio.h", "algorithm", "list", "map", "vector"];

class Program {
  readonly #random: Random;
  readonly #classes: Class[] = [];
  readonly #functions: Signature[] = [];
  readonly #hasContainers: boolean;
  #names = 0;

  constructor(seed: number) {
    this.#random = new Random(seed);
    this.#hasContainers = this.#random.oneIn(6);
  }

  #name(prefix: string): string {
    return prefix + this.#names++;
  }

  #number(scope: Scope, depth: number): string {
    const random = this.#random;
    const small = (): string => String(random.below(9));
    if (depth <= 0) return random.oneIn(3) ? `trace(${small()})` : small();
    const any = (): string => this.#object(scope, random.pick(this.#classes), depth - 1);
    return random.make([
      [3, small],
      [1, () => `tick(${small()})`],
      [3, () => `${any()}.number()`],
      [2, () => `${any()}.kind()`],
      [
        1,
        () =>
          `(${this.#test(scope, depth - 1)} ? ${this.#number(scope, depth - 1)} : ${this.#number(scope, depth - 1)})`,
      ],
      [1, () => `(trace(${this.#number(scope, depth - 1)}), ${this.#number(scope, depth - 1)})`],
    ]);
  }

  #test(scope: Scope, depth: number): string {
    const one = (): string => `${this.#number(scope, depth)} % 2`;
    return this.#random.oneIn(3) ? `(${one()} ${this.#random.pick(["&&", "||"])} ${one()})` : one();
  }

  #call(scope: Scope, { name, parameters }: Signature, depth: number): string {
    return `${name}(${parameters.map((type) => this.#argument(scope, type, depth)).join(", ")})`;
  }

  /** Of exactly that class. */
  #object(scope: Scope, type: Class, depth: number): string {
    const random = this.#random;
    const locals = scope.locals.filter((local) => local.type === type);
    const makers = this.#functions.filter(({ result }) => result === type);
    const inner = (): string => this.#object(scope, type, depth - 1);
    const deep = (make: () => string | undefined) => (): string | undefined => (depth > 0 ? make() : undefined);
    return random.make([
      [6, () => (locals.length > 0 ? random.pick(locals).name : undefined)],
      [3, () => `${type.name}(${this.#number(scope, depth - 1)} + 0)`],
      [1, () => `${type.name}()`],
      [1, deep(() => `static_cast<${type.name}>(${inner()})`)],
      [3, deep(() => (makers.length > 0 ? this.#call(scope, random.pick(makers), depth - 1) : undefined))],
      [2, deep(() => `(${inner()} + ${inner()})`)],
      [1, deep(() => `${inner()}.with(${inner()})`)],
      [1, deep(() => `(${this.#test(scope, depth - 1)} ? ${inner()} : ${inner()})`)],
    ]);
  }

  /** Anything that converts to the class. */
  #argument(scope: Scope, type: Class, depth: number): string {
    const random = this.#random;
    if (type.converts && random.oneIn(6)) return `1 + ${this.#number(scope, depth - 1)}`;
    return this.#object(
      scope,
      random.oneIn(4) ? random.pick(this.#classes.filter((own) => isKindOf(own, type))) : type,
      depth,
    );
  }

  #declaration(scope: Scope): string {
    const random = this.#random;
    const type = random.pick(this.#classes);
    const name = this.#name("v");
    const isConst = random.oneIn(5);
    const text = isConst
      ? `const ${type.name} &${name} = ${this.#kept(scope, type)};`
      : random.make([
          [2, () => `${type.name} ${name};`],
          [2, () => `${type.name} ${name}(0 + ${this.#number(scope, 1)});`],
          [4, () => `${type.name} ${name} = ${this.#argument(scope, type, 2)};`],
          [1, () => `${type.name} ${name}, ${name}s[2];`],
          [1, () => `${type.name} ${name}, ${name}s[3] = { ${this.#object(scope, type, 0)}, ${type.name}(2) };`],
        ]);
    scope.locals.push({ name, type, isConst });
    return text;
  }

  /** What outlives its expression when a reference is bound to it. */
  #kept(scope: Scope, type: Class): string {
    const own = this.#random.pick(this.#classes.filter((other) => isKindOf(other, type)));
    const local = scope.locals.find((other) => other.type === own);
    return local && this.#random.oneIn(3)
      ? local.name
      : `${this.#object(scope, own, 1)} + ${this.#object(scope, own, 0)}`;
  }

  #allocation(scope: Scope): string {
    const random = this.#random;
    const type = random.pick(this.#classes);
    const base = random.pick(
      this.#classes.filter((other) => other === type || (isKindOf(type, other) && other.hasVirtualDestructor)),
    );
    const name = this.#name("p");
    if (random.oneIn(3)) return `${type.name} *${name} = new ${type.name}[${random.below(3)}]; delete[] ${name};`;
    const args = random.oneIn(2) ? this.#object(scope, type, 1) : this.#number(scope, 1);
    return `${base.name} *${name} = new ${type.name}(${args}); trace(${name}->kind()); delete ${name};`;
  }

  #container(scope: Scope): string {
    const random = this.#random;
    const type = random.pick(this.#classes.slice(0, 2));
    const value = (): string => this.#object(scope, type, 0);
    const fill = (step: string): string => `for (int n = 0; n < ${random.between(2, 20)}; n++) ${step};`;
    const kinds: readonly (readonly [declared: string, first: string, steps: readonly (() => string)[]])[] = [
      [
        `std::vector<${type.name}>`,
        fill(`all.push_back(${value()})`),
        [
          () => `all.insert(all.begin() + 1, ${value()});`,
          () => `all.insert(all.begin() + 1, ${random.below(4)}, ${value()});`,
          () => "all.erase(all.begin()); all.push_back(all[0]);",
          () => `all.resize(${random.between(2, 6)});`,
          () => `all.reserve(${random.below(30)});`,
          () => "std::sort(all.begin(), all.end());",
          () => "std::reverse(all.begin(), all.end());",
          () =>
            `{ std::vector<${type.name}> other(${random.below(5)}); other = all; all.insert(all.begin() + 1, other.begin(), other.begin() + 2); }`,
        ],
      ],
      [
        `std::list<${type.name}>`,
        fill(`all.push_front(${value()})`),
        [
          () => "all.sort();",
          () => `all.pop_back(); all.push_back(${value()});`,
          () => `{ std::list<${type.name}> other(all); other.resize(1); }`,
        ],
      ],
      [
        `std::map<int, ${type.name}>`,
        fill(`all[n * 7 % 11] = ${value()}`),
        [
          () => `all.erase(${random.below(11)});`,
          () => `all.insert(std::make_pair(${random.below(14)}, ${value()}));`,
          () => `{ std::map<int, ${type.name}> other(all); }`,
        ],
      ],
    ];
    const [declared, first, steps] = random.pick(kinds);
    return `{ ${declared} all; ${first} ${random.several(1, 3, () => random.pick(steps)()).join(" ")} }`;
  }

  #try(scope: Scope): string {
    const random = this.#random;
    const handler = (head: string, local?: Local): string =>
      `catch (${head}) ${this.#block({ ...scope, locals: [...scope.locals, ...(local ? [local] : [])], inHandler: true })}`;
    const type = random.pick(this.#classes);
    const name = this.#name("e");
    const handlers = [
      random.oneIn(2)
        ? handler(`${type.name} ${random.oneIn(2) ? "&" : ""}${name}`, { name, type, isConst: false })
        : "",
      handler(random.oneIn(4) ? "..." : "int"),
    ];
    return `try { fuse = ${random.below(7)}; ${this.#block(scope)} fuse = 0; } ${handlers.join(" ")}`;
  }

  #compound(scope: Scope): string {
    const random = this.#random;
    const label = this.#name("end");
    const turn = this.#name("i");
    const loopBody = (): string => this.#block({ ...scope, inLoop: true });
    return random.make([
      [
        2,
        () =>
          `if (${this.#test(scope, 1)}) ${this.#block(scope)}${random.oneIn(2) ? ` else ${this.#block(scope)}` : ""}`,
      ],
      [2, () => `for (int ${turn} = 0; ${turn} < 2 && ${this.#number(scope, 1)} >= 0; ${turn}++) ${loopBody()}`],
      [1, () => `{ int ${turn} = 0; do ${loopBody()} while (++${turn} < 2 && ${this.#test(scope, 1)}); }`],
      [
        1,
        () =>
          `switch (${this.#number(scope, 1)} % 2) { case 0: ${this.#block(scope)} break; default: ${this.#block(scope)} }`,
      ],
      [1, () => `${this.#block({ ...scope, labels: [...scope.labels, label] })} ${label}:;`],
      [3, () => this.#try(scope)],
    ]);
  }

  #jump(scope: Scope): string {
    const random = this.#random;
    const jump = random.make([
      [3, () => (scope.inLoop ? random.pick(["break;", "continue;"]) : undefined)],
      [3, () => (scope.labels.length > 0 ? `goto ${random.pick(scope.labels)};` : undefined)],
      [2, () => (scope.inHandler ? "throw;" : undefined)],
      [1, () => scope.leave(scope)],
      [1, () => `throw ${this.#object(scope, random.pick(this.#classes), 1)};`],
    ]);
    return `if (${this.#test(scope, 1)}) ${jump}`;
  }

  #statement(scope: Scope): string {
    const random = this.#random;
    const target = random.pick(scope.locals.filter(({ isConst }) => !isConst)) as Local | undefined;
    return random.make([
      [5, () => this.#declaration(scope)],
      [2, () => target && `${target.name} = ${this.#argument(scope, target.type, 1)};`],
      [2, () => `trace(${this.#number(scope, 2)});`],
      [2, () => (this.#functions.length > 0 ? `${this.#call(scope, random.pick(this.#functions), 1)};` : undefined)],
      [1, () => this.#allocation(scope)],
      [2, () => (this.#hasContainers ? this.#container(scope) : undefined)],
      [4, () => (scope.depth < 2 ? this.#compound(scope) : undefined)],
      [2, () => (scope.depth > 0 ? this.#jump(scope) : undefined)],
    ]);
  }

  #block(outer: Scope): string {
    const scope = { ...outer, locals: [...outer.locals], depth: outer.depth + 1 };
    return `{\n${this.#random.several(1, 3, () => this.#statement(scope)).join("\n")}\n}`;
  }

  #function(): string {
    const random = this.#random;
    const result = random.oneIn(4) ? undefined : random.pick(this.#classes);
    const parameters = random.several(0, 2, () => ({
      name: this.#name("a"),
      type: random.pick(this.#classes),
      isConst: random.oneIn(2),
    }));
    const named = result && random.oneIn(2) ? { name: this.#name("r"), type: result, isConst: false } : undefined;
    const leave = (at: Scope): string =>
      `return ${named && !random.oneIn(4) ? named.name : result ? this.#argument(at, result, 1) : ""};`;
    const scope: Scope = {
      locals: [...parameters, ...(named ? [named] : [])],
      depth: 1,
      inLoop: false,
      inHandler: false,
      labels: [],
      leave,
    };
    const body = [
      named ? `${named.type.name} ${named.name}(3);` : "",
      ...random.several(0, 2, () => this.#statement(scope)),
      leave(scope),
    ];
    const name = this.#name("f");
    this.#functions.push({ name, result, parameters: parameters.map(({ type }) => type) });
    const list = parameters.map((own) =>
      own.isConst ? `const ${own.type.name} &${own.name}` : `${own.type.name} ${own.name}`,
    );
    return `static ${result?.name ?? "void"} ${name}(${list.join(", ")}) {\n${body.join("\n")}\n}`;
  }

  text(): string {
    const random = this.#random;
    for (let left = random.between(1, 3); left > 0; left--) this.#classes.push(generateClass(random, this.#classes));
    const functions = random.several(1, 2, () => this.#function());
    const scope: Scope = {
      locals: [],
      depth: 0,
      inLoop: false,
      inHandler: false,
      labels: [],
      leave: () => "return 1;",
    };
    const body = random.several(2, 4, () => this.#statement(scope));
    const includes = HEADERS.slice(0, this.#hasContainers ? undefined : 1).map((name) => `#include <${name}>`);
    const main = `int main() {\ntry {\n${body.join("\n")}\n} catch (...) { puts("caught"); }\nreturn serial % 100;\n}\n`;
    return [...includes, PRELUDE, ...this.#classes.map(({ text }) => text), ...functions, main].join("\n");
  }
}

export const generateClassProgram = (seed: number): string => new Program(seed).text();
