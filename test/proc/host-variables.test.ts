import { expect, test } from "@jest/globals";
import { fittedText, packNumber, parseDecimal, plainText, unpackNumber } from "../../runtime/src/proc/number-format.ts";
import { linesOf, procProgram } from "./program.ts";

test("each external datatype lays out its bytes as the manual says", async () => {
  const source = procProgram(
    String.raw`
  char z[5], s[5], f[5], v[5], one, small[7], whole[8], *p = whole, *names[2] = { "AB", "CD" }, full[2] = { 'a', 'b' };
  unsigned char raw[3], number[22];
  VARCHAR counted[4], *behind = malloc(12);
  struct { short_text a; char b[4]; } pair;
  short ind;
  int i, n;
  float rate = 0.1f;
  double seven = 7, sum = 0.1 + 0.2, half;
  EXEC SQL VAR s IS STRING(5);
  EXEC SQL VAR f IS CHARF;
  EXEC SQL VAR v IS VARCHAR2(5);
  EXEC SQL VAR raw IS RAW(3);
  EXEC SQL VAR number IS VARNUM;
  for (i = 1; i <= 3; i++) {
    memset(z, 'X', 5); memset(s, 'X', 5); memset(f, 'X', 5); memset(v, 'X', 5);
    EXEC SQL SELECT word, word, word, word INTO :z:ind, :s:ind, :f:ind, :v INDICATOR :ind FROM words WHERE id = :i;
    DUMP(z); DUMP(s); DUMP(f); DUMP(v);
    printf("%d %c\n", ind, sqlca.sqlwarn[1] ? sqlca.sqlwarn[1] : '-');
  }
  EXEC SQL SELECT 'A', 'B', 'yes' INTO :pair, :one:ind FROM dual;
  DUMP(pair.a); DUMP(pair.b); printf("%c %d\n", one, ind);
  strcpy(whole, "...."); behind->len = 3;
  EXEC SQL SELECT 'ab', 'abcdef', 'añob' INTO :p, :behind, :counted FROM dual;
  printf("[%s] %.*s %.*s\n", p, behind->len, behind->arr, counted.len, counted.arr);
  EXEC SQL SELECT 'abcñ' INTO :counted:ind FROM dual;
  printf("%d of %d\n", counted.len, ind);
  EXEC SQL SELECT 123456789, 0.50 INTO :small, :s FROM dual;
  printf("%s %s\n", small, s);
  EXEC SQL SELECT -12.5, data INTO :number, :raw FROM blobs;
  EXEC SQL SELECT :number * 2, :seven / 2 INTO :n, :half FROM blobs WHERE data = :raw;
  printf("%d %d %g\n", number[0], n, half);
  EXEC SQL SELECT count(*) INTO :n FROM dual WHERE :rate = 0.1 AND :sum = 0.3;
  printf("%d\n", n);
  EXEC SQL SELECT 40000 INTO :ind FROM dual; SHOW("too big");
  EXEC SQL SELECT 'abc' INTO :n FROM dual; SHOW("no number");
  EXEC SQL SELECT 1 INTO :n, :i FROM dual; SHOW("too few columns");
  EXEC SQL SELECT 1, 2 INTO :n FROM dual; printf("%c\n", sqlca.sqlwarn[3]);
  EXEC SQL INSERT INTO words VALUES (4, :full); SHOW("no NUL");
  counted.len = 9;
  EXEC SQL INSERT INTO words VALUES (4, :counted); SHOW("bad length");
  EXEC SQL INSERT INTO words (word) VALUES (:names); ROWS("pointers");
  strcpy(s, "2.0");
  EXEC SQL SELECT word INTO :z FROM words WHERE id = : s; DUMP(z);
  memset(whole, 0, sizeof whole);
  fill(whole, lengths); DUMP(whole); printf("%d\n", lengths[1]);`,
    `typedef char short_text[4];
EXEC SQL TYPE short_text IS STRING(4);
static int lengths[3];
static void fill(char word[5], int found[2]) {
  EXEC SQL SELECT word INTO :word FROM words WHERE id = 2;
  EXEC SQL SELECT length('a
 b') INTO :found FROM words WHERE id < 3;
}`,
  );
  const schema = String.raw`create table words (id int, word varchar(6)); create table blobs (data bytea);
    insert into words values (1, null), (2, 'AB'), (3, 'MILLER'); insert into blobs values ('\x00ff10')`;
  expect(await linesOf(source, { schema })).toEqual([
    ...["[    ~]", "[~XXXX]", "[XXXXX]", "[     ]", "-1 -"],
    ...["[AB  ~]", "[AB~XX]", "[AB   ]", "[AB   ]", "0 -"],
    ...["[MILL~]", "[MILL~]", "[MILLE]", "[MILLE]", "6 W"],
    ...["[A~~~]", "[B  ~]", "y 3", "[ab  ] abc año", "3 of 5", "1.2E08 .5", "4 -25 3.5", "1"],
    ...["too big: -1455", "no number: -1722", "too few columns: -1007", "W", "no NUL: -1480", "bad length: -1458"],
    ...["pointers: 0, 2 rows", "[AB  ~]", "[AB  ~~~~]", "4"],
  ]);
});

test("arrays stop at the bad element, and a short last fetch comes with 1403", async () => {
  const source = procProgram(String.raw`
  struct item { int id; char name[4]; } items[100], *from = items + 98;
  struct { short id, name; } flags[100];
  struct { int id[40]; char name[40][4]; } columns;
  int i, n = 100, keys[3] = { 1, 500, 2 }, twice[3];
  memset(flags, 0, sizeof flags);
  for (i = 0; i < 100; i++) { items[i].id = i == 70 ? 5 : i; sprintf(items[i].name, "n%d", i); }
  flags[1].name = -1;
  EXEC SQL FOR :n INSERT INTO item VALUES (:items:flags); ROWS("duplicate");
  EXEC SQL INSERT INTO item VALUES (:from); ROWS("one behind a pointer");
  n = 0;
  EXEC SQL FOR :n DELETE item WHERE id = :keys; ROWS("none");
  EXEC SQL UPDATE item SET name = name WHERE id = :keys RETURNING id * 2 INTO :twice; ROWS("returning");
  printf("%d %d\n", twice[0], twice[1]);
  EXEC SQL DELETE item WHERE id < 2 RETURNING id INTO :i; SHOW("too many returned");
  EXEC SQL DECLARE c CURSOR FOR SELECT id, NVL(name, '-') FROM item ORDER BY id;
  EXEC SQL OPEN c;
  EXEC SQL FETCH c INTO :columns; ROWS("full");
  printf("%s|%s\n", columns.name[1], columns.name[39]);
  EXEC SQL FOR 30 FETCH c INTO columns; ROWS("thirty");
  EXEC SQL FETCH c INTO :columns; ROWS("short");
  printf("%d\n", columns.id[0]);
  EXEC SQL SELECT id INTO :keys FROM item; ROWS("too many");
  EXEC SQL OPEN c;
  EXEC SQL FOR 3 FETCH c INTO :i, :columns.name; ROWS("scalar target");`);
  const expected = [
    ...["duplicate: -1, 70 rows", "one behind a pointer: 0, 1 rows", "none: 0, 0 rows", "returning: 0, 2 rows", "2 4"],
    ...["too many returned: -1422", "full: 0, 40 rows", "-  |n39", "thirty: 0, 70 rows", "short: 1403, 71 rows", "98"],
    ...["too many: -2112, 3 rows", "scalar target: 0, 1 rows"],
  ];
  const schema = "create table item (id int primary key, name varchar(3))";
  expect(await linesOf(source, { schema })).toEqual(expected);
  expect(await linesOf(source, { schema, typeCheck: false, env: { ECPG2TS_FAST_PATHS_OFF: "all" } })).toEqual(expected);
});

test("numbers survive Oracle's internal format", () => {
  expect(packNumber(parseDecimal("123.45"))).toEqual([194, 2, 24, 46]);
  expect(packNumber(parseDecimal("-1"))).toEqual([62, 100, 102]);
  for (let seed = 1, i = 0; i < 500; i++) {
    seed = (seed * 48_271) % 2_147_483_647;
    const value = parseDecimal(`${i % 2 ? "-" : ""}${seed}e${(seed % 41) - 25}`);
    expect(plainText(unpackNumber(packNumber(value)))).toBe(plainText(value));
  }
});

test("a number loses decimals before it turns scientific", () => {
  expect(["2.71828", "99.96", "-0.25", "1234567"].map((text) => fittedText(parseDecimal(text), 4))).toEqual([
    "2.72",
    "100",
    "-.25",
    "1E06",
  ]);
});

test("a long counted value lies behind a pointer, after a length that is an int or a long", async () => {
  const source = procProgram(
    String.raw`
  memo *text = malloc(sizeof(int) + 30);
  picture_ptr page = malloc(sizeof(long) + 10);
  text->len = 9;
  EXEC SQL SELECT 'the quick brown fox' INTO :text FROM dual;
  printf("%.*s\n", text->len, text->arr);
  text->len = sprintf(text->arr, "longer than the struct");
  page->size = 10;
  memcpy(page->bytes, "0123456789", 10);
  EXEC SQL INSERT INTO page VALUES (:text, :page);
  memset(page->bytes, 0, 10);
  EXEC SQL SELECT image INTO :page FROM page;
  printf("%ld %.10s\n", page->size, page->bytes);
  printf("%d %d %d\n", IAPSUCC, IAPFAIL, IAPFTL);
  EXEC SQL COMMIT;`,
    `typedef struct { int len; char arr[1]; } memo;
     typedef struct { long size; unsigned char bytes[1]; } *picture_ptr;
     EXEC SQL TYPE memo IS LONG VARCHAR;
     EXEC SQL TYPE picture_ptr IS LONG VARRAW(100000) REFERENCE;`,
  );
  const scenario = {
    schema: "create table page(body text, image bytea)",
    check: "select body, encode(image, 'escape') from page",
  };
  expect(await linesOf(source, scenario)).toEqual([
    "the quick",
    "10 0123456789",
    "0 1403 535",
    "longer than the struct|0123456789",
  ]);
});
