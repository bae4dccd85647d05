// Each shape is code that one pass looks for. Its choices add the things that must stop that pass.
import { type Dialect, hostVariables } from "../text-program.ts";

export type Choose = (...choices: string[]) => string;

/** C that defines `run@(int n)`, which is called with 0 to 4. Each case has a number of its own for `@`. */
export type Shape = (choose: Choose) => string;

const walks: Shape = (choose) => `static void run@(int n) {
  int a[16] = { 3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8 }, b[16] = { 2, 7, 1, 8, 2, 8, 1, 8, 2, 8, 4, 5 };
  int *base = a;
  int *p = ${choose("a + 2", "&a[3]", "base + 2")}, sum = 0, i;
  for (i = 0; i < 3; i++) {
    sum = sum * 7 + ${choose("*p++", "*++p", "*p++ - n")};
    ${choose("", "if (i == n) p = b + 4;", "p += n & 1;", "p = p - 1;", "sum += *(p - 1);", "base = b;", "p -= n & 1;")}
  }
  printf("%d %d %d\\n", sum, p[1], *base);
}`;

const elementLoops: Shape = (choose) => `static void run@(int n) {
  int a[4] = { 3, 1, 4, 2 }, *last = ${choose("&n", "a + 3")}, i;
  for (i = ${choose("0", "0", "0", "1")}; i < ${choose("4", "4", "4", "3")}; i++) {
    ${choose("", "", "*last += 1;", "a[3] += n;")}
    printf("%d ", a[i]);
  }
  printf("%d\\n", ${choose("n", "n", "n", "i")});
}`;

const accumulators: Shape = (choose) => `static double total@;
static double doubled@(void) { return 2 * total@; }
static void run@(int n) {
  double other = 1, *seen = ${choose("&other", "&other", "&total@")};
  int i;
  for (i = 0; i < 4; i++) {
    total@ += i + *seen;
    ${choose("", "other += doubled@();", "if (i == n) goto out;", "if (i == n) break;")}
  }
out:
  printf("%.0f %.0f %.0f\\n", total@, other, doubled@());
}`;

const overruns: Shape = (choose) => `static void run@(int n) {
  int to[4] = { 1, 2, 3, 4 }, from[4] = { 5, 6, 7, 8 };
  from[0] = n;
  ${choose("memset(to, 0, 8);", "memcpy(to, from, 12);", "memmove(to, from, 4);", "memcpy(to, from, 16);")}
  printf("%d %d %d %d\\n", to[0], to[1], to[2], to[3]);
}`;

const staticLocals: Shape = (choose) => `static int kept@ = 7;
static char text@[12] = "first";
static void run@(int n) {
  ${choose("kept@ = n;", "if (n % 2) kept@ = n;", "kept@ += n;")}
  if (n % 2 == 0) sprintf(text@, "turn %d", n);
  ${choose(
    'else strcpy(text@, "odd");',
    "",
    'else strcat(text@, "+");',
    'else { text@[0] = 0; strncpy(text@, "ab", 2); }',
    'else { strcpy(text@, "a"); memcpy(text@, "xyz", 3); }',
  )}
  ${choose("", "", "if (n == 4) run@(3);")}
  printf("%d %s\\n", kept@, text@);
}`;

const textAliases: Shape = (choose) => `struct row@ { char name[8]; };
static void run@(int n) {
  struct row@ one = { "one" }, two = { "two" }, *row = &one;
  char *p;
  p = ${choose("one.name", "row->name")};
  ${choose("", "row = &two;", "if (n % 2) { p = two.name; }", "if (n % 2) p = two.name;", "p++;")}
  strcpy(p, "set");
  printf("%s %s %s\\n", one.name, two.name, row->name);
}`;

const outParameters: Shape = (choose) => `static void name@(char *text, int *count, int n) {
  ${choose('strcpy(text, "new");', 'if (n % 2) strcpy(text, "odd");', 'strcat(text, "+");', 'sprintf(text, "%d", n);')}
  ${choose("*count = n;", "if (n > 2) *count = n;", "*count += n;", "if (count) *count = n;")}
}
static void run@(int n) {
  char text[12];
  int count = 9;
  sprintf(text, "old%d", n);
  name@(text, &count, n);
  printf("%s %d\\n", text, count);
}`;

const clears: Shape = (choose) => `struct node@ { int a, b; };
static void run@(int n) {
  struct node@ own ${choose("", "= { 0 }", "= { 1, 2 }")};
  struct node@ *made = malloc(sizeof *made);
  ${choose("", "if (!made) return;", "made->b = 5;")}
  memset(made, 0, sizeof *made);
  ${choose("", "", "own.b = n;")}
  memset(&own, 0, sizeof own);
  struct node@ *found = ${choose("made", "n % 2 ? made : NULL")};
  if (found == NULL) puts("none");
  if (made != NULL) made->a += n;
  printf("%d %d %d %d\\n", own.a, own.b, made->a, made->b);
  free(made);
}`;

const truths: Shape = (choose) => `static int check@(int n) {
  if (n > 2) return ${choose("1", "1", "2", "-1", "n")};
  return 0;
}
static void run@(int n) {
  int found = 0;
  if (n % 2) found = ${choose("1", "check@(n)", "n > 1", "n & 2")};
  ${choose("", "", "found++;", "found += check@(n);")}
  if (check@(n) ${choose("", "== 1", "> 0")}) puts("checked");
  if (found ${choose("", "== 1", "!= 0")}) puts("found");
}`;

const texts: Shape = (choose) => `static void run@(int n) {
  char text[12], *kept = ${choose('"other"', '"other"', "text")};
  strcpy(text, "abcdefgh");
  sprintf(text, "%d", n);
  ${choose("", 'strncpy(text, "xy", 2);', 'memcpy(text, "xyz", 3);', "text[1] = '-';", 'strcat(text, "+");')}
  printf("%s %s %d\\n", text, kept, text[${choose("0", "0", "4")}]);
}`;

const structs: Shape = (choose) => `struct pair@ { int a, b; };
struct other@ { int x, y; };
static int first@(void *given) { return ((struct pair@ *) given)->a; }
static int next@(void *given) { return ((struct pair@ *) (${choose("given", "given + 4", "given")}))->a; }
static void run@(int n) {
  struct pair@ pairs[2] = { { 1, 2 }, { 3, 4 } }, copy = { 5, 6 };
  struct other@ other = { 7, 8 };
  ${choose(
    "memcpy(&copy, &pairs[1], sizeof copy);",
    "memcpy(&copy, &pairs[1], 4);",
    "memset(&copy, 1, sizeof copy);",
    "memset(&copy, 0, 4);",
    "memcpy(&copy, &other, sizeof copy);",
    "(&copy.a)[1] = n;",
    "",
  )}
  printf("%d %d %d %d\\n", copy.a, copy.b, first@(${choose("&copy", "&copy", "&other")}), next@(pairs));
}`;

const joins: Shape = (choose) => `static void run@(int n) {
  char text[40], other[40];
  strcpy(other, "o");
  sprintf(text, "%d", n);
  ${choose('strcat(text, "+");', 'strcat(other, "+");', 'strcpy(text, "new");', 'strcat(text, strlen(text) > 0 ? "y" : "n");')}
  ${choose("", 'strcat(text, "!");', "strcat(other, text);")}
  printf("%s %s\\n", text, other);
}`;

const statements: Shape = (choose) => `static int next@(int n) { printf("next %d\\n", n); return n + 1; }
static void run@(int n) {
  char text[24], other[8] = "other";
  int a = n + 5, b = 3, unread, early = a, i;
  unread = ${choose("next@(n)", "n * 2", "b++")};
  a = ${choose("a - n", "b - a", "b + n", "a * b")};
  sprintf(text, "%d", a);
  ${choose('strcat(text, "+");', "strcat(text, other);", 'strcat(other, "+");', 'sprintf(other, "%d", b);')}
  for (i = 0; i < 3; i++) {
    ${choose("if (i == n) continue;", "if (i == n) goto done;", "switch (i) { case 1: continue; case 2: goto done; }")}
    b += i;
  }
  b++;
done:
  printf("%s %s %d %d\\n", text, other, b, early);
}`;

const sendAhead: Shape = (choose) => `static int seen@;
static void run@(int n) {
  ${hostVariables("int key;")}
  int done = 0, i;
  EXEC SQL WHENEVER SQLERROR GOTO failed;
  for (i = 0; i < 3; i++) {
    key = n - i;
    EXEC SQL INSERT INTO entry (n) VALUES (10 / :key);
    ${choose("", "done++;", 'puts("sent");', "seen@++;", "if (sqlca.sqlerrd[2] != 1) key = 0;", "if (i == 1) return;")}
  }
  EXEC SQL SELECT count(*) INTO :key FROM entry;
  EXEC SQL WHENEVER SQLERROR CONTINUE;
  printf("%d rows, %d %d\\n", key, done, seen@);
  return;
failed:
  printf("failed with %d after %d\\n", (int) sqlca.sqlcode, done);
}`;

/** Part 2 has no stock, so its id is stored before the statement fails. */
const errorHandlers: Shape = (choose) => `static void run@(int n) {
  ${hostVariables("int key = n, id = -1, stock = -1, total = -1;")}
  EXEC SQL WHENEVER SQLERROR GOTO failed;
  EXEC SQL SELECT count(*) INTO :total FROM part;
  EXEC SQL SELECT max(id) INTO :total FROM part;
  ${choose("", "", "EXEC SQL WHENEVER SQLERROR GOTO other;", "EXEC SQL WHENEVER NOT FOUND GOTO other;")}
  EXEC SQL SELECT id, stock INTO :id, :stock FROM part WHERE id = :key ORDER BY 2;
  EXEC SQL WHENEVER SQLERROR CONTINUE;
  EXEC SQL WHENEVER NOT FOUND CONTINUE;
  printf("%d %d %d\\n", id, stock, total);
  return;
failed:
  printf("failed %d\\n", ${choose("n", "id")});
  return;
other:
  puts("other");
}`;

const checks: Shape = (choose) => `${hostVariables("static int last@;")}
static void complain@(void) { printf("error %d\\n", ${choose("(int) sqlca.sqlcode", "last@")}); }
static void run@(int n) {
  ${hostVariables("int key = n, stock = -1;")}
  ${choose("", "EXEC SQL WHENEVER SQLERROR DO complain@();", "EXEC SQL WHENEVER SQLERROR DO complain@();")}
  EXEC SQL SELECT count(*) INTO :stock FROM part;
  EXEC SQL SELECT id, stock INTO :last@, :stock FROM part WHERE id = :key ORDER BY 2;
  if (sqlca.sqlcode ${choose("< 0", "== 100", "!= 0")}) ${choose('{ puts("left"); return; }', 'puts("stayed");')}
  ${choose("", 'else puts("else");')}
  EXEC SQL SELECT max(id) INTO :key FROM part;
  EXEC SQL WHENEVER SQLERROR CONTINUE;
  printf("%d %d %d\\n", last@, stock, key);
}`;

const cursorLoops: Shape = (choose) => `static void run@(int n) {
  ${hostVariables("int id = -1, stock = -1; short flag = 0;")}
  EXEC SQL DECLARE parts@ CURSOR FOR SELECT id, stock FROM part ORDER BY id, 2;
  EXEC SQL OPEN parts@;
  for (;;) {
    EXEC SQL FETCH parts@ INTO :id, :stock${choose(":flag", ":flag", "")};
    if (sqlca.sqlcode ${choose("== 100", "!= 0")}) break;
    printf("%d %d\\n", id, ${choose("flag < 0 ? n : stock", "stock", "flag == -1 ? -5 : stock", "flag < 0 ? stock : n")});
    ${choose("", "", "stock = n;", "if (id == n) break;")}
  }
  EXEC SQL CLOSE parts@;
  printf("%d\\n", ${choose("n", "n", "id")});
}`;

const rows: Shape = (choose) => `static void run@(int n) {
  ${hostVariables(`int key, id = 0, stock = ${choose("0", "0", "-7")}; short flag = 0; double price = 0; short lacks = 0;`)}
  for (key = n; key < n + 3; key++) {
    EXEC SQL SELECT id, stock, price INTO :id, :stock:flag, :price:lacks FROM part WHERE id = :key ORDER BY 2;
    ${choose('if (flag == -1) puts("null"); else', "if (flag >= 0)", 'if (flag < 0) puts("null");', "if (flag > 0)", "if (flag < 0)")}
    printf("%d %d\\n", id, stock);
    if (lacks != -1) printf("%.1f\\n", price);
  }
}`;

const primedLoops: Shape = (choose) => `static void run@(int n) {
  ${hostVariables("int id = -1, other = -2;")}
  int turns = 0;
  EXEC SQL DECLARE ids@ CURSOR FOR SELECT id FROM part ORDER BY id;
  EXEC SQL OPEN ids@;
  EXEC SQL FETCH ids@ INTO :id;
  while (sqlca.sqlcode == 0) {
    printf("%d %d\\n", id, other);
    ${choose("", "", "if (turns++ == n) continue;", "id += n;")}
    EXEC SQL FETCH ids@ INTO :${choose("id", "id", "other")};
  }
  EXEC SQL CLOSE ids@;
}`;

const hostCopies: Shape = (choose) => `#define LEAST@ 1
static int limit@ = 1;
static void run@(int n) {
  ${hostVariables(`int least = ${choose("LEAST@", "limit@")}; int key = n; int stock = ${choose("0", "-1", "n")}; int id = 8;`)}
  ${choose("", "n++;", "key++;", "if (n % 2 == 0) stock = 55;")}
  limit@++;
  EXEC SQL SELECT stock, id INTO :stock, :id FROM part WHERE id = :key AND id >= :least ORDER BY 1;
  printf("%d %d\\n", n, ${choose("stock", "stock", "id", "0")});
}`;

/** Part 2 has no stock, and there is no part 0, so a query can leave either target as it was. */
const freshTargets: Shape = (choose) => `static void clear@(void) { ${choose("", "", "sqlca.sqlcode = 0;")} }
static void run@(int n) {
  ${hostVariables(`int key, id = ${choose("0", "-3")}, stock = 0; short flag = 0; char name[12] = "";`)}
  ${choose("", "if (n == 2) stock = 77;", 'strcpy(name, "old");')}
  ${choose("for (key = n; key >= 0; key--)", "for (key = n; key >= 0; key--)", "key = n; if (n != 1)")} {
    EXEC SQL SELECT id, 'p' || id, stock INTO :id, :name, :stock${choose("", "", ":flag")} FROM part WHERE id = :key ORDER BY 3;
    clear@();
    if (${choose("sqlca.sqlcode == 0", "sqlca.sqlcode != 100", "!sqlca.sqlcode", "sqlca.sqlcode >= 0", "key")})
      printf("%d %s %d\\n", id, name, stock);
  }
  printf("%d\\n", ${choose("n", "n", "id", "stock")});
}`;

const memberHosts: Shape = (choose) => `${hostVariables("struct part@ { int id; int stock; char name[12]; };")}
static void move@(struct part@ *part) { part->id++; }
static void run@(int n) {
  ${hostVariables("struct part@ one, *part = &one; int key; int least;")}
  one.id = n; one.stock = -4; strcpy(one.name, "old");
  key = part->id;
  ${choose("least = 0;", "least = 0; move@(part);", "least = one.id++ - 9;", "least = key - 1;")}
  EXEC SQL SELECT id + 10, 'p' || id, stock INTO :one.id, :part->name, :${choose("one.stock", "part->stock", "part->id")}
    FROM part WHERE id = :key AND id >= :least ORDER BY 3;
  printf("%d %s %d\\n", one.id, one.name, one.stock);
}`;

const idleFrees: Shape = (choose) => `struct link@ { struct link@ *next; int n; };
static int freed@;
static void note@(struct link@ *link) { ${choose("free(link);", "freed@ += link->n; free(link);")} }
static void drop@(struct link@ *link) {
  struct link@ *next;
  while (link != NULL) {
    next = link->next;
    ${choose("free(link);", "free(link); freed@++;", "if (link->n) free(link); else note@(link);", 'free(link); puts("freed");')}
    link = next;
  }
}
static void run@(int n) {
  struct link@ *first = malloc(sizeof *first);
  first->next = NULL;
  first->n = n - 1;
  drop@(first);
  printf("%d\\n", freed@);
}`;

const branches: Shape = (choose) => `static int seen@;
static int look@(void) { return seen@; }
static int pick@(int n, int *out) {
  int a = 1, b = 2;
  seen@ = 7;
  ${choose("", "b = look@();", "b = seen@;")}
  seen@ = n;
  if (${choose("2 < n", "(a = n - 1) > 0", "!(n > 1 && n < 4)", "n && (a = n) > 2")}) a += 3; else ${choose("a", "b")} += 4;
  if (n % 2) a = b; else ${choose("a", "b")} = 9;
  if (a > 2) { if (n > 1) b++; ${choose("", "else b += 5;")} }
  if (${choose("n < 3", "(n ? 1.0 : 0.0) / n < 1")}) { *out = a; a++; } else { *out = b; return ${choose("a", "*out + 1")}; }
  a = b + n;
  return ${choose("a", "b")};
}
static void run@(int n) {
  int out = 0, result = pick@(n, &out);
  printf("%d %d %d\\n", result, out, seen@);
}`;

const macros: Shape = (choose) => `static int count@;
static int next@(void) { return ++count@; }
#define SHOW@(test, value) do { ${choose("", "", "count@++;")} if (test) { printf("%d ", value); printf("%d\\n", ${choose("0", "value")}); ${choose("", "return;")} } } while (0)
static void run@(int n) {
  int a = n, *p = n % 2 ? &count@ : NULL;
${[1, 2].map(() => `  SHOW@(${choose("n > 1", "next@() % 2", "p")}, ${choose("a", "count@", "next@()", "a++", "p ? *p : 0")});`.repeat(2)).join("\n")}
  printf("%d %d\\n", a, count@);
}`;

const ownAreas: Shape = (choose) => `static void run@(int n) {
  struct sqlca sqlca;
  int key = n, id = -1;
  EXEC SQL SELECT id INTO :id FROM part WHERE id = 1;
  EXEC SQL SELECT id INTO :id FROM part WHERE id = 0;
  {
    ${choose("", "struct sqlca sqlca;")}
    EXEC SQL SELECT id INTO :id FROM part WHERE id = :key;
    printf("%d ", (int) sqlca.sqlcode);
  }
  printf("%d %d\\n", id, (int) sqlca.sqlcode);
}`;

const releasers: Shape = (choose) => `struct rule@ { char *name; struct rule@ *next; };
static int released@;
static void release@(void **slot) {
  ${choose("if (*slot) free(*slot);", "if (!slot || *slot == NULL) return; free(*slot);", "free(*slot);")}
  ${choose("*slot = NULL;", "*slot = NULL;", "*slot = NULL; released@++;", "if (released@) *slot = NULL;")}
}
static int cents@(struct rule@ rule, struct rule@ *same) { ${choose("", "same->next = same;")} return !rule.next; }
static void run@(int n) {
  struct rule@ rule = { NULL, NULL };
  if (n & 1) rule.name = malloc(4);
  if (n & 2) rule.next = calloc(1, sizeof rule);
  release@((void **) &rule.name);
  release@((void **) &rule.next);
  printf("%d %d %d\\n", !rule.name, !rule.next, released@);
  printf("%d\\n", cents@(rule, &rule));
}`;

/** Each with the passes that it is aimed at, whose faults are tried on it first. */
export const SHAPES: Readonly<Record<Dialect, readonly (readonly [Shape, ...string[]])[]>> = {
  ecpg: [
    [walks, "indexWalks"],
    [elementLoops, "loopOverElements"],
    [accumulators, "localiseStatics"],
    [overruns, "mendOverruns"],
    [staticLocals, "localiseStatics"],
    [textAliases, "nameAliasedArrays"],
    [outParameters, "returnOutParameters", "dropUnreadTexts"],
    [clears, "dropNeedlessClears", "dropAllocationTests"],
    [truths, "represent: booleans"],
    [texts, "represent: text"],
    [structs, "represent: structs", "typeVoidPointers"],
    [releasers, "inlineReleasers"],
    [joins, "joinTexts"],
    [statements, "simplifyJumps", "dropUnusedLocals", "moveDeclarations", "compoundAssignments"],
    [sendAhead, "sendStatementsAhead"],
    [errorHandlers, "catchErrors"],
    [checks, "adoptChecks", "shareActions"],
    [cursorLoops, "loopOverRows"],
    [primedLoops, "loopOverRows"],
    [rows, "represent: rows"],
    [
      hostCopies,
      "dropLastTargets",
      "dropParameterCopies",
      "dropConstantCopies",
      "forgetUnreadTargets",
      "declareInTuples",
      "plainColumns",
      "startFromConstants",
    ],
    [freshTargets, "startFromConstants", "layOutSql"],
    [memberHosts, "inlineHostCopies"],
    [macros, "outlineMacros"],
    [idleFrees, "emptyIdleFrees"],
    [branches, "flattenBranches", "straightenTests", "dropDeadStores", "hoistAssignments", "returnStored"],
  ],
  proc: [[ownAreas, "shareTags"]],
};
