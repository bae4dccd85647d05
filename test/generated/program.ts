import { aggregate, anyType, dump, initializer } from "./data.ts";
import { Expressions } from "./expressions.ts";
import { Random } from "./random.ts";
import type { Callee, Parameter, Root, Scope } from "./scope.ts";
import { returning, statements } from "./statements.ts";
import { type Aggregate, declaration, INT, isScalar, SCALARS, UINT } from "./types.ts";
import { anyOf, constant, integerLiteral, realLiteral, type Value } from "./values.ts";

const PRELUDE = String.raw`#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LARGER(a, b) ((a) > (b) ? (a) : (b))
#define SMALLER(a, b) (LARGER(a, b) == (a) ? (b) : (a))
#define LOW_BITS(x) ((int)((x) & 63))
#define JOIN(a, b) a##b
#define SWAP(type, a, b) do { type JOIN(ke, pt) = a; a = b; b = kept; } while (0)
#define SHOW(x) printf("%s is %g\n", #x, (double)(x))

typedef long amount_t;
enum colour { RED = 1, GREEN, BLUE = -40 };
struct node { int value; struct node *next; };
static char text[40];

static double tame(double x) { return x > 1e9 || x < -1e9 ? 12345.678 : x; }
static void say(const char *format, ...) { va_list list; va_start(list, format); vprintf(format, list); va_end(list); }
static struct node *push(struct node *next, int value) {
  struct node *node = malloc(sizeof *node);
  node->value = value;
  node->next = next;
  return node;
}
static unsigned drain(struct node **list) {
  unsigned sum = 0;
  for (struct node *node; (node = *list) != NULL; free(node)) { sum = sum * 31 + node->value; *list = node->next; }
  return sum;
}`;

type Signature = Pick<Callee, "result" | "parameters" | "isPure">;

const parameterText = ({ type, isPointer }: Parameter, i: number): string =>
  `${type.name} ${isPointer ? "*" : ""}a${i}`;
const through = (pointer: string, type: Root["type"], isShared: boolean): Root => ({
  text: `(*${pointer})`,
  type,
  isShared,
  pointer,
});

class ProgramWriter {
  readonly random: Random;
  readonly lines = [PRELUDE, ""];
  readonly aggregates: Aggregate[] = [];
  readonly globals: Root[] = [];
  readonly constants: Value[] = [constant(2, INT, "GREEN"), constant(-40, INT, "BLUE")];
  readonly callees: Callee[] = [];

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  scope(roots: Root[], privates: Value[], { isPure, result }: Partial<Signature>): Scope {
    const { random, callees, constants: readOnly } = this;
    const body = { declarations: [], cost: 1, names: 0 };
    return { random, body, isPure: isPure ?? false, result, roots, privates, readOnly, callees, repeats: 1, exits: [] };
  }

  /** Declares a pointer to some part of one of `roots`. */
  pointerInto(roots: Root[], name: string, isShared: boolean, lines: string[]): Root[] {
    const suits = ({ type, hasAddress }: { type: Root["type"]; hasAddress: boolean }): boolean =>
      type.kind !== "array" && hasAddress;
    const place = new Expressions(this.scope(roots, [], {})).place(roots, suits, 0);
    if (!place) return [];
    lines.push(`${declaration(place.type, `*${name}`)} = &${place.text};`);
    return [through(name, place.type, isShared)];
  }

  writeData(): void {
    const { random, lines, aggregates, globals } = this;
    random.several(2, 4, (i) => {
      const value = random.oneIn(4) ? realLiteral(random) : integerLiteral(random);
      lines.push(`#define K${i} ${value.text}`);
      this.constants.push({ ...value, text: `K${i}` });
    });
    random.several(1, 3, (i) => {
      const { type, text } = aggregate(i, aggregates, random);
      aggregates.push(type);
      lines.push(text);
    });
    for (const type of [...aggregates, ...random.several(4, 8, () => anyType(aggregates, random))]) {
      const text = `g${globals.length}`;
      lines.push(
        `${random.pick(["", "static "])}${declaration(type, text)}${random.oneIn(6) ? "" : ` = ${initializer(type, random)}`};`,
      );
      globals.push({ text, type, isShared: true });
    }
    const variables = [...globals];
    globals.push(...random.several(0, 2, (i) => this.pointerInto(variables, `gp${i}`, true, lines)).flat());
  }

  /** Gives the cost of a call. */
  writeFunction(
    header: string,
    signature: Partial<Signature>,
    length: number,
    ending: (scope: Scope) => string[],
  ): number {
    const { random } = this;
    const [roots, privates, top]: [Root[], Value[], string[]] = [[], [], []];
    signature.parameters?.forEach(({ type, isPointer }, i) => {
      if (isPointer) roots.push(through(`a${i}`, type, true));
      else if (isScalar(type) && !random.oneIn(4)) privates.push(anyOf(`a${i}`, type));
      else roots.push({ text: `a${i}`, type, isShared: false });
    });
    random.several(2, 5, (i) => {
      const type = anyType(this.aggregates, random);
      const isStatic = !signature.isPure && random.oneIn(8);
      top.push(`${isStatic ? "static " : ""}${declaration(type, `v${i}`)} = ${initializer(type, random)};`);
      if (isScalar(type) && !isStatic && !random.oneIn(4)) privates.push(anyOf(`v${i}`, type));
      else roots.push({ text: `v${i}`, type, isShared: isStatic });
    });
    const locals = roots.filter((root) => !root.isShared);
    roots.push(...random.several(0, 2, (i) => this.pointerInto(locals, `p${i}`, !signature.isPure, top)).flat());
    // A pure function needs something of its own to write to.
    top.push("unsigned own = 1;");
    privates.push(anyOf("own", UINT));
    const scope = this.scope([...this.globals, ...roots], privates, signature);
    // A function that waits becomes async, and so do its callers.
    const wait = !signature.isPure && random.oneIn(10) ? ["usleep(0);"] : [];
    const body = [...wait, ...statements(scope, 3, length, length * 2)];
    const shown = signature.isPure ? [] : [...privates, ...locals].map(({ text, type }) => dump(text, type));
    const all = [...top, ...scope.body.declarations, ...body, ...shown, ...ending(scope)];
    this.lines.push("", `${header} {`, ...all.map((line) => `  ${line}`), "}");
    return scope.body.cost + shown.length;
  }

  writeCallee(index: number): void {
    const { random, aggregates } = this;
    const pointees = this.globals.map(({ type }) => type).filter((type) => type.kind !== "array");
    const byValue = (): Parameter["type"] => (random.oneIn(5) ? random.pick(aggregates) : random.pick(SCALARS));
    const parameters = random.several(0, 3, () =>
      random.oneIn(3) ? { type: random.pick(pointees), isPointer: true } : { type: byValue(), isPointer: false },
    );
    const signature = { result: byValue(), parameters, isPure: random.oneIn(2) };
    const declare = (name: string): string =>
      `static ${signature.result.name} ${name}(${parameters.map(parameterText).join(", ") || "void"})`;
    const names = random.oneIn(4) ? [`f${index}a`, `f${index}b`] : [`f${index}`];
    const ending = (scope: Scope): string[] => [random.make([[1, () => returning(scope)]])];
    const cost = Math.max(...names.map((name) => this.writeFunction(declare(name), signature, 2, ending)));
    const table = names.length > 1 ? `table${index}` : undefined;
    if (table) this.lines.push(`${declare(`(*${table}[])`)} = { ${names.join(", &")} };`);
    this.callees.push({ ...signature, names, table, cost });
  }
}

/** A C program with no undefined or unspecified behaviour on x86-64 gcc, which prints all that it computes. */
export function generateProgram(seed: number): string {
  const writer = new ProgramWriter(seed);
  writer.writeData();
  writer.random.several(2, 4, (i) => writer.writeCallee(i));
  const variables = writer.globals.filter((root) => !root.pointer);
  writer.writeFunction("int main(void)", {}, 7, () => [
    ...variables.map(({ text, type }) => dump(text, type)),
    "return 0;",
  ]);
  return `/* Generated from seed ${seed}. */\n${writer.lines.join("\n")}\n`;
}
