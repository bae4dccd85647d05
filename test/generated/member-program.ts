import { Random } from "./random.ts";
import { RANDOMNESS } from "./text-program.ts";

/**
 * Programs whose structs stay as bytes, since they are dumped, and whose `char` members are used as text and as bytes in
 * turn. Text runs on from one member into the next, and callees change the struct before they read their argument.
 * The last member is long and ends in a zero that nothing writes, so all stays inside the struct.
 */
const CASES = 25;
const WORDS = ["", "a", "00", "def", "Mü", "M\\303", "\\274x", "overflows"];

const HELPERS = String.raw`#include <stdarg.h>
#include <stdio.h>
#include <string.h>
${RANDOMNESS}
static void dump(const void *bytes, int size) {
  const unsigned char *next = bytes;
  while (size-- > 0) printf("%02x", *next++);
  putchar('\n');
}
static char *watched;
static int spoil(void) { if (watched) watched[below(2)] = 'S'; return below(9); }
static void show(const char *text) { printf("[%s]\n", text); }
static void show_late(const char *text) { spoil(); printf("late [%s]\n", text); }
static void show_early(const char *text) { printf("early [%s]\n", text); spoil(); }
static void show_copy(const char *text) { const char *own = text; spoil(); show(own); }
static void show_twice(const char *text) { int turn; for (turn = 0; turn < 2; turn++) show_early(text); }
static void show_after(char *into, const char *text) { into[0] = 'T'; show(text); }
static void note(const char *format, ...) { va_list rest; va_start(rest, format); vprintf(format, rest); va_end(rest); spoil(); }
static void note_late(const char *format, ...) { va_list rest; va_start(rest, format); spoil(); vprintf(format, rest); va_end(rest); }`;

class Case {
  readonly #random: Random;
  readonly #name: string;

  constructor(random: Random, name: string) {
    this.#random = random;
    this.#name = name;
  }

  #word = (): string => `"${this.#random.pick(WORDS)}"`;
  #member = (row: string): string => `${row}${this.#random.pick(["code", "code", "name", "inner.tag"])}`;

  #test(text: string, other: string): string {
    return this.#random.pick([
      `!strcmp(${text}, ${this.#word()})`,
      `strcmp(${text}, ${other}) ${this.#random.pick(["==", "!=", "<"])} 0`,
      `memcmp(${text}, "00", 2) == 0`,
      `strncmp(${text}, "de", ${this.#random.between(1, 3)})`,
      `strlen(${text}) ${this.#random.pick(["> 0", "== 3"])}`,
      this.#random.pick([`*${text} == 0`, `${text}[0] == 'a'`, `${text}[0] < 0`, `${text}[1] == '0'`]),
    ]);
  }

  #statement(): string {
    const random = this.#random;
    const rows = random.oneIn(2) ? ["row.", "other->"] : ["other->", "row."];
    const [text, other] = rows.map(this.#member) as [string, string];
    const whileShort = (code: string): string => `if (strlen(${text}) < 6 && strlen(${other}) < 9) ${code}`;
    return random.make<string>([
      [8, () => `strcpy(${text}, ${this.#word()});`],
      [3, () => whileShort(`strcpy(${text}, ${other});`)],
      [2, () => whileShort(random.pick([`strcat(${text}, ${this.#word()});`, `strncat(${text}, ${other}, 2);`]))],
      [2, () => `sprintf(${text}, ${random.pick(['"%d", spoil()', '"%.3s.", local', '"%c-", below(2) * 65'])});`],
      [1, () => `snprintf(${text}, ${random.between(1, 4)}, "%s", ${other});`],
      [2, () => random.pick([`${text}[0] = 0;`, `*${text} = 0;`, `${text}[2] = 0;`, `${text}[1] = 'x';`])],
      [1, () => random.pick([`memset(${text}, 0, sizeof ${text});`, `memcpy(${text}, "0000", 4);`])],
      [8, () => `if (${this.#test(text, other)}) printf("holds %d\\n", __LINE__);`],
      [1, () => `switch (${text}[0]) { case 'a': puts("a"); break; case 'M': puts("M"); }`],
      [2, () => `{ strncpy(local, ${text}, 5); local[5] = 0; show(local); }`],
      [3, () => `${random.pick(["show", "show_late", "show_early", "show_copy", "show_twice"])}(${text});`],
      [2, () => `${random.pick(["note", "note_late"])}("%s %.2s\\n", ${text}, ${other});`],
      [1, () => `show_after(${random.pick([text, other])}, ${text});`],
      [1, () => random.pick([`printf("%d %s\\n", spoil(), ${text});`, `printf("%s %d\\n", ${text}, spoil());`])],
      [1, () => `printf("%d %s\\n", (int) sizeof ${text}, below(2) ? ${text} : ${other});`],
      [random.oneIn(3) ? 2 : 0, () => `watched = ${text};`],
    ]);
  }

  write(): string {
    const name = this.#name;
    const link = this.#random.oneIn(3) ? `struct ${name} *next; ` : "";
    const body = this.#random.several(8, 18, () => this.#statement()).join("\n");
    return `struct ${name}_part { char tag[4]; };
struct ${name} { ${link}char code[4]; char name[6]; struct ${name}_part inner; char rest[50]; };
static void ${name}(void) {
static struct ${name} rows[2] = { { .code = "abcd", .name = "ef" } };
struct ${name} row = rows[below(2)], *other = &rows[below(2)];
char local[8] = "loc";
watched = (char *) ${this.#random.pick(["&row", "other"])} + ${link ? 8 : 0};
${body}
dump(&row, sizeof row);
dump(other, sizeof *other);
}`;
  }
}

export function generateMemberProgram(seed: number): string {
  const random = new Random(seed);
  const names = Array.from({ length: CASES }, (_, index) => `case${seed}_${index}`);
  const calls = names.map((name) => `${name}();`).join("\n");
  const main = `int main(void) {\nint round;\nfor (round = 0; round < 4; round++) {\n${calls}\n}\nreturn 0;\n}\n`;
  return [HELPERS, ...names.map((name) => new Case(random, name).write()), main].join("\n");
}
