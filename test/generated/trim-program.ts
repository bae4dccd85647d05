import { Random } from "./random.ts";

/**
 * Programs of functions that trim text in many ways, each with details that are picked at random. Many are then no
 * trim, or another one than they seem, and each is tried on all the texts.
 */
const CASES = 60;
const TEXTS = [
  "",
  " ",
  "   ",
  "a",
  " a",
  "a ",
  "  a b  ",
  "\\t a\\n ",
  " \\n\\t",
  "0a0",
  "\\001a\\002",
  " ü ",
  "..a..",
];

class Case {
  readonly #random: Random;

  constructor(random: Random) {
    this.#random = random;
  }

  /** Mostly the first. */
  #usually(usual: string, ...others: string[]): string {
    return this.#random.oneIn(6) ? this.#random.pick(others) : usual;
  }

  /** No NUL is blank, so that no loop passes one. */
  #isBlank(character: string): string {
    return this.#random.pick([
      `${character} == ' '`,
      `(${character} == ' ' || ${character} == '\\n')`,
      `isspace((unsigned char) ${character})`,
      `(${character} <= 32 && ${character} > 1)`,
      `(${character} && ${character} <= 32)`,
      `BLANK(${character})`,
      `is_blank(${character}) != 0`,
      `${character} == ${this.#random.pick(["'0'", "'.'"])}`,
    ]);
  }

  #right(): string {
    const inside = this.#usually("i >= 0", "i > 0", "i > -1", "i >= 2");
    const cut = `s[i + 1] = ${this.#usually("0", "'\\0'", "s[i + 1] ? '#' : 0")};`;
    return this.#random.pick([
      `for (i = strlen(s) - 1; ${inside}; i--) if (!(${this.#isBlank("s[i]")})) break; ${cut}`,
      `i = strlen(s) - ${this.#usually("1", "(s[0] ? 2 : 1)")}; while (${inside} && ${this.#isBlank("s[i]")}) i--; ${cut}`,
      `for (i = strlen(s) - 1; ${inside}; i--) { if (${this.#isBlank("*(s + i)")}) s[i] = 0; else ${this.#usually("break", "continue")}; }`,
      `i = strlen(s); while (i > ${this.#usually("0", "1")} && ${this.#isBlank("s[i - 1]")}) ${this.#usually("--i", "s[--i] = 0", "i = 0")}; s[i] = 0;`,
      `p = s + strlen(s) - 1; while (p ${this.#usually(">=", ">")} s && ${this.#isBlank("*p")}) p--; *++p = 0;`,
    ]);
  }

  #left(): string {
    return this.#random.pick([
      `for (p = s; ${this.#isBlank("*p")}; p++) ${this.#usually(";", "if (p > s) break;", "*p = '_';")} strcpy(copy, p); strcpy(s, copy);`,
      `i = 0; while (${this.#usually("", "i < strlen(s) && ", "i < 1 && ")}${this.#isBlank("s[i]")}) i++; strcpy(copy, &s[i]); ${this.#usually("strcpy(s, copy);", "")}`,
    ]);
  }

  function(name: string, earlier: string | undefined): string {
    const random = this.#random;
    const guard = random.pick([
      "",
      "",
      "if (!s || !*s) return s;",
      "if (s == NULL) return NULL;",
      "if (strlen(s) < 2) return s;",
    ]);
    const steps = random.several(1, 2, () =>
      random.make<string>([
        [4, () => this.#right()],
        [2, () => this.#left()],
        [1, () => earlier && `${earlier}(s);`],
      ]),
    );
    const result = this.#usually("s", "s + (s[0] != 0)", '"other"');
    return `static char *${name}(char *s) {\nint i; char *p; char copy[20];\n${guard}\n${steps.join("\n")}\nreturn ${result};\n}`;
  }

  trial(name: string): string {
    const text = this.#random.pick(["text", "text", "row.text"]);
    const use = this.#random.pick([
      `${name}(${text});`,
      `printf("%s|", ${name}(${text}));`,
      `strcpy(other, ${name}(${text}));`,
    ]);
    return `static void try_${name}(const char *given) {
struct { char text[12]; int number; } row;
char text[12], other[12] = "";
snprintf(${text}, sizeof text, "%s", given);
${use}
printf("%s|%s|\\n", ${text}, other);
}`;
  }
}

export function generateTrimProgram(seed: number): string {
  const random = new Random(seed);
  const names = Array.from({ length: CASES }, (_, index) => `trim${index}`);
  const cases = names.flatMap((name, at) => [
    new Case(random).function(name, names[at - 1]),
    new Case(random).trial(name),
  ]);
  const calls = names.map((name) => `try_${name}(texts[at]);`).join("\n");
  return `#include <ctype.h>
#include <stdio.h>
#include <string.h>
#define BLANK(c) ((c) == ' ' || (c) == '\\t')
static int is_blank(int c) { if (c == ' ') return 1; return c == '\\t'; }
static const char *texts[] = { ${TEXTS.map((text) => `"${text}"`).join(", ")} };
${cases.join("\n")}
int main(void) {\nint at;\nfor (at = 0; at < ${TEXTS.length}; at++) {\n${calls}\n}\nreturn 0;\n}\n`;
}
