import { expect, test } from "@jest/globals";
import { expectSameAsNative } from "../support/index.ts";
import { forDatabase } from "./harness.ts";

/** `SHOW` prints the outcome. */
const program = (body: string, above = ""): string => String.raw`#include <stdio.h>
#include <string.h>
#include <unistd.h>
#define SHOW(label) printf("%s: %.5s %ld %d %s\n", label, sqlca.sqlstate, sqlca.sqlerrd[2], n, text)
EXEC SQL BEGIN DECLARE SECTION;
int i, n, k;
double amount;
char text[80];
EXEC SQL END DECLARE SECTION;
${above}
int main(void) {
  EXEC SQL CONNECT TO testdb;
${body}
  return 0;
}
`;

const ITEMS = `create table item (id int primary key, name varchar(5), price numeric(5,2), made timestamptz, no serial);
  insert into item select g, 'old', 1, '2024-01-31 12:00+00' from generate_series(1, 200) g; analyze item`;

test("a statement that finds no row fails on its values, however often it has run", async () => {
  const statements = {
    long: "UPDATE item SET name = :text WHERE id = :k",
    large: "UPDATE item SET price = :amount WHERE id = :k",
    divisor: "UPDATE item SET price = price + 10 / :n WHERE id = :k",
    product: "DELETE FROM item WHERE id = :k AND no < 2000000000 * (2 - :n)",
    cast: "SELECT count(*) INTO :n FROM item WHERE id = :k AND no = CAST(CAST(:text AS text) AS int)",
    branch: "UPDATE item SET price = CASE WHEN id < 0 THEN 1 / :n ELSE 1 END WHERE id = 1",
    sequence: "INSERT INTO log (name) VALUES (:text)",
  };
  const values = `k = i == 30 ? 999 : 101 + i; n = i != 30; amount = i == 30 ? 999.996 : 999.99 - i % 3;
    strcpy(text, i == 30 ? "abcdef" : i % 2 ? "12345   " : "7");`;
  const waited = Object.entries(statements).map(
    ([name, statement]) => `for (i = 0; i <= 30; i++) { ${values} EXEC SQL ${statement}; }
      SHOW("${name}"); EXEC SQL ROLLBACK;`,
  );
  const ahead = ["long", "large", "divisor"] as const;
  const functions = ahead.map(
    (name) => `static void ${name}_ahead(int last) {
      EXEC SQL BEGIN DECLARE SECTION; int i, n, k; double amount; char text[80]; EXEC SQL END DECLARE SECTION;
      EXEC SQL WHENEVER SQLERROR GOTO failed;
      for (i = 0; i < last; i++) { ${values} EXEC SQL ${statements[name]}; }
      EXEC SQL COMMIT;
      EXEC SQL WHENEVER SQLERROR CONTINUE;
    failed:
      printf("${name} ahead: %s\\n", sqlca.sqlerrm.sqlerrmc);
      EXEC SQL ROLLBACK;
    }`,
  );
  const calls = ahead.map((name) => `${name}_ahead(31); ${name}_ahead(90);`);
  const { stdout, migrated } = await expectSameAsNative(
    { "main.pgc": program([...waited, ...calls].join("\n"), functions.join("\n")) },
    {
      schema: `${ITEMS}; insert into item select generate_series(1000, 9000); analyze item;
        create table log (no serial, name varchar(5))`,
      check: "select last_value from log_no_seq",
      typeCheck: false,
    },
  );
  expect(stdout.match(/(?<=: )22\w{3}/g)?.join(" ")).toBe("22001 22003 22012 22003 22P02 22012 22001");
  expect(migrated.read("src/main.ts").match(/\.ahead/g)).toHaveLength(3);
});

test("what a function, view or trigger does to the session is noticed by the next statement", async () => {
  const schema = `${ITEMS}; create table cutoff (no serial, at timestamptz); create table zone (name text);
    create function move_to(zone text) returns text language sql as $$ select set_config('timezone', zone, false) $$;
    create function on_zone() returns trigger language plpgsql as $$ begin perform move_to(new.name); return new; end $$;
    create trigger t before insert on zone for each row execute function on_zone();
    create view european as select set_config('datestyle', 'iso, dmy', true) as style;
    create function wipe() returns int language plpgsql as $$ begin execute 'deallocate all'; return 1; end $$;
    create function retype() returns int language plpgsql as $$ begin alter table item alter price type text; return 1; end $$;
    create function kept() returns bigint language sql return (select count(*) from pg_prepared_statements)`;
  const body = `for (i = 0; i < 5; i++) {
    EXEC SQL UPDATE item SET price = :i WHERE id = 1;
    EXEC SQL SELECT price, '01/02/2024'::date - '2024-01-01' INTO :text, :n FROM item WHERE id = 1;
    SHOW("read");
    if (i == 0) EXEC SQL SELECT wipe() INTO :n;
    if (i == 1) EXEC SQL SELECT retype() INTO :n;
    if (i == 2) EXEC SQL SELECT style INTO :text FROM european;
    if (i == 3) EXEC SQL SELECT kept() INTO :n;
    if (i == 4) EXEC SQL SELECT count(*) INTO :n FROM pg_prepared_statements;
    SHOW("then");
  }
  EXEC SQL WHENEVER SQLERROR STOP;
  for (i = 0; i < 6; i++) {
    strcpy(text, i % 2 ? "Asia/Tokyo" : "America/Lima");
    if (i < 2) { EXEC SQL SELECT set_config('timezone', :text, false) INTO :text; }
    else { EXEC SQL INSERT INTO zone VALUES (:text); }
    EXEC SQL INSERT INTO cutoff (at) VALUES ('2024-12-31 17:00');
  }
  EXEC SQL COMMIT;`;
  const check = "select string_agg(extract(hour from at)::text, ' ' order by no) from cutoff";
  const { rows } = await expectSameAsNative({ "main.pgc": program(body) }, { schema, check, typeCheck: false });
  expect(rows).toEqual([["22 8 22 8 22 8"]]);
});

/** Declares the cursor `c`, and `take(n)`, which fetches n rows and prints the last. */
const cursorFor = (query: string): string => `EXEC SQL DECLARE c CURSOR FOR ${query};
static void take(int rows) {
  while (rows-- > 0 && sqlca.sqlcode == 0) EXEC SQL FETCH c INTO :n, :text;
  SHOW("fetched");
}`;

const QUERIES = [
  "SELECT id, made FROM item",
  "SELECT id, made FROM item WHERE id < 45 ORDER BY id",
  "SELECT id + 0 / (id - 60), made::text FROM item",
  "SELECT a.id, b.made FROM item a JOIN item b ON b.no = a.id",
];

/** Each event comes after 20 rows of each query, and again 12 rows later. */
function amidFetches(events: readonly string[]): string {
  const cases = events.map((event, i) => `case ${i}: ${event}; break;`);
  const happen = `static void happen(void) { switch (i) { ${cases.join("\n")} } SHOW("event"); }`;
  const body = `for (k = 0; k < ${QUERIES.length}; k++) for (i = 0; i < ${events.length}; i++) {
      strcpy(text, queries[k]);
      EXEC SQL PREPARE query FROM :text;
      EXEC SQL OPEN c;
      take(20); happen(); take(12); happen(); take(3);
      EXEC SQL SELECT coalesce(sum(id), 0) INTO :n FROM item WHERE name = 'seen';
      SHOW("marked");
      EXEC SQL ROLLBACK;
    }`;
  return program(body, `${cursorFor("query")}\nstatic char *queries[] = { "${QUERIES.join('", "')}" };\n${happen}`);
}

test("the program's other statements find a cursor where the C left it", async () => {
  const source = amidFetches([
    `EXEC SQL EXECUTE IMMEDIATE "update item set name = 'seen' where current of c"`,
    `EXEC SQL EXECUTE IMMEDIATE "move 3 in c"`,
    `EXEC SQL EXECUTE IMMEDIATE "move 2 in c; select 1; move 1 in c"`,
    `EXEC SQL EXECUTE IMMEDIATE "do 'declare r refcursor := ''c''; begin move r; end'"`,
    "EXEC SQL SET datestyle TO German",
    "EXEC SQL SELECT set_config('timezone', 'Asia/Tokyo', true) INTO :text",
    "EXEC SQL SELECT count(*), min(name) INTO :n, :text FROM pg_cursors",
    "EXEC SQL SELECT substring(cursor_to_xml('c', 1, true, true, '')::text from '[0-9]+<') INTO :text",
  ]);
  const { migrated } = await expectSameAsNative({ "main.pgc": source }, { schema: ITEMS });
  expect(migrated.read("src/main.ts")).toContain("readAheadReversibly();");
});

test("stored code finds a cursor where the C left it", async () => {
  const schema = `${ITEMS}; create table note (n int); create table parent (n int primary key);
    create table child (n int references parent on delete cascade);
    insert into parent values (20), (32); insert into child table parent;
    create function skip(c refcursor) returns int language plpgsql as
      $$ declare r record; begin fetch c into r; return 1; end $$;
    create function outer_skip() returns int language sql as $$ select skip('c') $$;
    create view skipping as select outer_skip();
    create function mark() returns trigger language plpgsql as
      $$ begin update item set name = 'seen' where current of c; return null; end $$;
    create trigger t after insert on note for each row execute function mark();
    create trigger t after delete on child for each row execute function mark();
    create procedure german() language plpgsql as $$ begin set local datestyle to german; end $$`;
  const source = amidFetches([
    "EXEC SQL SELECT skip('c') INTO :n",
    "EXEC SQL SELECT * INTO :n FROM skipping",
    "EXEC SQL INSERT INTO note VALUES (1)",
    "EXEC SQL DELETE FROM parent WHERE n = :n",
    "EXEC SQL CALL german()",
    "EXEC SQL DECLARE d CURSOR FOR SELECT outer_skip(); EXEC SQL OPEN d; take(9); EXEC SQL FETCH d INTO :n; EXEC SQL CLOSE d",
  ]);
  const { migrated } = await expectSameAsNative({ "main.pgc": source }, { schema, typeCheck: false });
  expect(migrated.read("src/main.ts")).not.toContain("readAheadReversibly");
});

test("timeouts that are set on the database end what they end in C, and nothing else", async () => {
  const schema = `${ITEMS}; ${forDatabase("statement_timeout = '1s'", "idle_in_transaction_session_timeout = '1s'")};
    create function slowly(n int) returns int immutable language plpgsql as
      $$ begin perform pg_sleep(case n when 45 then 9 else 0.035 end); return n; end $$`;
  const cursor = cursorFor("SELECT CASE WHEN :k = 0 THEN slowly(id) ELSE id END, name FROM item");
  const body = `EXEC SQL OPEN c;
  take(44); take(1);
  EXEC SQL ROLLBACK;
  k = 1;
  EXEC SQL OPEN c;
  take(10);
  for (i = 0; i < 6; i++) { usleep(200000); take(1); }
  usleep(1400000);
  take(1);`;
  const { stdout } = await expectSameAsNative({ "main.pgc": program(body, cursor) }, { schema, typeCheck: false });
  expect(stdout.match(/(?<=: )\w{5}/g)?.join(" ")).toBe(`00000 57014 ${"00000 ".repeat(7)}57P02`);
});
