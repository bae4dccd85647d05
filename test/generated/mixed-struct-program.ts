import { Random } from "./random.ts";
import { connecting, type Dialect, disconnecting, hostVariables } from "./text-program.ts";

const HELPERS = `static void keep_copy(char *to, const char *from, int count) { memcpy(to, from, count); to[count] = 0; }
static void by_bytes(char *to, const char *from) { while ((*to++ = *from++)) continue; }
static void trim(char *text) { int at = strlen(text) - 1; while (text[at] == ' ') text[at--] = 0; }
static void blank(char *text, int count) { memset(text, ' ', count); text[count] = 0; }
static void fill_numbers(short *to, int count) { while (count-- > 0) to[count] = 0x4100 + count; }
static int *remembered;
static void remember(int *number) { remembered = number; }
static int apart(const char *a, const char *b) { return (int) (a - b); }
static int checksum(unsigned char *bytes, int count) { int sum = 0; while (count--) sum = sum * 3 % 9973 + *bytes++; return sum; }
static int two(void) { return 2; }`;

/** What a program's struct has beside `char raw[]`, which is always bytes, and the string `name`. */
const OPTIONAL = {
  code: "char code[3];",
  note: "char note[7];",
  wide: "long wide;",
  count: "int count;",
  grid: "char grid[2][4];",
  numbers: "short numbers[3];",
  either: "union { int whole; char parts[4]; } either;",
} as const;
type Optional = keyof typeof OPTIONAL;

interface Program {
  readonly random: Random;
  readonly dialect: Dialect;
  readonly part: string;
  readonly has: ReadonlySet<Optional>;
  readonly rawSize: number;
}

const anyPart = ({ random }: Program): string =>
  random.pick(["all.one", "all.more[0]", "all.more[1]", "all.more[turn % 2]", "heap[0]", "heap[turn % 2]"]);

const word = ({ random }: Program): string =>
  random.pick(['""', '"a"', '"12"', '"ab  "', '"abcde"', '"7654321"', '"a longer one"']);

/** An array that is bytes. */
function rawText(program: Program): string {
  const { random, has } = program;
  const member = random.make([
    [4, () => "raw"],
    [1, () => (has.has("grid") ? `grid[${random.below(2)}]` : undefined)],
    [1, () => (has.has("either") ? "either.parts" : undefined)],
  ]);
  return `${anyPart(program)}.${member}`;
}

function stringMember(program: Program): string {
  const others = (["code", "note"] as const).filter((name) => program.has.has(name));
  return `${anyPart(program)}.${program.random.pick(["name", ...others])}`;
}

const anyText = (program: Program): string => (program.random.oneIn(2) ? rawText(program) : stringMember(program));

function look(program: Program): string {
  const { random, has } = program;
  const part = anyPart(program);
  const numbers = [`${part}.n`, `${part}.id`, ...(has.has("count") ? [`${part}.count`] : [])];
  return `printf("[%s] [%s] %d\\n", ${anyText(program)}, ${anyText(program)}, ${random.pick(numbers)});`;
}

/** Text may run on through the members and elements after it. Nothing reads what lies behind a NUL. */
function inMemory(program: Program): string {
  const { random, has, part, rawSize } = program;
  const [raw, some] = [rawText(program), anyPart(program)];
  const when = (name: Optional, code: string) => () => (has.has(name) ? code : undefined);
  return random.make([
    [4, () => `strcpy(${raw}, ${word(program)});`],
    [2, () => `by_bytes(${raw}, ${word(program)});`],
    [2, () => `keep_copy(${some}.raw, "0123456789abcdef", two() + ${random.below(9)});`],
    [1, () => `blank(${some}.raw + 1, two() + ${random.below(6)});`],
    [1, () => `sprintf(${raw}, "%d", turn * 9991);`],
    [1, () => `if (strlen(${raw}) < 9) strcat(${raw}, ${word(program)});`.replace(/\[turn % 2\]/g, "[1]")],
    [1, () => `sscanf("scanned 5", "%s %d", ${raw}, &${anyPart(program)}.id);`],
    [1, () => `if (${some}.raw[0] > ' ') trim(${some}.raw);`],
    [1, () => `${some}.raw[two() + ${rawSize - 2}] = 0;`],
    [1, () => `printf("%d\\n", ${some}.raw[two() + ${rawSize - 2}]);`],
    [2, () => `strcpy(${stringMember(program)}, ${random.oneIn(4) ? word(program) : '"xy"'});`],
    [2, () => `${some}.n = ${random.pick(["0x4142", "0x43", "0"])};`],
    [1, () => `remember(&${some}.id); *remembered += 0x30; printf("%d\\n", ${some}.id);`],
    [1, when("count", `sscanf("77", "%d", &${some}.count);`)],
    [1, when("wide", `${some}.wide = 0x3132333435L;`)],
    [1, when("either", `${some}.either.whole = 0x616263;`)],
    [1, when("numbers", `fill_numbers(${some}.numbers, two() + 1);`)],
    [1, () => `memset(&${some}, 0, sizeof(${part}));`],
    [2, () => `memmove(&${some}, &${anyPart(program)}, sizeof(${part}));`],
    [1, () => `printf("%d\\n", apart(${raw}, ${raw.startsWith("all") ? "all.one" : "heap[1]"}.raw));`],
    [1, () => `printf("%d %d\\n", atoi(${raw}), strcmp(${raw}, ${anyText(program)}) > 0);`],
    [1, () => `printf("%d %d\\n", strchr(${raw}, 'e') != NULL, strstr(${raw}, "one") != NULL);`],
    [1, () => `{ char copy[300]; strcpy(copy, ${raw}); puts(copy); }`],
    [6, () => look(program)],
  ]);
}

/** Rows 3 and 4 of `item` have a NULL, which fails a statement halfway where it has no indicator. */
function inSql({ random, dialect }: Program): string {
  const id = `MOD(:turn + ${random.below(6)}, 6)`;
  const range = `FROM item WHERE id >= ${random.below(5)} AND id < ${random.between(2, 6)} ORDER BY id`;
  const at = random.below(BATCH);
  const status = 'printf("%d %d\\n", (int) sqlca.sqlcode, (int) sqlca.sqlerrd[2]);';
  const showRow = 'printf("%d [%.*s] %d %d\\n", row.id, (int) row.name.len, row.name.arr, row.stock, flags.stock);';
  const showBatch = `for (at = 0; at < ${BATCH}; at++) printf("%d [%s] %d\\n", batch.id[at], batch.name[at], batch.stock[at]);`;
  const showPairs = `for (at = 0; at < ${BATCH}; at++) printf("%d %d\\n", pairs[at].id, pairs[at].stock);`;
  const showLines = `for (at = 0; at < ${BATCH}; at++) printf("%d [%s]\\n", lines[at].id, lines[at].name);`;
  const inProc = (code: string) => () => (dialect === "proc" ? code : undefined);
  return random.make([
    [3, () => `EXEC SQL SELECT id, name, stock INTO :row FROM item WHERE id = ${id};\n${status}\n${showRow}`],
    [2, () => `EXEC SQL SELECT id, name, stock INTO :row :flags FROM item WHERE id = ${id};\n${showRow}`],
    [1, () => `EXEC SQL SELECT name, stock INTO :row.name, :row.stock FROM item WHERE id = ${id};\n${showRow}`],
    [1, () => "row.name.arr[row.name.len] = 0; puts((char *) row.name.arr);"],
    [1, () => "EXEC SQL INSERT INTO entry VALUES (:row.id, :row.name);"],
    [
      2,
      () => `at = turn % 2; EXEC SQL SELECT name, stock INTO :list[at].name, :list[at].stock FROM item WHERE id = ${id};
printf("[%s] %d %d\\n", list[at].name, list[at].stock, list[1 - at].stock);`,
    ],
    [
      3,
      () =>
        `EXEC SQL SELECT id, name, stock INTO :batch.id, :batch.name, :batch.stock ${range};\n${status}\n${showBatch}`,
    ],
    [3, inProc(`EXEC SQL SELECT id, name, stock INTO :batch ${range};\n${status}\n${showBatch}`)],
    [2, inProc(`at = ${at + 1}; EXEC SQL FOR :at INSERT INTO entry VALUES (:batch.id, :batch.name);\n${status}`)],
    [2, () => `strcpy(batch.name[${at}], ${random.pick(['"bolt"', '""', "list[0].name"])}); batch.id[${at}] = turn;`],
    [1, () => `batch.name[${at}][${random.below(3)}] = 0;`],
    [1, () => `strcpy(list[1].name, batch.name[${at}]); puts(list[1].name);`],
    [1, () => `memset(${random.pick(["&batch, 0, sizeof batch", "batch.name, 0, sizeof batch.name"])});`],
    [1, () => `{ saved = batch; batch.id[0]++; strcpy(batch.name[0], "new"); puts(saved.name[0]); }`],
    [1, () => showBatch],
    [
      3,
      () => `EXEC SQL SELECT name, name, stock INTO :brief FROM item WHERE id = ${id};
printf("[%s] [%s] %d\\n", brief.start, brief.name, brief.stock);`,
    ],
    [
      2,
      () =>
        `EXEC SQL SELECT name, id INTO :briefs ${range};\nprintf("[%s] [%s]\\n", briefs[0].name, briefs[${at}].name);`,
    ],
    [
      1,
      () => `strcpy(${random.pick(["brief.start", "brief.name", `briefs[${at}].name`])}, "ab"); briefs[1].id = 0x41;`,
    ],
    [
      1,
      () =>
        `EXEC SQL SELECT name, id INTO :coded FROM item WHERE id = ${id};\nprintf("[%.4s] %d\\n", coded.code, coded.id);`,
    ],
    [2, () => `EXEC SQL SELECT id, stock INTO :pairs ${range};\n${status}\n${showPairs}`],
    [
      1,
      () =>
        `EXEC SQL SELECT id, stock INTO :pairs :pair_flags ${range};\n${showPairs}\nprintf("%d\\n", pair_flags[1].stock);`,
    ],
    [2, inProc(`EXEC SQL SELECT id, name INTO :lines ${range};\n${status}\n${showLines}`)],
    [2, inProc(`at = ${at + 1}; EXEC SQL FOR :at INSERT INTO entry VALUES (:lines);\n${status}`)],
    [
      2,
      () => `pairs[${at}].stock = turn; lines[${at}].id--; strcpy(lines[${at}].name, ${random.pick(['"own"', '""'])});`,
    ],
    [1, () => `memset(lines, 0, sizeof lines); pairs[0] = pairs[${at}]; ${showLines}`],
    [
      1,
      () =>
        `at = 2; EXEC SQL SELECT name, stock INTO :list[at].name, :list[at].stock FROM item WHERE id < 0;\n${status}`,
    ],
  ]);
}

const BATCH = 4;

/** A table of texts that is a variable. */
function inTable({ random, dialect }: Program): string {
  const at = random.pick(["0", "turn", `${BATCH - 1}`]);
  const showAll = `for (at = 0; at < ${BATCH}; at++) printf("[%s]", names[at]); puts("");`;
  const range = `FROM item WHERE id >= ${random.below(5)} AND id < ${random.between(2, 6)} ORDER BY id`;
  const inProc = (code: string) => () => (dialect === "proc" ? code : undefined);
  return random.make([
    [3, inProc(`EXEC SQL SELECT name INTO :names ${range};\n${showAll}`)],
    [1, inProc(`EXEC SQL SELECT name INTO :names :nulls ${range};\n${showAll}`)],
    [2, inProc(`at = turn + 1; EXEC SQL FOR :at INSERT INTO entry (name) VALUES (:names);`)],
    [
      2,
      inProc(
        `{ EXEC SQL DECLARE c${random.below(1e6)} CURSOR FOR SELECT name FROM item, (SELECT 1 n FROM dual UNION SELECT 2 FROM dual) ORDER BY n, id;
EXEC SQL OPEN @; for (;;) { EXEC SQL FETCH @ INTO :names :nulls; if (sqlca.sqlcode == 1403) break; ${showAll} strcpy(names[${at}], "mine"); }
EXEC SQL CLOSE @; ${showAll} }`.replace(/DECLARE (\w+)[^]*/, (rest, cursor: string) => rest.replaceAll("@", cursor)),
      ),
    ],
    [1, () => `EXEC SQL INSERT INTO entry VALUES (:turn, :names[${at}]);`],
    [3, () => `strcpy(names[${at}], ${random.pick(['"one"', '""', "list[1].name", '"eleven long"'])});`],
    [1, () => `sprintf(names[${at}], "%d", turn);`],
    [1, () => `names[${at}][${random.below(4)}] = 0;`],
    [1, () => `printf("%d %d\\n", !strcmp(names[${at}], "one"), names[${at}][0] == 'n');`],
    [1, () => "memset(names, 0, sizeof names);"],
    [2, () => showAll],
  ]);
}

const LINES = ["", "AB", "ABC12345", "ABC12345xyzw", "ABC12345xyzwv and more than fits"];

/** Structs go through a file, or through `memcpy`, as bytes. `fixed` has no NULs, and `noted` has them unless a line is long. */
function asBytes({ random }: Program): string {
  const line = random.pick(LINES);
  const reread = (text: string): string => `file = tmpfile(); fputs("${text}", file); rewind(file);`;
  const showFixed = `printf("[%.3s] [%.5s] [%.4s] %d\\n", fixed.code, fixed.amount, fixed.tail, !strncmp(fixed.code, "ABC", 3));`;
  const showNoted = 'printf("%d [%s] [%s] %d\\n", noted.id, noted.name, noted.note, noted.last);';
  const showCounts = 'printf("%d %d %ld %d\\n", counts[0].low, counts[1].high, counts[2].sum, counts[1].pair[1]);';
  const at = random.below(3);
  return random.make([
    [
      3,
      () =>
        `${reread(`${line}\\nnext\\n`)} while (fgets((char *) &fixed, sizeof fixed, file)) ${showFixed} fclose(file);`,
    ],
    [
      2,
      () => `${reread(line + line)} while (fread(&fixed, sizeof fixed, 1, file) == 1) ${showFixed} fclose(file);
memset(&fixed, 0, sizeof fixed);`,
    ],
    [1, () => `memcpy(&fixed, "XYZ00042tail", sizeof fixed); ${showFixed}`],
    [1, () => `memset(&fixed, ' ', sizeof fixed); strcpy(fixed.amount, "7"); ${showFixed}`],
    [
      2,
      () =>
        `memcpy(&noted, "\\1\\0\\0\\0${random.pick(["ab\\0xyz", "abcdef"])}${random.pick(["n\\0stal", "noting"])}\\0\\0\\0", sizeof noted); ${showNoted}`,
    ],
    [1, () => `strcpy(noted.${random.pick(["name", "note"])}, "abc"); noted.id++; ${showNoted}`],
    [1, () => `memset(&noted, 0, ${random.pick([2, 4, 5, 10, 11])}); ${showNoted}`],
    [2, () => `counts[${at}].low = turn + 300; counts[${at}].sum = -5; counts[1].pair[1] += 9; counts[1].high--;`],
    [
      2,
      () => `file = tmpfile(); fwrite(&counts[${random.below(2)}], sizeof counts[0], 2, file); rewind(file);
printf("%d\\n", (int) fread(${random.pick(["counts, sizeof counts[0], 3", `counts + 1, 1, ${random.between(1, 30)}`])}, file)); fclose(file); ${showCounts}`,
    ],
    [1, () => `printf("%d\\n", memcmp(&counts[0], &counts[${at}], sizeof counts[0]) == 0);`],
    [1, () => `count = counts[${at}]; printf("%d\\n", checksum((unsigned char *) &count, sizeof count));`],
    [1, () => `memset(counts, ${random.pick([0, -1])}, turn * 13); ${showCounts}`],
  ]);
}

const shuffled = <T>(random: Random, items: readonly T[]): T[] =>
  items
    .map((item) => [random.below(1000), item] as const)
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

/** A program whose structs mix plain members with ones that are bytes, in memory and as SQL's rows and batches. */
export function generateMixedStructProgram(seed: number, dialect: Dialect): string {
  const random = new Random(seed);
  const has = new Set((Object.keys(OPTIONAL) as Optional[]).filter(() => random.oneIn(2)));
  const program: Program = { random, dialect, part: `struct part${seed}`, has, rawSize: random.between(2, 9) };
  const { part, rawSize } = program;
  const always = [`char raw[${rawSize}];`, "char name[6];", "short n;", "int id;"];
  const members = shuffled(random, [...always, ...[...has].map((name) => OPTIONAL[name])]);
  const hosts = `static int turn, at;
static struct row${seed} { int id; varchar name[12]; int stock; } row;
static struct flags${seed} { short id; short name; short stock; } flags;
static struct listed${seed} { char name[12]; int stock; } list[2];
static struct batch${seed} { int id[${BATCH}]; char name[${BATCH}][12]; int stock[${BATCH}]; } batch, saved;
static char names[${BATCH}][12] = { "first", "" };
static struct pair${seed} { int id; int stock; } pairs[${BATCH}];
static struct pair_flags${seed} { short id; short stock; } pair_flags[${BATCH}];
static struct line${seed} { int id; char name[12]; } lines[${random.pick([BATCH, 300])}];
static struct brief${seed} { char start[4]; char name[6]; int stock; } brief;
static struct briefs${seed} { char name[4]; int id; } briefs[${BATCH} + 2];
static struct coded${seed} { char code[4]; int id; } coded;
static short nulls[${BATCH}];`;
  const steps = random.several(10, 20, () =>
    random.pick([inMemory, inMemory, inMemory, inSql, inSql, inTable, asBytes])(program),
  );
  return `/* Generated from seed ${seed}. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
EXEC SQL INCLUDE sqlca;
${hostVariables(hosts)}
${part} { ${members.join(" ")} };
static struct whole${seed} { int first; ${part} one; ${part} more[2]; char rest[80]; } all = { 1, { 0 } };
static ${part} *heap;
static struct fixed${seed} { char code[3]; char amount[5]; char tail[4]; } fixed;
static struct noted${seed} { int id; char name[6]; char note[6]; int last; } noted;
static struct count${seed} { short low, high; short pair[2]; long sum; } counts[3], count;
static FILE *file;
${HELPERS}
int main(void) {
${connecting(dialect)}
heap = calloc(5, sizeof *heap);
for (turn = 0; turn < 3; turn++) {
heap->raw[1] = all.one.raw[1];
${steps.join("\n")}
${look(program)}
}
EXEC SQL SELECT COUNT(*), COALESCE(MAX(name), '-') INTO :at, :list[0].name FROM entry;
printf("%d [%s]\\n", at, list[0].name);
${disconnecting(dialect)}
return 0;
}
`;
}
