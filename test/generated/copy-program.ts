import { Random } from "./random.ts";
import { RANDOMNESS } from "./text-program.ts";

/**
 * Programs that keep literals and heap copies of text in members, tables and variables. Most only read them. Some write
 * through one name and read through another, or compare the pointers, and must then keep their bytes.
 */
const CASES = 25;

const HELPERS = String.raw`#include <stdio.h>
#include <stdlib.h>
#include <string.h>
${RANDOMNESS}
static void show(const char *text) { printf("[%s]\n", text ? text : "none"); }
static void mark(char *text) { if (text && text[0]) text[0] = '#'; }`;

class Case {
  readonly #random: Random;
  readonly #name: string;

  constructor(random: Random, name: string) {
    this.#random = random;
    this.#name = name;
  }

  #pointer = (): string => this.#random.pick(["one.text", "one.note", "two->text", "local", `${this.#name}_kept`]);
  #text = (): string => this.#random.pick(['"Müller"', '""', "buffer", `${this.#name}_names[below(3)]`]);

  /** Each pointer only ever holds NULL or a copy, so that it can be written to. */
  #copyTo(target: string): string {
    const text = this.#random.pick(['"Müller"', "buffer", `${this.#name}_names[turn % 3]`]);
    const size = this.#random.pick([`strlen(${text}) + 1`, `(1 + strlen(${text})) * sizeof(char)`, "20"]);
    const allocation = `(char *) ${this.#random.pick([`malloc(${size})`, `calloc(${size}, 1)`])}`;
    return this.#random.pick([
      `${target} = strdup(${this.#text()});`,
      `${target} = ${this.#name}_copy(${this.#text()});`,
      `if ((${target} = strdup(${this.#text()})) == NULL) exit(1);`,
      `${target} = ${allocation}; strcpy(${target}, ${text});`,
      `${target} = ${allocation}; if (!${target}) return; strcpy(${target}, ${text});`,
      `if (below(9) == 0 || (${target} = ${allocation}) == NULL) return; strcpy(${target}, ${text});`,
    ]);
  }

  /** The functions behind the pointer return literals, or a buffer that a caller may write to. */
  #throughPointer(): string {
    const call = `${this.#name}_steps[below(2)](&one)`;
    return this.#random.pick([
      `show(${call});`,
      `char *answer = ${call}; if (strcmp(answer, "OK")) show(answer);`,
      `char *answer = ${call}; if (answer[0] == 'b') answer[1] = '!'; show(${call});`,
    ]);
  }

  #statement(): string {
    const random = this.#random;
    const [pointer, other] = [this.#pointer(), this.#pointer()];
    return random.make<string>([
      [8, () => this.#copyTo(pointer)],
      [3, () => `${pointer} = ${random.pick([other, "NULL", `below(2) ? ${other} : NULL`])};`],
      [6, () => random.pick([`show(${pointer});`, `printf("%s.\\n", ${pointer});`])],
      [2, () => `if (${pointer} && ${random.pick([`!strcmp(${pointer}, "b")`, `${pointer}[0] == 'M'`])}) puts("is");`],
      [1, () => this.#throughPointer()],
      [2, () => `sprintf(buffer, "n%d", below(99));`],
      [1, () => `if (${pointer}) strcpy(buffer, ${pointer});`],
      [1, () => random.pick(["*two = one;", "memset(&one, 0, sizeof one);"])],
      [1, () => `{ char *gone = strdup(${this.#text()}); show(gone); if (gone) free(gone); }`],
      [
        1,
        () =>
          `for (at = 0; ${random.pick([`${this.#name}_names[at]`, "at < 4"])}; at++) show(${this.#name}_names[at]);`,
      ],
      [1, () => `printf("%d\\n", (int) (sizeof ${this.#name}_names / sizeof ${this.#name}_names[0]));`],
      [
        1,
        () =>
          random.pick([
            `mark(${pointer});`,
            `printf("%d\\n", ${pointer} == ${other});`,
            `if (${pointer}) *${pointer} = 0;`,
          ]),
      ],
      [1, () => (random.oneIn(4) ? `${this.#name}_names[1] = "changed";` : undefined)],
    ]);
  }

  write(): string {
    const name = this.#name;
    const body = this.#random.several(5, 14, () => `{ ${this.#statement()} }`).join("\n");
    return `struct ${name}_item { char *text; int number; char *note; };
static char *${name}_kept;
static char *${name}_copy(const char *text) {
  char *copy = malloc(strlen(text) + 1);
  if (copy == NULL) exit(1);
  strcpy(copy, text);
  return copy;
}
static char *${name}_names[] = { "a", "b", "third", NULL };
static char *${name}_first(struct ${name}_item *item) { return item->number++ % 2 ? "OK" : "PND"; }
static char *${name}_second(struct ${name}_item *item) { static char own[] = "buffer"; return below(2) ? own : "SQL"; }
static char *(*${name}_steps[])(struct ${name}_item *) = { ${name}_first, ${name}_second };
static void ${name}(void) {
static char buffer[20] = "start";
struct ${name}_item one = { NULL, 1 }, *two = calloc(1, sizeof *two);
char *local = NULL;
int at;
${body}
show(one.text); show(one.note); show(two->text); show(local); show(${name}_kept);
}`;
  }
}

export function generateCopyProgram(seed: number): string {
  const random = new Random(seed);
  const names = Array.from({ length: CASES }, (_, index) => `case${seed}_${index}`);
  const calls = names.map((name) => `${name}();`).join("\n");
  const main = `int main(void) {\nint round;\nfor (round = 0; round < 4; round++) {\n${calls}\n}\nreturn 0;\n}\n`;
  return [HELPERS, ...names.map((name) => new Case(random, name).write()), main].join("\n");
}
