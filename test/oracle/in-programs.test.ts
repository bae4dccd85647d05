import { expect, test } from "@jest/globals";
import { linesOf, procProgram } from "../proc/program.ts";

const schema = `create table part (id integer primary key, code varchar(4), made timestamp(0), secret varchar(4));
  create table log (n bigint primary key);
  insert into part values (1, '007', '2020-01-31', null), (2, '8', '2020-02-01', null)`;

test("conversions are added wherever a program can run a statement", async () => {
  const source = procProgram(String.raw`
  int n = 7, id, codes[2] = {7, 8};
  char day[12] = "01-FEB-20", text[6];
  char *built = "SELECT id FROM part WHERE 'é' <> 'x' AND code = :1 AND made + :2 > SYSDATE - 99999";
  EXEC SQL SELECT id FROM part WHERE code >= :n; SHOW("exists");
  EXEC SQL SELECT id FROM part WHERE code > 8; SHOW("does not");
  EXEC SQL UPDATE part SET made = made + 1 WHERE code = :codes; ROWS("array");
  EXEC SQL DECLARE c CURSOR FOR SELECT id FROM part WHERE made = :day AND code = :n FOR UPDATE;
  EXEC SQL OPEN c;
  EXEC SQL FETCH c INTO :id; printf("cursor: %d\n", id);
  EXEC SQL UPDATE part SET id = TRIM(code) WHERE CURRENT OF c; ROWS("current");
  EXEC SQL PREPARE s FROM :built;
  EXEC SQL DECLARE d CURSOR FOR s;
  EXEC SQL OPEN d USING :n, :n;
  EXEC SQL FETCH d INTO :id; printf("dynamic: %d\n", id);
  EXEC SQL SELECT NVL(secret, CHR(0)) INTO :text FROM part WHERE id = 2; DUMP(text);
  built = "DELETE FROM part@far";
  EXEC SQL EXECUTE IMMEDIATE :built; SHOW("link");
  printf("%d\n", strstr(sqlca.sqlerrm.sqlerrmc, "database link") != NULL);`);
  expect(await linesOf(source, { schema })).toEqual([
    "exists: 0",
    "does not: 1403",
    "array: 0, 2 rows",
    "cursor: 1",
    "current: 0, 1 rows",
    "dynamic: 7",
    "[~    ~]",
    "link: -3001",
    "1",
  ]);
});

test("a block commits, or its handler rolls back", async () => {
  const source = procProgram(String.raw`
  int n, code = 0;
  for (n = 1; n <= 2; n++) {
    EXEC SQL INSERT INTO log VALUES (:n * 10);
    EXEC SQL EXECUTE
      BEGIN
        INSERT INTO log SELECT id FROM part WHERE code = 7;
        COMMIT;
      EXCEPTION WHEN OTHERS THEN ROLLBACK; :code := SQLCODE;
      END;
    END-EXEC;
    printf("%d %d\n", sqlca.sqlcode, code);
    if (n == 1) EXEC SQL ROLLBACK; else EXEC SQL COMMIT;
  }`);
  expect(await linesOf(source, { schema, check: "select n from log order by n" })).toEqual(["0 0", "0 -1", "1", "10"]);
});
