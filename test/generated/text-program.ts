import { Random } from "./random.ts";

/**
 * Programs that write `char` arrays and varchars in every way, so that old bytes stay behind a NUL and come to light again.
 * In ECPG no array's last byte is ever written, so gcc's build is defined. Pro*C programs may also fill an array.
 */
export type Dialect = "ecpg" | "proc";

const SIZE = 12;
const CASES = 60;
const WORDS = ["", "a", "bc", "def", "Müller", "longer one", "eleven long", "M\\303"];

export const TEXT_SCHEMA = `create table word (id int, body varchar(40));
  insert into word values (0, 'x'), (1, 'seven c'), (2, null), (3, 'eleven long'), (3, 'twice'), (5, 'far too long for any of them');`;

export const TEXT_INPUT = "one\n\nsecond line\nx\n".repeat(12);

export const RANDOMNESS = `static unsigned turn = 1;
static int below(int limit) { turn = turn * 1103515245 + 12345; return (turn >> 16) % limit; }`;

const HELPERS = String.raw`${RANDOMNESS}
static void show(int line, const char *text) { printf("%d [%.12s]\n", line, text); }
static int label(char *text, int number) { return below(3) ? sprintf(text, "n%d", number) : -1; }
static void chop(char *text) { char *end = strchr(text, 'e'); if (end) *end = 0; }
static int scribble(char *text) { text[below(4)] = '#'; return below(2); }
static void all_bytes(const char *text) { int at; for (at = 0; at < 12; at++) putchar(text[at] ? text[at] : '~'); }
static void trim(char *text) { int at = strlen(text) - 1; while (at >= 0 && text[at] > 'f') text[at--] = 0; }
static void shout(char *text) { int at; for (at = 0; at < strlen(text); at++) if (text[at] == 'e') text[at] = 'E'; }
static void overshoot(char *text) { int at, end = strlen(text); for (at = 0; at <= end && at < 11; at++) text[at] = '='; }
static void ending(const char *text) { printf("%.9s\n", text + strlen(text) - 2); }
static char *spelled(int number) { static char own[8]; sprintf(own, "s%d", number); return own; }
static char sent[12];
static char *kept;
static void keep(char *text) { kept = text; }`;

class Case {
  readonly #random: Random;
  readonly #dialect: Dialect;
  readonly #arrays: readonly string[];
  readonly #varchar: string;
  readonly #helpers: string[] = [];
  #buffer = "";
  #callee: string | undefined;

  constructor(random: Random, dialect: Dialect, index: number) {
    [this.#random, this.#dialect] = [random, dialect];
    [this.#arrays, this.#varchar] = [[`a${index}`, `b${index}`], `v${index}`];
  }

  #word = (): string => `"${this.#random.pick(WORDS)}"`;
  #count = (): number => this.#random.pick([1, 3, 7, SIZE - 1, this.#dialect === "proc" ? SIZE : 2]);
  #row = (): string => `row = below(${this.#dialect === "proc" ? 6 : 5});`;

  #onArray(): string {
    const random = this.#random;
    const [text, other] = random.oneIn(2) ? this.#arrays : this.#arrays.toReversed();
    const count = this.#count();
    return random.make<string>([
      [4, () => `strcpy(${text}, ${this.#word()});`],
      [2, () => `if (strlen(${other}) < ${SIZE}) strcpy(${text}, ${other});`],
      [2, () => `if (strlen(${text}) < 8) ${random.pick([`strcat(${text}, "+1")`, `strncat(${text}, ${other}, 3)`])};`],
      [2, () => `snprintf(${text}, ${random.between(1, SIZE)}, "%d%.12s", below(99), ${other});`],
      [1, () => `if (sprintf(${text}, "%c%d", below(2) * 65, below(99)) > 2) puts("long");`],
      [4, () => `memset(${text}, 0, ${random.pick([`sizeof ${text}`, `sizeof ${text}`, 4])});`],
      [2, () => `${text}[${random.pick([0, 2, SIZE - 1, "below(5)"])}] = 0;`],
      [3, () => `strncpy(${text}, ${random.pick([other, this.#word()])}, ${random.pick([count, "below(6)"])});`],
      [1, () => `memcpy(${text}, "0123456789abcdef", ${count});`],
      [2, () => `{ strncpy(${text}, ${other}, ${count}); ${text}[${random.below(Math.min(count + 2, SIZE))}] = 0; }`],
      [1, () => `fgets(${text}, ${random.between(2, SIZE)}, stdin);`],
      [1, () => `if (${random.pick(["", "!"])}fgets(${text}, sizeof ${text}, stdin)) show(__LINE__, ${text});`],
      [1, () => `sscanf(below(2) ? "up down" : "", "${random.pick(["%s", "%3c"])}", ${text});`],
      [2, () => random.pick([`label(${text}, 7);`, `if (label(${text}, 8) < 0) puts("none");`, `chop(${text});`])],
      [
        2,
        () =>
          random.pick([`scribble(${text});`, `row = scribble(${text});`, `while (scribble(${text})) puts("again");`]),
      ],
      [1, () => (random.oneIn(3) ? `all_bytes(${text});` : undefined)],
      [1, () => (random.oneIn(3) ? `{ keep(${text}); strcpy(${text}, "k"); show(__LINE__, kept); }` : undefined)],
      [
        3,
        () =>
          `{ ${this.#row()} EXEC SQL SELECT body INTO :${text}${random.pick(["", ":flag"])} FROM word WHERE id = :row ORDER BY 1; }`,
      ],
      [
        1,
        () =>
          `{ EXEC SQL SELECT length(:${text}) INTO :row:flag FROM word WHERE id = 0; printf("%d %d\\n", row, (int) sqlca.sqlcode); }`,
      ],
      [3, () => `if (${this.#test(text!, other!)}) show(__LINE__, "holds");`],
      [
        2,
        () =>
          `{ strcpy(${text}, "M\\303"); strcat(${text}, "\\274ller"); ${random.pick([`strcpy(${other}, "Müller");`, ""])} if (!strcmp(${text}, ${other})) puts("same"); }`,
      ],
      [
        1,
        () =>
          `{ strcpy(${text}, "ab"); if (below(2)) strcat(${text}, "cde"); snprintf(${other}, ${random.between(3, 8)}, "%s.", ${text}); }`,
      ],
      [2, () => `${random.pick(["trim", "trim", "shout", "overshoot"])}(${text});`],
      [1, () => `switch (${text}[0]) { case 'a': case 'M': puts("first"); break; case 's': puts("second"); }`],
      [1, () => `if (strlen(${text}) < ${SIZE}) ${text}[strlen(${text})] = 0;`],
      [5, () => this.#partOf(text!, other!)],
      [2, () => this.#throughBuffer(text!)],
      [2, () => this.#throughPointer(text!, other!)],
      [4, () => this.#throughHelper(text!, other!)],
      [5, () => `show(__LINE__, ${random.pick([text, `below(2) ? ${text} : ${other}`])});`],
    ]);
  }

  #test(text: string, other: string): string {
    const [literal, count] = [this.#random.pick(["bc", "def", "longer", "start"]), this.#random.between(1, 3)];
    return this.#random.pick([
      `!strcmp(${text}, ${other})`,
      `strcmp(${text}, ${this.#word()}) != 0`,
      `strncmp(${text}, "${literal}", ${count + 1}) == 0`,
      `0 ${this.#random.pick(["==", "!=", "<"])} memcmp("${literal}", ${text}, ${count})`,
      this.#random.pick([`'d' == ${text}[0]`, `*${text} != 's'`, `!${text}[0]`, `${text}[0] < 'c'`]),
      `strlen(${text}) ${this.#random.pick(["> 0", "< 1", ">= 1", "> 1"])}`,
    ]);
  }

  /** Reads that may pass the NUL, and the writes that leave nothing behind it. */
  #partOf(text: string, other: string): string {
    const random = this.#random;
    const at = random.pick([1, 2, 5, 9, "below(1) + 3", "turn % 7"]);
    const letter = random.pick(["'c'", "'e'", "' '", "'7'", "0"]);
    return random.pick([
      `printf("%.2s\\n", ${random.pick([`${text} + ${at}`, `&${text}[${at}]`])});`,
      `{ strncpy(${other}, ${text} + ${at}, 2); ${other}[2] = 0; }`,
      `if (strlen(${text}) > 1) ${random.pick([`show(__LINE__, ${text} + strlen(${text}) - 2)`, `ending(${text})`])};`,
      `if (${text}[${at}] == ${letter}) printf("%d\\n", ${text}[${at}] + ${text}[2]);`,
      `if (${text}[0] && ${text}[strlen(${text}) - 1] != ${letter}) ${text}[strlen(${text}) - 1] = 0;`,
      `if (${random.pick([`(char *) strstr(${text}, "ll")`, `!strchr(${text}, 'e')`, `strstr(${text}, " o") == NULL`])}) puts("so");`,
      `{ memcpy(sent, ${text} + ${random.below(3)}, 9); all_bytes(sent); }`,
      `if (strlen(${text}) < 7) ${random.pick([`sprintf(${text} + strlen(${text}), "%c%d", below(2) * 65, 42)`, `sprintf(&${text}[strlen(${text})], "-%d", turn % 99)`, `strcpy(${text} + strlen(${text}), "+3")`])};`,
      `sprintf(${text}, "%${random.pick(["011", "010", "5"])}d", below(99));`,
      `memcpy(${text}, ${random.pick(['"0123456789a", 11', '"ab", 3', '"ab", 2'])});`,
      `printf("%d\\n", (int) strlen(${text}));`,
      `{ int length; length = sprintf(${text}, "l%d", below(99)); ${random.pick(["", 'printf("%d\\n", length);'])} }`,
      `strncpy(${text}, ${random.pick(['below(2) ? "xy" : "z"', `spelled(below(99))`])}, ${random.pick([2, SIZE - 1])});`,
      `if (strlen(${other}) < 8) memcpy(${text}, ${other}, strlen(${other}));`,
    ]);
  }

  /** A function that returns its own static array, which the next call overwrites. */
  #throughBuffer(text: string): string {
    const name = `${this.#varchar}_buffer`;
    this.#buffer = `static char *${name}(int n) { static char own[8]; if (n) sprintf(own, "b%d", n); return own; }`;
    const call = (): string => `${name}(below(4))`;
    return this.#random.make<string>([
      [3, () => `show(__LINE__, ${call()});`],
      [3, () => `strcpy(${text}, ${call()});`],
      [1, () => `printf("%s %s\\n", ${name}(1), ${name}(2));`],
      [1, () => `{ char *first = ${call()}; ${call()}; puts(first); }`],
    ]);
  }

  /** A pointer that stands for an array, or that seems to. */
  #throughPointer(text: string, other: string): string {
    const random = this.#random;
    const isProc = this.#dialect === "proc";
    const declaration = `${random.pick(["", "static "])}char *p;${isProc ? ` EXEC SQL VAR p IS STRING(${random.pick([SIZE, SIZE, 8])});` : ""}`;
    const uses = [`strcpy(p, ${this.#word()});`, "show(__LINE__, p);", `if (below(2)) p = ${other};`];
    if (isProc)
      uses.push(
        `${this.#row()} EXEC SQL SELECT body INTO :p:flag FROM word WHERE id = :row ORDER BY 1;`,
        `EXEC SQL SELECT length(:p) INTO :row:flag FROM word WHERE id = 0; printf("%d %d\\n", row, (int) sqlca.sqlcode);`,
      );
    return `{ ${declaration} p = ${text}; ${random.several(1, 3, () => random.pick(uses)).join(" ")} }`;
  }

  /** A function of the case's own, whose parameters and result can be strings if all its callers' are. */
  #throughHelper(text: string, other: string): string {
    const random = this.#random;
    if (this.#helpers.length === 0 || random.oneIn(2)) this.#helpers.push(this.#helper(this.#helpers.length));
    const name = `${this.#varchar}_${random.below(this.#helpers.length)}`;
    const call = `${name}(${text}, ${random.pick([other, this.#word()])})`;
    return random.pick([
      `${call};`,
      `show(__LINE__, ${call});`,
      `if (!strcmp(${call}, "yes")) show(__LINE__, ${text});`,
    ]);
  }

  #helper(index: number): string {
    const random = this.#random;
    const statement = (): string =>
      random.pick([
        `if (strlen(from) < ${SIZE}) strcpy(into, from);`,
        `if (below(2)) strcpy(into, ${this.#word()});`,
        `sprintf(into, "n%d", below(99));`,
        `if (strlen(into) < 8) strcat(into, "+2");`,
        `memset(into, 0, ${random.pick([SIZE, 3])});`,
        `strncpy(into, from, ${random.pick([3, SIZE - 1])});`,
        "show(__LINE__, into);",
        "trim(into);",
        `into[${random.pick([2, SIZE - 1])}] = 0;`,
        `if (${this.#test("from", "into")}) return "early";`,
        index > 0 ? `${this.#varchar}_${index - 1}(into, from);` : "",
      ]);
    const body = random.several(1, 3, statement).join("\n");
    return `static const char *${this.#varchar}_${index}(char *into, const char *from) {\n${body}\nreturn below(2) ? "yes" : "no";\n}`;
  }

  #onVarchar(): string {
    const [random, v] = [this.#random, this.#varchar];
    const fetch = (): string =>
      `${this.#row()} EXEC SQL SELECT substr(body, 1, 11) INTO :${v}:flag FROM word WHERE id = :row ORDER BY 1;`;
    const [measure, end] = [`${v}.len = strlen(${v}.arr);`, `${v}.arr[${v}.len] = 0;`];
    return random.make<string>([
      [4, () => `{ strcpy(${v}.arr, ${this.#word()}); ${random.oneIn(4) ? "" : measure} }`],
      [1, () => `${v}.len = sprintf(${v}.arr, "%d", below(999));`],
      [4, () => `{ ${fetch()} ${random.oneIn(3) ? "" : end} }`],
      [2, () => random.pick([measure, end, `${v}.len = 0;`, `${v}.len = 2;`])],
      [
        2,
        () =>
          random.pick([`memset(&${v}, 0, sizeof ${v});`, `memset(${v}.arr, 0, sizeof ${v}.arr);`, `${v}.arr[0] = 0;`]),
      ],
      [3, () => `show(__LINE__, (char *) ${v}.arr);`],
      [2, () => `printf("%d <%.*s>\\n", ${v}.len, ${v}.len, ${v}.arr);`],
      [1, () => `{ strncpy(${this.#arrays[0]}, ${v}.arr, ${v}.len); ${this.#arrays[0]}[${v}.len] = 0; }`],
      [1, () => `{ EXEC SQL SELECT octet_length(:${v}) INTO :row:flag FROM word WHERE id = 0; printf("%d\\n", row); }`],
    ]);
  }

  #statement(depth: number): string {
    const random = this.#random;
    const inner = (): string => `{\n${random.several(1, 2, () => this.#statement(depth - 1)).join("\n")}\n}`;
    const nesting = Number(depth > 0);
    return random.make<string>([
      [8, () => this.#onArray()],
      [5, () => this.#onVarchar()],
      [this.#callee ? 2 : 0, () => `${this.#callee}();`],
      [2 * nesting, () => `if (below(2)) ${inner()}${random.oneIn(2) ? ` else ${inner()}` : ""}`],
      [
        nesting,
        () => `while (below(3)) { ${inner()} if (below(2)) ${random.pick(["break", "continue"])}; ${inner()} }`,
      ],
      [nesting, () => `switch (below(3)) { case 0: ${inner()} case 1: ${inner()} }`],
      [nesting, () => `if (below(3) == 0) goto done;`],
    ]);
  }

  #function(name: string, locals: string, length: number): string {
    const body = this.#random.several(2, length, () => this.#statement(2));
    return `static void ${name}(void) {\n${locals}\n${body.join("\n")}\ndone:\n${this.#statement(0)}\n}`;
  }

  /** A function, with its own variables or with globals that it shares with another. */
  write(name: string): string {
    const functions = this.#functions(name);
    return [this.#buffer, ...this.#helpers, functions].join("\n");
  }

  #functions(name: string): string {
    const arrays = this.#arrays.map((array) => `char ${array}[${SIZE}] = ${this.#random.pick(['""', '"start"'])};`);
    const variables = hostVariables(`${arrays.join(" ")} varchar ${this.#varchar}[${SIZE}];`);
    if (!this.#random.oneIn(3))
      return this.#function(name, `${variables}\nmemset(&${this.#varchar}, 0, sizeof ${this.#varchar});`, 6);
    const callee = this.#function(`${name}_part`, "", 2);
    this.#callee = `${name}_part`;
    return [variables, callee, this.#function(name, "", 4)].join("\n");
  }
}

export const hostVariables = (text: string): string =>
  `EXEC SQL BEGIN DECLARE SECTION;\n${text}\nEXEC SQL END DECLARE SECTION;`;

export const connecting = (dialect: Dialect): string =>
  dialect === "ecpg" ? "EXEC SQL CONNECT TO testdb;" : 'char login[] = "/"; EXEC SQL CONNECT :login;';

/** Leaves the database, and the process, as the next program of a batch needs them. */
export const disconnecting = (dialect: Dialect): string =>
  dialect === "ecpg" ? "EXEC SQL ROLLBACK;\nEXEC SQL DISCONNECT;" : "EXEC SQL ROLLBACK RELEASE;";

/** Calls each function several times, so that it takes different branches. */
export function mainOf(functions: readonly string[], dialect: Dialect): string {
  const calls = functions.map((name) => `${name}();`).join("\n");
  return `int main(void) {\nint round;\n${connecting(dialect)}\nfor (round = 0; round < 6; round++) {\n${calls}\n}\n${disconnecting(dialect)}\nreturn 0;\n}\n`;
}

export function generateTextProgram(seed: number, dialect: Dialect): string {
  const random = new Random(seed);
  const names = Array.from({ length: CASES }, (_, index) => `case${index}`);
  return [
    "#include <stdio.h>\n#include <string.h>\nEXEC SQL INCLUDE sqlca;",
    hostVariables("int row; short flag;"),
    HELPERS,
    ...names.map((name, index) => new Case(random, dialect, index).write(name)),
    mainOf(names, dialect),
  ].join("\n");
}
