import { expect, test } from "@jest/globals";
import { linesOf, procProgram } from "./program.ts";

const schema = `create table part (id int primary key, title varchar(10), cost numeric(7,2), made timestamp(0));
  insert into part values (1, 'BOLT', 0.5, '2021-03-09'), (2, null, 7, null);
  create table letter (id int primary key, body text, scan bytea);
  create procedure price(wanted int, out found_cost numeric, inout calls int) language plpgsql as $$
  begin
    select cost into strict found_cost from part where id = wanted;
    calls := calls + 1;
    if found_cost > 5 then raise 'too dear' using errcode = '45007'; end if;
  end $$`;

test("SQL that is built at run time is rewritten, or refused by name", async () => {
  const source = procProgram(String.raw`
  char text[200], title[11], titles[2][5] = { "NUT", "" };
  int n = 7, ids[2] = { 3, 4 };
  double two = 2, out;
  EXEC SQL EXECUTE IMMEDIATE 'CREATE TABLE made (n NUMBER(3), t VARCHAR2(5))'; SHOW("DDL");
  strcpy(text, "INSERT INTO part (id, title) VALUES (:a, NVL(:a, '-'))");
  EXEC SQL PREPARE s FROM :text;
  EXEC SQL EXECUTE s USING :ids, :titles; ROWS("arrays");
  EXEC SQL EXECUTE s USING :n; SHOW("too few");
  EXEC SQL EXECUTE IMMEDIATE 'SAVEPOINT here';
  EXEC SQL EXECUTE IMMEDIATE 'DELETE part'; ROWS("delete");
  EXEC SQL EXECUTE IMMEDIATE 'rollback to here';
  strcpy(text, "SELECT title || '!', id / :1 FROM part WHERE id > :2 / 3 ORDER BY id");
  EXEC SQL PREPARE s FROM :text;
  EXEC SQL DECLARE c CURSOR FOR s;
  EXEC SQL OPEN c USING :two, :n;
  for (;;) {
    EXEC SQL FETCH c INTO :title, :out;
    if (sqlca.sqlcode) break;
    printf("%.4s %g\n", title, out);
  }
  strcpy(text, "BEGIN IF :n > 0 THEN :n := :n * :m; END IF; END;");
  EXEC SQL PREPARE s FROM :text;
  EXEC SQL EXECUTE s USING :n, :two; printf("%d\n", n);
  strcpy(text, "UPDATE part SET cost = 1 WHERE id = 3 RETURNING id * 5 INTO :r");
  EXEC SQL PREPARE s FROM :text;
  EXEC SQL EXECUTE s USING :n; printf("%d\n", n);
  strcpy(text, "SELEKT 1");
  EXEC SQL EXECUTE IMMEDIATE :text; SHOW("syntax");
  strcpy(text, "INSERT INTO made SELECT * FROM part SAMPLE (10)");
  EXEC SQL EXECUTE IMMEDIATE :text;
  printf("%d %d\n", sqlca.sqlcode, strstr(sqlca.sqlerrm.sqlerrmc, "SAMPLE") != NULL);
  EXEC SQL EXECUTE never; SHOW("not prepared");`);
  expect(await linesOf(source, { schema })).toEqual([
    ...["DDL: 0", "arrays: 0, 2 rows", "too few: -1008", "delete: 0, 4 rows", "NUT! 1.5", "-!   2", "14", "15"],
    ...["syntax: -900", "-3001 1", "not prepared: -1003"],
  ]);
});

test("descriptors describe columns in Oracle's terms, and take whole arrays", async () => {
  const source = procProgram(
    String.raw`
  SQLDA *columns = sqlald(4, 8, 0);
  char cells[4][2][10], name[6], text[] = "SELECT * FROM part ORDER BY id";
  short flags[4][2], flag;
  int i, ids[2], type, nullable, precision, scale, two = 2;
  EXEC SQL PREPARE s FROM :text;
  EXEC SQL DECLARE c CURSOR FOR s;
  EXEC SQL DESCRIBE SELECT LIST FOR s INTO columns;
  for (i = 0; i < columns->F; i++) {
    sqlnul(&columns->T[i], &columns->T[i], &nullable);
    sqlprc(&columns->L[i], &precision, &scale);
    printf("%.*s %d %d %d,%d\n", columns->C[i], columns->S[i], columns->T[i], nullable, precision, scale);
    columns->T[i] = 5; columns->L[i] = 10; columns->V[i] = cells[i][0]; columns->I[i] = flags[i];
  }
  EXEC SQL OPEN c;
  EXEC SQL FOR :two FETCH c USING DESCRIPTOR columns;
  printf("%s %s %s %d\n", cells[2][0], cells[2][1], cells[3][0], flags[1][1]);
  EXEC SQL FOR 2 ALLOCATE DESCRIPTOR 'out';
  EXEC SQL DESCRIBE OUTPUT s USING DESCRIPTOR 'out';
  EXEC SQL GET DESCRIPTOR 'out' VALUE 3 :name = NAME, :type = TYPE, :scale = SCALE;
  printf("%s|%d %d\n", name, type, scale);
  EXEC SQL SET DESCRIPTOR 'out' VALUE 1 REF DATA = :ids;
  EXEC SQL OPEN c;
  EXEC SQL FOR 2 FETCH c INTO DESCRIPTOR 'out';
  EXEC SQL GET DESCRIPTOR 'out' VALUE 2 :name = DATA, :flag = INDICATOR;
  printf("%d %d %s|%d\n", ids[0], ids[1], name, flag);
  EXEC SQL GET DESCRIPTOR 'none' :i = COUNT; SHOW("unknown");`,
    "#include <sqlda.h>",
  );
  expect(await linesOf(source, { schema })).toEqual([
    ...["ID 2 0 10,0", "TITLE 1 1 0,10", "COST 2 1 7,2", "MADE 12 1 0,7", ".5 7 09-MAR-21 -1", "COST |2 2"],
    ...["1 2 BOLT |0", "unknown: -2138"],
  ]);
});

test("PL/SQL reads and assigns host variables", async () => {
  const source = procProgram(String.raw`
  int id = 1, calls = 0, squares[3] = { 0 };
  double cost = 0;
  char day[12] = "", tiny[3] = "", words[2][6] = { "a\"b", "c" };
  SQL_CURSOR parts;
  EXEC SQL EXECUTE BEGIN price(:id, :cost, :calls); END; END-EXEC;
  printf("%d %g %d\n", sqlca.sqlcode, cost, calls);
  EXEC SQL CALL price(2, :cost, :calls); printf("%d %s", sqlca.sqlcode, sqlca.sqlerrm.sqlerrmc);
  EXEC SQL CALL price(3, :cost, :calls); SHOW("no data");
  EXEC SQL CALL missing(1); SHOW("missing");
  EXEC SQL EXECUTE BEGIN :tiny := 'long'; END; END-EXEC; SHOW("too long");
  EXEC SQL EXECUTE BEGIN
    SELECT made INTO :day FROM part WHERE id = 1;
    SELECT count(*) INTO :calls FROM part WHERE made = :day;
    FOR i IN 1 .. 3 LOOP :squares(i) := i * i; END LOOP;
    :words(2) := :words(1) || ',';
  END; END-EXEC;
  printf("%d %s|%d %d %s|\n", sqlca.sqlcode, day, calls, squares[2], words[1]);
  EXEC SQL ALLOCATE :parts;
  EXEC SQL EXECUTE BEGIN
    OPEN :parts FOR SELECT id FROM part ORDER BY id DESC;
    INSERT INTO part (id) VALUES (9);
    COMMIT;
  END; END-EXEC;
  EXEC SQL ROLLBACK;
  EXEC SQL FETCH :parts INTO :id; printf("%d %d\n", sqlca.sqlcode, id);
  EXEC SQL CLOSE :parts;`);
  expect(await linesOf(source, { schema, check: "select max(id) from part" })).toEqual([
    ...["0 0.5 1", "-20007 ORA-20007: too dear", "no data: 1403", "missing: -6550", "too long: -6502"],
    ...['0 09-MAR-21  |1 9 a"b, |', "0 2", "9"],
  ]);
});

test("a LOB is written and read in pieces through its locator", async () => {
  const source = procProgram(
    String.raw`
  OCIClobLocator *body;
  OCIBlobLocator *scan;
  char piece[5], text[] = "Dear señor";
  unsigned char bytes[3] = { 0, 255, 7 };
  ub4 amount = 10, at = 3, length;
  EXEC SQL VAR bytes IS RAW(3);
  EXEC SQL VAR piece IS STRING(5);
  EXEC SQL ALLOCATE :body;
  EXEC SQL ALLOCATE :scan;
  EXEC SQL LOB DESCRIBE :body GET LENGTH INTO :length; SHOW("no LOB yet");
  EXEC SQL INSERT INTO letter VALUES (1, EMPTY_CLOB(), EMPTY_BLOB()) RETURNING body INTO :body; SHOW("insert");
  EXEC SQL LOB WRITE ONE :amount FROM :text INTO :body;
  amount = 1;
  EXEC SQL LOB WRITE APPEND :amount FROM :text INTO :body;
  EXEC SQL SELECT scan INTO :scan FROM letter WHERE id = 1 FOR UPDATE;
  amount = 3;
  EXEC SQL LOB WRITE ONE :amount FROM :bytes WITH LENGTH :amount INTO :scan AT :at;
  EXEC SQL COMMIT; SHOW("stored");
  EXEC SQL DECLARE c CURSOR FOR SELECT body FROM letter;
  EXEC SQL OPEN c;
  EXEC SQL FETCH c INTO :body;
  EXEC SQL LOB DESCRIBE :body GET LENGTH INTO :length; printf("%u\n", length);
  amount = 0;
  do {
    EXEC SQL LOB READ :amount FROM :body INTO :piece;
    printf("%s|%u|%d\n", piece, amount, sqlca.sqlcode);
  } while (sqlca.sqlcode == 0);
  EXEC SQL LOB TRIM :body TO 4;
  EXEC SQL INSERT INTO letter (id, body) VALUES (2, :body);
  EXEC SQL FREE :body;
  EXEC SQL COMMIT;`,
    "#include <oci.h>",
  );
  expect(await linesOf(source, { schema, check: "select * from letter order by id" })).toEqual([
    ...["no LOB yet: -22275", "insert: 0", "stored: 0", "11", "Dear|4|0", " se|3|0", "ñor|3|0", "D|1|1403"],
    ...[String.raw`1|Dear|\x000000ff07`, "2|Dear|"],
  ]);
});
