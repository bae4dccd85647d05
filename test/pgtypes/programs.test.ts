import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { expectSameAsNative, PROJECT_ROOT } from "../support/index.ts";
import { inputs } from "./inputs.ts";

const INFORMIX = { ecpgFlags: ["-C", "INFORMIX"], migrateFlags: ["--dialect", "informix"] };

// It calls nearly every function, so this checks the bundled headers against the runtime's signatures.
test("the C driver of both libraries migrates", async () => {
  const requests = Object.entries(inputs(1)).map(([name, generate]) => `${[name, ...generate()].join("\t")}\n`);
  const files = { "driver.c": readFileSync(join(PROJECT_ROOT, "test/pgtypes/driver.c")) };
  const { stdout } = await expectSameAsNative(files, { ...INFORMIX, stdin: requests.join("") });
  expect(stdout.trimEnd().split("\n")).toHaveLength(requests.length);
});

test("an ESQL/C program declares, stores and fetches each Informix type", async () => {
  const source = String.raw`
#include <stdio.h>
#include <sqltypes.h>
$define CODE_LEN 8;
$typedef decimal money_t;
$money_t total;
$static int rows = 0;

int main(void) {
  $struct { string code[CODE_LEN]; decimal price; date sold; } sale;
  $decimal(10, 2) discount;
  $datetime stamp;
  $interval warranty;
  $money_t *sum;
  char text[64];

  sum = &total;
  $connect to testdb;
  deccvasc("0.125", 5, &discount);
  rsetnull(CDATETYPE, (char *) &sale.sold);
  $select price * :discount into :sum from sale where code = 'A1';
  dectoasc(&total, text, sizeof text, 2);
  printf("%s %d %d\n", text, total.weight, total.ndigits);

  $declare sales cursor for select code, price, sold, stamp, warranty from sale order by code;
  $open sales;
  for (;; rows++) {
    $fetch sales into :sale, :stamp, :warranty;
    if (SQLCODE != 0) break;
    dectoasc(&sale.price, text, sizeof text, -1);
    printf("[%s] %s", sale.code, text);
    rfmtdate(sale.sold, "ddd dd mmm yyyy", text);
    printf(" %s", text);
    dttoasc(&stamp, text);
    printf(" %s", text);
    intoasc(&warranty, text);
    printf(" %s\n", text);
    $insert into copy values (:sale.price, :sale.sold, :stamp, :warranty);
  }
  printf("%d rows, then %ld\n", rows, SQLCODE);
  $commit;
  $close database;
  return 0;
}
`;
  const schema = `
    create table sale (code char(6), price numeric(8, 2), sold date, stamp timestamp, warranty interval);
    create table copy (price numeric, sold date, stamp timestamp, warranty interval);
    insert into sale values
      ('A1', 19.90, '1999-12-31', '2001-02-03 04:05:06.7', '1 year 2 days'),
      ('B22', -0.05, '2024-02-29', 'infinity', '-90 minutes');`;
  const check = "select * from copy order by price";
  const { stdout } = await expectSameAsNative({ "sales.pgc": source }, { ...INFORMIX, schema, check });
  expect(stdout).toContain("2 rows, then 100");
});
