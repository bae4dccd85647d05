import { Random } from "./random.ts";
import { RANDOMNESS } from "./text-program.ts";

const CASES = 12;

/** Some can take a message, and the others use their format or their arguments in a way that must prevent it. */
const LOGGERS = String.raw`
static int level = 2, shared, calls;
static char note[24] = "note";
static struct { int count; char *name; short small; } state;
static void log_plain(const char *format, int at, ...) {
  va_list list;
  if (at > level) return;
  va_start(list, at); vprintf(format, list); va_end(list);
}
static int log_inner(char *buffer, const char *format, va_list list) { return vsnprintf(buffer, 90, format, list); }
static void log_nested(const char *format, int at, ...) {
  char buffer[90];
  va_list list;
  sprintf(note, "n%d", ++calls % 50);
  if (format == NULL) return;
  va_start(list, at); at += log_inner(buffer, format, list); va_end(list);
  printf("<%s> %d\n", buffer, at);
}
static void log_twice(const char *format, int at, ...) {
  va_list list;
  va_start(list, at); vprintf(format, list); va_end(list);
  va_start(list, at); vfprintf(stdout, format, list); va_end(list);
}
static void log_measured(const char *format, int at, ...) {
  va_list list;
  va_start(list, at); vprintf(format, list); va_end(list);
  printf(" %d\n", (int) strlen(format));
}
static void log_also(const char *format, int at, ...) {
  va_list list;
  va_start(list, at); vprintf(format, list); va_end(list);
  va_start(list, at); vprintf("(%d)\n", list); va_end(list);
}
static void log_peeking(const char *format, int at, ...) {
  va_list list;
  va_start(list, at); printf("[%d]", va_arg(list, int)); va_end(list);
  va_start(list, at); vprintf(format, list); va_end(list);
}
static int bump(void) { return ++shared % 5; }
static int peek(void) { printf("~%d ", shared); return shared % 3; }
static char *find(int n) { return n % 3 ? "found" : NULL; }
static int *maybe(int n) { return n % 2 ? &shared : NULL; }
#define TRACE(what, value) do { printf("%s:%d %s ", __func__, __LINE__, what); printf("%d\n", value); } while (0)
#define TWICE(value) printf("%d ", value); shared++; printf("%d\n", value)
#define FIRST(value) { printf("%d ", value); putchar('.'); }
#define WHEN(test, value) do { if (test) { printf("%d ", (value) + b); peek(); } } while (0)
#define NEVER(value) do { if (level > 5) { printf("%d", value); puts("!"); } } while (0)
#define PAD(text) do { text[sizeof(text) - 2] = 0; if (strlen(text) < 3) strcat(text, "_"); puts(text); } while (0)
#define STORE(place, value) do { place = value; printf("%d ", place); peek(); } while (0)
#define NEED(test, leave) do { if (!(test)) { printf("line %d\n", __LINE__); bump(); leave; } } while (0)
#define NEED_IN_LOOP(test, leave) if (!(test)) { puts(#test); leave; }
#define FAIL(code, leave) { printf("failed %d\n", code); bump(); leave; }`;

const WORDS = [
  " ",
  ": ",
  "\\n",
  "\\n\\t  a label that takes up a good part of a line = ",
  "100%% ",
  "${x} `\\\\n` ",
  "d",
  "é",
  ",\\n",
];

/** Functions of tests, stores and returns in the orders that tidying looks for, which log what they do. */
class Case {
  readonly #random: Random;
  readonly #ordersFloats: boolean;
  readonly #result: "void" | "int" | "BOOL";

  constructor(random: Random) {
    this.#random = random;
    this.#ordersFloats = random.oneIn(2);
    this.#result = random.pick(["void", "int", "BOOL"] as const);
  }

  #number(): string {
    return this.#random.pick(["a", "b", "a + 1", "3", "0", "-1", "shared", "state.count", "below(4)", "peek()"]);
  }

  #test(depth = 0): string {
    const random = this.#random;
    const operator = (): string => random.pick(["<", "<=", ">", ">=", "==", "!="]);
    return random.make<string>([
      [4, () => `${random.pick(["a", "b", "1", "2"])} ${operator()} ${random.pick(["a", "b", "below(4)", "bump()"])}`],
      [
        this.#ordersFloats ? 2 : 0,
        () => random.pick([`ratio ${operator()} 1`, `1 ${operator()} ratio`, `halved(ratio) ${operator()} a`]),
      ],
      [2, () => `(${random.pick(["a", "b", "shared", "state.small"])} = below(9) * 20000 % 7) ${operator()} 2`],
      [1, () => `(${random.pick(["text", "state.name"])} = find(below(9))) ${random.pick(["== NULL", "!= NULL", ""])}`],
      [1, () => random.pick(["a", "!b", "text", "!(a = below(3))", "below(2)"])],
      [depth < 2 ? 2 : 0, () => `(${this.#test(depth + 1)} ${random.pick(["&&", "||"])} ${this.#test(depth + 1)})`],
    ]);
  }

  #log(): string {
    const random = this.#random;
    const values = random.several(0, 5, () =>
      random.pick([
        ["%d", random.pick(["a", "b - a", "state.small", "__LINE__", "'x'", "a > b", "(char) (a * 77)"])],
        [random.pick(["%ld", "%lu", "%d", "%lx", "%-6ld"]), random.pick(["wide", "-wide", "(unsigned long) -wide"])],
        [random.pick(["%u", "%d", "%05x", "%hhd"]), random.pick(["(unsigned) a - 3", "(unsigned short) (a - 3)"])],
        [
          random.pick(["%s", "%s", "%-7s", "%.2s"]),
          random.pick(["note", '"50%"', "word", "__func__", 'text ? text : ""']),
        ],
        [random.pick(["%f", "%7.2f", "%g"]), "a / 3.0"],
        [random.pick(["%c", "%i"]), "'a' + (a & 7)"],
        ["%*d", "4, b"],
      ]),
    );
    const all = [["%d", "b"], ...values];
    const format = `"${all.map(([conversion]) => random.pick(WORDS) + conversion).join("")}${random.pick(WORDS)}"`;
    const args = all.map(([, value]) => value).join(", ") + random.pick(["", "", "", "", ", a"]);
    const logger = random.pick(["plain", "plain", "nested", "nested", "twice", "measured", "also", "peeking"]);
    return random.pick([
      `printf(${format}, ${args});`,
      `log_${logger}(${format}, ${random.pick(["1", "3", "bump()"])}, ${args});`,
      `log_${logger}(${format}, ${random.pick(["1", "bump()"])}, ${random.pick(["shared", "peek()"])}${args.slice(1)});`,
      `{ char line[600]; sprintf(line, ${format}, ${args}); puts(line); }`,
    ]);
  }

  /** Their arguments are evaluated once, twice or never, and before or after what changes them. */
  #macro(): string {
    const random = this.#random;
    const value = (): string =>
      random.pick(["a", "a", "b + 1", "4", "0", "shared", "state.count", "*out", "a++", "bump()", "word[1]"]);
    const leave = (): string =>
      this.#return()
        .replace(/.*return/, "return")
        .replace(";", "");
    return random.pick([
      `TRACE(${random.pick(['"x"', "word", "note"])}, ${value()});`,
      `{ TWICE(${value()}); }`,
      `FIRST(${value()})`,
      `WHEN(${value()}, ${value()});`,
      `WHEN(maybe(a), *maybe(a)); WHEN(text, *text); WHEN(a, 12 / a);`,
      `NEVER(${random.pick([value(), "*text", "7 / (a - a)"])});`,
      `PAD(${random.pick(["word", "note"])});`,
      `STORE(${random.pick(["a", "shared", "*out", "state.small"])}, ${random.pick(["3", "b", "shared + 1", "bump()"])});`,
      `NEED(${this.#test()}, ${leave()});`,
      `NEED(${value()}, ${leave()});`,
      `for (int i = 0; i < 2; i++) { NEED${random.pick(["", "_IN_LOOP"])}(below(2), ${random.pick(["break", "continue"])}); peek(); }`,
      `if (!below(4)) FAIL(${value()}, ${leave()})`,
    ]);
  }

  #return(): string {
    const values = { void: [""], int: ["a", "0", "-1", "b + 1", "shared"], BOOL: ["TRUE", "FALSE"] }[this.#result];
    const store = this.#random.pick(["", "", `a = ${this.#number()}; `, `*out = ${this.#number()}; `]);
    return `${store}return ${this.#random.pick(values)};`;
  }

  #block(depth: number): string {
    const random = this.#random;
    const statements = random.several(random.below(2), random.pick([1, 1, 2, 7]), () => this.#statement(depth + 1));
    return `{\n${[...statements, ...(random.oneIn(3) ? [this.#return()] : [])].join("\n")}\n}`;
  }

  #statement(depth: number): string {
    const random = this.#random;
    const target = random.pick(["a", "b", "shared", "state.count", "state.small", "*out"]);
    const nests = Number(depth < 3);
    return random.make<string>([
      [3, () => this.#log()],
      [3, () => this.#macro()],
      [2, () => `${target} = ${this.#number()};`],
      [1, () => `${target} = 7; ${random.pick(["", "peek();", "b++;"])} ${target} = ${this.#number()};`],
      [2, () => `if (${this.#test()}) ${target} = ${this.#number()}; else ${target} = ${this.#number()};`],
      [1, () => `if (${this.#test()}) { if (${this.#test()}) ${this.#log()} }`],
      [2 * nests, () => `if (${this.#test()}) ${this.#block(depth)}`],
      [2 * nests, () => `if (${this.#test()}) ${this.#block(depth)} else ${this.#block(depth)}`],
      [
        nests,
        () =>
          `if (${this.#test()}) ${this.#block(depth)} else { /* then */ if (${this.#test()}) ${this.#block(depth)} }`,
      ],
      [
        nests,
        () =>
          `for (int i = 0; i < 2; i++) { if (${this.#test()}) ${this.#block(depth)} else ${random.pick(["break", "continue"])}; }`,
      ],
    ]);
  }

  write(name: string): string {
    const random = this.#random;
    const body = random.several(0, 3, () => this.#statement(1));
    const last = random.pick([`if (${this.#test()}) ${this.#block(0)}`, `if (${this.#test()}) { ${this.#return()} }`]);
    const other = random.oneIn(2) ? ` else ${this.#block(1)}` : "";
    const call = `${name}_body(below(4), below(3) ? below(5) : NAN, &out)`;
    return `static ${this.#result} ${name}_body(int a, double ratio, int *out) {
int b = below(4);
long wide = below(3) * 3000000000L + 1;
char word[8] = "word", *text = find(b);
${body.join("\n")}
${last}${other}
${this.#result === "void" ? "" : this.#return()}
}
static void ${name}(void) {
int out = 5, result = 0;
${this.#result === "void" ? call : `result = ${call}${this.#result === "BOOL" ? " ? 4 : 5" : ""}`};
printf("= %d %d %d %d %d %d\\n", result, out, shared, state.count, state.small, state.name != NULL);
}`;
  }
}

export function generatePhrasingProgram(seed: number): string {
  const random = new Random(seed);
  const names = Array.from({ length: CASES }, (_, index) => `case${index}`);
  return [
    ...["math", "stdarg", "stdio", "string"].map((header) => `#include <${header}.h>`),
    "#define TRUE 1\n#define FALSE 0\ntypedef int BOOL;",
    RANDOMNESS,
    LOGGERS,
    "static double halved(double value) { return value / 2; }",
    ...names.map((name) => new Case(random).write(name)),
    `int main(void) {\nfor (int round = 0; round < 25; round++) {\n${names.map((name) => `${name}();`).join("\n")}\n}\nreturn 0;\n}\n`,
  ].join("\n");
}
