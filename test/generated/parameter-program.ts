import { Random } from "./random.ts";
import { RANDOMNESS } from "./text-program.ts";

const CASES = 30;
const TYPES = ["int", "int", "long", "long", "short", "unsigned", "unsigned long", "double"];

/** Functions that take pointers to scalars, test them and hand them on, called from every place in an expression. */
class Case {
  readonly #random: Random;
  readonly #name: string;
  readonly #type: string;
  /** Those that the next function may call. */
  readonly #callees: string[] = [];

  constructor(random: Random, name: string) {
    [this.#random, this.#name, this.#type] = [random, name, random.pick(TYPES)];
  }

  #call(pointers: readonly string[], number: string): string {
    const random = this.#random;
    const [first, second] = random.oneIn(2) ? pointers : pointers.toReversed();
    const odd = random.oneIn(40) ? random.pick([first, `&${this.#name}_global`]) : undefined;
    return `${random.pick(this.#callees)}(${first}, ${odd ?? second}, ${random.pick([number, "below(9)"])})`;
  }

  #use(pointers: readonly string[], [x, y]: readonly string[]): string {
    const random = this.#random;
    const call = (): string => this.#call(pointers, `(int) ${random.pick([x, y])} % 7`);
    const look = `printf("%d: %.0f %.0f %ld\\n", __LINE__, (double) ${x}, (double) ${y}, sum + (long) ${x} % 10);`;
    const calls = Number(this.#callees.length > 0);
    return random.make<string>([
      [3, () => look],
      [3, () => `${random.pick([x, y])} = below(50);`],
      [
        2,
        () =>
          `${x} ${random.pick(["+= 2", `= ${y}`, "= 7", "= 1", "= strlen(word)", this.#type === "long" ? "= strlen(word) - 5" : "= 3"])};`,
      ],
      [1, () => `if (below(2)) ${y}++;`],
      [0.3, () => `sum += (long) ${this.#name}_other % 10;`],
      [this.#type.endsWith("long") ? 0.3 : 0, () => `if (below(2)) ${x} = 9007199254740993;`],
      [3 * calls, () => `${random.pick(["", "sum = ", "sum += ", "(void) "])}${call()};`],
      [3 * calls, () => `if (${random.pick(["", "!", "2 > ", "1 != ", "sum < "])}${call()}) ${look}`],
      [calls, () => `if ((sum = ${call()}) > 1 && ${x} > 3) ${look}`],
      [0.4 * calls, () => `if (${y} > 9 || ${call()} == 1) ${look}`],
      [0.4 * calls, () => `while (${call()} > 1 && below(2)) ${look}`],
    ]);
  }

  /** Truths and counts that pass through members, and are also used as numbers. */
  #onMembers(): string {
    const random = this.#random;
    const [ready, count] = [`${this.#name}_flags.ready`, `${this.#name}_flags.count`];
    const holds = `${this.#name}_holds(${random.pick([ready, "TRUE", "sum > 2", "sum > 2", "below(3)"])})`;
    return random.pick([
      `${ready} = ${random.pick(["TRUE", "FALSE", holds, holds, `${count} > 4`, "below(3)"])};`,
      `${count} ${random.pick(["+= 2", `= ${count} + 1`, "= strlen(word) - 1", `= ${holds}`, "= sum", `= ${count} % 1000 * 90071992547409 + 1`])};`,
      `if (${random.pick([ready, `${ready} == FALSE`, `${ready} != ${holds}`])}) puts("so");`,
      `printf("%d %ld %c\\n", ${ready}, ${count} - ${holds}, word[${ready}]);`,
      `switch (${holds}) { case TRUE: puts("true"); break; default: sum = ${holds}; }`,
    ]);
  }

  /** A number whose address goes to the library, or to a function that is also given an element. */
  #onLent(): string {
    const random = this.#random;
    const [type, name] = [this.#type, this.#name];
    const use = (): string =>
      random.make<string>([
        [
          9,
          () =>
            random.pick([
              "c += 2;",
              'printf("%.0f\\n", (double) c);',
              "if (c > 5) c = below(9);",
              "sum += (long) c % 9;",
            ]),
        ],
        [1, () => "memset(&c, 0, sizeof c);"],
        [1, () => '{ unsigned char raw[8] = ""; memcpy(raw, &c, sizeof c); printf("%d\\n", raw[0] + raw[7]); }'],
        [type === "int" ? 1 : 0, () => `sscanf(below(2) ? "41" : "none", "%d", &c);`],
        [
          2,
          () =>
            `${random.pick(["", "sum = ", "sum += 3 * "])}${name}_lent(&c, ${random.pick(["pair", "pair", "&c"])}, (int) c % 7);`,
        ],
        [1, () => `if (${name}_lent(pair + 1, &c, 2) > 1 && c > 3) puts("lent");`],
      ]);
    return `{ static ${type} pair[2]; ${type} c = 3;\n${random.several(6, 12, use).join("\n")}\nprintf("%.0f\\n", (double) c); }`;
  }

  #helper(name: string): string {
    const random = this.#random;
    const guard = random.pick(["", "", "if (!p) return 9;", "if (p == NULL || n > 7) return 8;", "if (q && n) n--;"]);
    const onlyReads = this.#callees.length === 0 && random.oneIn(4);
    const body = onlyReads
      ? ["sum += (long) *p % 100 + (long) q[0] % 100;"]
      : random.several(1, 3, () => this.#use(["p", "q"], ["(*p)", random.pick(["(*q)", "q[0]"])]));
    const keeps = random.oneIn(15) ? `${this.#name}_kept = q;` : "";
    const result = this.#callees.length > 0 && random.oneIn(4) ? this.#call(["p", "q"], "n") : "(n + below(3)) % 4";
    const type = this.#type;
    return `static ${random.pick(["int", "long"])} ${name}(${type} *p, ${type} *q, int n) {
long sum = 0;\n${guard}\n${keeps}\n${body.join("\n")}\nreturn ${result};\n}`;
  }

  write(): string {
    const [random, name, type] = [this.#random, this.#name, this.#type];
    const helpers = random.several(1, 3, () => {
      const helper = `${name}_${this.#callees.length}`;
      const text = this.#helper(helper);
      this.#callees.push(helper);
      return text;
    });
    const second = random.oneIn(3) ? `${name}_other` : "b";
    const scan = type === "int" && random.oneIn(3) ? 'sscanf("12", "%d", &a);' : "";
    return [
      `static ${type} ${name}_global, ${name}_other, *${name}_kept;`,
      `struct ${name}_flags { int ready; long count; };\nstatic struct ${name}_flags ${name}_flags = { TRUE, 3 };`,
      `static int ${name}_holds(int flag) { return ${random.pick(["flag ? TRUE : FALSE", "!flag", "below(2) ? flag : FALSE", "flag"])}; }`,
      ...helpers,
      `static int ${name}_lent(${type} *p, ${type} *q, int n) { if (below(2)) *p = n + 1; *q += 1; return below(4); }`,
      `static void ${name}(void) {\n${type} a = 1, b = 2;\nlong sum = 0;\n${name}_kept = &${name}_global;\n${scan}`,
      ...random.several(3, 7, () => this.#use(["&a", `&${second}`], ["a", second])),
      ...random.several(2, 5, () => this.#onMembers()),
      random.oneIn(3) ? this.#onLent() : "",
      `printf("%.0f %.0f %.0f\\n", (double) a, (double) b, (double) *${name}_kept);\n}`,
    ].join("\n");
  }
}

export function generateParameterProgram(seed: number): string {
  const random = new Random(seed);
  const names = Array.from({ length: CASES }, (_, index) => `case${index}`);
  return [
    '#include <stdio.h>\n#include <string.h>\n#define TRUE 1\n#define FALSE 0\nstatic const char *word = "word";',
    RANDOMNESS,
    ...names.map((name) => new Case(random, name).write()),
    `int main(void) {\nint round;\nfor (round = 0; round < 4; round++) {\n${names.map((name) => `${name}();`).join("\n")}\n}\nreturn 0;\n}\n`,
  ].join("\n");
}
