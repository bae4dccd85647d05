import type { Binds } from "./server.ts";

export const TABLES = `
CREATE TABLE dept (dept_no integer PRIMARY KEY, title varchar(12), region char(4), opened date);
CREATE TABLE emp (id bigint PRIMARY KEY, name varchar(12), boss bigint, dept_no integer, pay numeric(8,2),
  hours integer, code varchar(6), hired timestamp(0), rate double precision);
CREATE TABLE words ("limit" integer, "part#" integer, year integer, note varchar(20));
CREATE TABLE phone_call (span interval day to second, token bytea);
CREATE SEQUENCE ticket START 10;`;

export const ROWS = `
TRUNCATE dept, emp, words, phone_call; ALTER SEQUENCE ticket RESTART; RESET ALL;
INSERT INTO phone_call VALUES ('13:00', '\\x0aff'), (NULL, '\\x0b');
INSERT INTO dept VALUES (1, 'WORKS', 'NE', '2020-01-31'), (2, 'SALES', 'WEST', '2021-03-01'), (3, 'EMPTY', NULL, NULL);
INSERT INTO emp VALUES (1, 'ADA', NULL, 1, 0.50, 100000, '007', '2020-02-29 18:00', 1.5),
  (2, 'ZED', 1, 1, 200, 90, '8', '2020-03-01 06:00', 2), (3, 'BO', 1, 2, 300, 7, NULL, '2021-01-01', NULL),
  (4, 'CY', 2, NULL, NULL, NULL, '10', NULL, NULL);`;

type Case = readonly [sql: string, rows: readonly string[], binds?: Binds];

export const CASES: Readonly<Record<string, readonly Case[]>> = {
  "empty text and concatenation": [
    ["SELECT COUNT(*) FROM emp WHERE name <> ''", ["0"]],
    ["SELECT name || code || '.' || pay FROM emp WHERE id IN (1, 3) ORDER BY id", ["ADA007..5", "BO.300"]],
    ["SELECT region || dept_no, LENGTH(region), UPPER(region) || '.' FROM dept WHERE dept_no = 1", ["NE  1|4|NE  ."]],
    [
      "SELECT code || NULL, TRIM(' '), RTRIM(:blank), :blank || :none FROM emp WHERE id = 3",
      ["NULL|NULL|NULL|  "],
      { blank: "  " },
    ],
    ["SELECT 'on ' || hired, 1 + 2 || 3, q'[it's]' FROM emp WHERE id = 1", ["on 29-FEB-20|33|it's"]],
    ["SELECT 1 FROM dual WHERE :none IS NULL AND 'a ' = 'a'", ["1"]],
    ["SELECT dept_no FROM dept WHERE region = SUBSTR('NE  X', 1, 4)", ["1"]],
    ["SELECT dept_no FROM dept WHERE region = RTRIM('NE  ')", []],
    ["SELECT COUNT(*) FROM dual WHERE 'a\\b' LIKE :pattern", ["1"], { pattern: "a\\%" }],
  ],
  arithmetic: [
    ["SELECT -(-5) || '', TO_CHAR(-(+2)), TO_CHAR(hired + -(-1), 'DD') FROM emp WHERE id = 3", ["5|-2|02"]],
    [
      "SELECT TO_CHAR(hours / 4), TO_CHAR(7 / 2), TO_CHAR(id / :n), MOD(hours, 0) FROM emp WHERE id = 3",
      ["1.75|3.5|1.5|7"],
      { n: 2 },
    ],
    ["SELECT hours * hours, hours * 50000, -hours - -1 FROM emp WHERE id = 1", ["10000000000|5000000000|-99999"]],
    [
      "SELECT TO_CHAR(b.hired - a.hired), TO_CHAR(b.pay - a.pay) FROM emp a, emp b WHERE a.id = 1 AND b.id = 2",
      [".5|199.5"],
    ],
    [
      "SELECT hired + 1, hired - :n, 1/4 + hired FROM emp WHERE id = 1",
      ["2020-03-01 18:00:00|2020-02-27 18:00:00|2020-03-01 00:00:00"],
      { n: 2 },
    ],
    [
      "SELECT TO_CHAR(opened + 0.5, 'DD HH24'), TO_CHAR(ADD_MONTHS(opened, 1), 'MM-DD') FROM dept WHERE dept_no = 1",
      ["31 12|02-29"],
    ],
    [
      "SELECT TRUNC(hired), TRUNC(pay), ROUND(rate), ROUND(rate, 1), TO_CHAR(rate - pay) FROM emp WHERE id = 1",
      ["2020-02-29 00:00:00|0|2|1.5|1"],
    ],
    ["SELECT TRUNC((TO_DATE('00:20', 'HH24:MI') - TO_DATE('00:00', 'HH24:MI')) * 1440) FROM dual", ["20"]],
    ["SELECT COUNT(*) FROM emp WHERE hired BETWEEN SYSDATE - 36500 AND TRUNC(SYSDATE) + INTERVAL '1' DAY(3)", ["3"]],
  ],
  "implicit conversion": [
    ["SELECT id FROM emp WHERE code = 7", ["1"]],
    ["SELECT id FROM emp WHERE :n = code OR code IN (10, 11) ORDER BY 1", ["1", "4"], { n: 7 }],
    ["SELECT id FROM emp WHERE code NOT BETWEEN 8 AND 9 ORDER BY 1", ["1", "4"]],
    ["SELECT a.id FROM emp a, emp b WHERE a.code = b.hours", ["1"]],
    ["SELECT id FROM emp WHERE hours IN (SELECT code FROM emp)", ["3"]],
    ["SELECT id FROM emp WHERE hours > '7.5' AND id >= TRIM(:text)", ["2"], { text: " 2 " }],
    ["SELECT SUM(code), MAX(code + 1), MAX(2 * code) FROM emp", ["25|11|20"]],
    [
      "SELECT NVL(code, 0), NVL(hours, code), TRIM(id), RTRIM(id) FROM emp WHERE id > 2 ORDER BY id",
      ["0|7|3|3", "10|10|4|4"],
    ],
    [
      "SELECT DECODE(code, 7, 'seven', 'other'), DECODE(id, 1, code, 0) FROM emp WHERE id < 3 ORDER BY id",
      ["seven|007", "other|0"],
    ],
    ["SELECT id FROM emp WHERE hours LIKE '9%'", ["2"]],
    ["SELECT id FROM emp WHERE hired = '01-JAN-21'", ["3"]],
    [
      "SELECT TO_CHAR(TO_DATE(20200102, 'YYYYMMDD'), 'DD'), SUBSTR(hours, 1, 2), :text + 1 FROM emp WHERE id = 1",
      ["02|10|3"],
      { text: "2" },
    ],
  ],
  choices: [
    ["SELECT DECODE(dept_no, 1, 'one', NULL, 'none', 'other') FROM emp ORDER BY id", ["one", "one", "other", "none"]],
    ["SELECT DECODE(code, :none, 1, 0), DECODE(id, 9, 1) FROM emp WHERE id = 3", ["1|NULL"]],
    [
      "SELECT DECODE(id, 1, 'none', pay), NVL2(boss, 'has', 'top') FROM emp WHERE id < 3 ORDER BY id",
      ["none|top", "200|has"],
    ],
    ["SELECT GREATEST(id, boss), LEAST(id, 2) FROM emp WHERE id < 3 ORDER BY id", ["NULL|1", "2|2"]],
    [
      "SELECT DECODE(dept_no, :a, 'x', 'y'), COUNT(*) FROM emp GROUP BY DECODE(dept_no, :a, 'x', 'y') ORDER BY 1",
      ["x|2", "y|2"],
      { a: 1 },
    ],
  ],
  "intervals and bytes": [
    ["SELECT TO_CHAR(DATE '2020-01-01' + c.span * 2, 'DD HH24') FROM phone_call c WHERE c.span IS NOT NULL", ["02 02"]],
    ["SELECT RAWTOHEX(MIN(token)), RAWTOHEX(MAX(token)) FROM phone_call", ["0AFF|0B"]],
    ["SELECT DISTINCT RAWTOHEX(MAX(token) OVER ()) FROM phone_call", ["0B"]],
  ],
  "outer joins": [
    [
      "SELECT name, title FROM emp e, dept d WHERE e.dept_no = d.dept_no(+) AND id > 2 ORDER BY id",
      ["BO|SALES", "CY|NULL"],
    ],
    [
      "SELECT title, COUNT(id) FROM emp e, dept d WHERE (e.dept_no (+) = d.dept_no AND e.pay(+) > 100) GROUP BY title ORDER BY 1",
      ["EMPTY|0", "SALES|1", "WORKS|1"],
    ],
    ["SELECT title FROM emp e, dept d WHERE e.dept_no(+) = d.dept_no AND e.pay > 250", ["SALES"]],
    [
      "SELECT e.name, title FROM dept d, emp b, emp e WHERE b.dept_no = d.dept_no(+) AND e.boss = b.id(+) AND e.id IN (1, 4) ORDER BY 1",
      ["ADA|NULL", "CY|WORKS"],
    ],
    [
      "SELECT * FROM words w, dept d WHERE w.year(+) = d.dept_no AND d.dept_no = 3",
      ["NULL|NULL|NULL|NULL|3|EMPTY|NULL|NULL"],
    ],
    ["SELECT name FROM emp e, dept d WHERE e.dept_no = d.dept_no(+) AND id = 4 FOR UPDATE OF e.pay NOWAIT", ["CY"]],
  ],
  ROWNUM: [
    ["SELECT name FROM emp WHERE ROWNUM <= 2 ORDER BY name DESC", ["ZED", "ADA"]],
    ["SELECT ROWNUM, name FROM (SELECT name FROM emp ORDER BY name) WHERE :n > ROWNUM", ["1|ADA", "2|BO"], { n: 3 }],
    ["SELECT COUNT(*), MAX(ROWNUM) FROM emp e, dept d WHERE ROWNUM < 3 AND e.dept_no = d.dept_no", ["2|2"]],
    ["SELECT name, LENGTH(ROWID) FROM emp WHERE ROWNUM <= 2 ORDER BY name DESC FOR UPDATE", ["ZED|18", "ADA|18"]],
    ["SELECT id FROM emp WHERE ROWNUM < 3 ORDER BY ROWNUM DESC", ["2", "1"]],
    ["SELECT id FROM emp WHERE ROWNUM = 2", []],
    ["SELECT id FROM emp WHERE ROWNUM > 1", []],
    ["SELECT COUNT(*) FROM emp WHERE ROWNUM >= :n AND ROWNUM BETWEEN 1 AND 3.5", ["3"], { n: 1 }],
    [
      "SELECT name FROM (SELECT t.*, ROWNUM rn FROM (SELECT name FROM emp ORDER BY name) t WHERE ROWNUM <= 3) WHERE rn > 2",
      ["CY"],
    ],
    ["SELECT id FROM emp WHERE ROWNUM = 1 UNION ALL SELECT dept_no FROM dept WHERE ROWNUM = 1", ["1", "1"]],
  ],
  hierarchies: [
    [
      `SELECT LEVEL, SYS_CONNECT_BY_PATH(name, '/'), CONNECT_BY_ISLEAF, PRIOR name, CONNECT_BY_ROOT id FROM emp
        START WITH boss IS NULL CONNECT BY PRIOR id = boss ORDER SIBLINGS BY name DESC`,
      ["1|/ADA|0|NULL|1", "2|/ADA/ZED|0|ADA|1", "3|/ADA/ZED/CY|1|ZED|1", "2|/ADA/BO|1|ADA|1"],
    ],
    [
      "SELECT e.name FROM emp e WHERE e.id <> 2 CONNECT BY e.id = PRIOR e.boss START WITH e.id = :n",
      ["CY", "ADA"],
      { n: 4 },
    ],
    ["SELECT COUNT(*) FROM emp START WITH id = 1 CONNECT BY PRIOR id = boss AND LEVEL <= 2", ["3"]],
    [
      "SELECT * FROM dept START WITH dept_no = 2 CONNECT BY PRIOR dept_no + 1 = dept_no",
      ["2|SALES|WEST|2021-03-01", "3|EMPTY|NULL|NULL"],
    ],
    ["SELECT LEVEL * 2 FROM dual CONNECT BY LEVEL <= :n", ["2", "4", "6"], { n: 3 }],
    ["SELECT id FROM emp START WITH id = 1 CONNECT BY NOCYCLE id = 3 - PRIOR id", ["1", "2"]],
  ],
  "sets, grouping and names": [
    ["SELECT MOD(id, :n) || 'x' FROM emp GROUP BY MOD(id, :n) HAVING MOD(id, :n) > 0", ["1x"], { n: 2 }],
    ["SELECT LAG(id, :n, 0) OVER (ORDER BY id) FROM emp", ["0", "0", "1", "2"], { n: 2 }],
    ["SELECT TO_CHAR(10 / MEDIAN(id)) FROM emp", ["4"]],
    ["SELECT id FROM emp WHERE ROWNUM < 3 FOR UPDATE ORDER BY id DESC", ["2", "1"]],
    ["SELECT n FROM dept d, LATERAL (SELECT d.dept_no + 1 AS n FROM dual) WHERE title = 'EMPTY'", ["4"]],
    ["SELECT dept_no FROM dept MINUS SELECT dept_no FROM emp", ["3"]],
    ["SELECT 2 FROM dual UNION SELECT 1 FROM dual INTERSECT SELECT 1 FROM dual", ["1"]],
    [
      "SELECT e.name FROM emp e WHERE id = 2 UNION SELECT title FROM dept WHERE dept_no = 1 ORDER BY e.name",
      ["WORKS", "ZED"],
    ],
    ["SELECT UNIQUE dept_no year FROM emp HAVING COUNT(*) > 1 GROUP BY dept_no", ["1"]],
    ["SELECT id AS n FROM emp WHERE id ^= 2 AND id IN 3 OR id = ANY (1, 4) ORDER BY -n", ["4", "3", "1"]],
    ['SELECT COUNT(limit), COUNT(part#), COUNT("NOTE") FROM words /* a /* b */ // c', ["0|0|0"]],
    ["SELECT dummy, d.* FROM sys.dual d", ["X|X"]],
    [
      "SELECT LISTAGG(name, ',') WITHIN GROUP (ORDER BY name), MAX(name) KEEP (DENSE_RANK LAST ORDER BY NVL(pay, 0)), TO_CHAR(MEDIAN(id)) FROM emp",
      ["ADA,BO,CY,ZED|BO|2.5"],
    ],
    [
      "WITH n (i) AS (SELECT 1 FROM dual UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT SUM(i) OVER (ORDER BY i) FROM n",
      ["1", "3", "6"],
    ],
    [
      "SELECT name FROM emp LEFT JOIN dept d ON d.dept_no = emp.dept_no ORDER BY id OFFSET 1 ROWS FETCH NEXT :n ROWS ONLY",
      ["ZED"],
      { n: 1 },
    ],
    ["SELECT ticket.CURRVAL, ticket.NEXTVAL, ticket.NEXTVAL FROM emp WHERE id < 3", ["10|10|10", "11|11|11"]],
    ["SELECT table_name FROM user_tables WHERE table_name LIKE 'E%'", ["EMP"]],
  ],
};

type Change = readonly [change: string, check: string, rows: readonly string[]];

export const CHANGES: readonly Change[] = [
  ["DELETE emp e WHERE e.id > 1", "SELECT id FROM emp", ["1"]],
  [
    "UPDATE emp e SET e.name = '', e.hours = TO_CHAR(5), e.hired = '02-JAN-60' WHERE id = 1",
    "SELECT name, hours, hired FROM emp WHERE id = 1",
    ["NULL|5|1960-01-02 00:00:00"],
  ],
  [
    "UPDATE emp SET (name, hours) = (SELECT title, dept_no FROM dept WHERE dept_no = 3)",
    "SELECT DISTINCT name, hours FROM emp",
    ["EMPTY|3"],
  ],
  ["UPDATE emp SET hours = 0 WHERE id > 1 AND ROWNUM <= 2", "SELECT COUNT(*) FROM emp WHERE hours = 0", ["2"]],
  [
    "INSERT INTO emp (boss, id) VALUES (ticket.NEXTVAL, ticket.CURRVAL)",
    "SELECT id, boss FROM emp WHERE id > 4",
    ["10|10"],
  ],
  [
    "INSERT INTO words (year, limit) SELECT code, (code || '0') FROM emp WHERE id = 1",
    "SELECT year, limit FROM words",
    ["7|70"],
  ],
  [
    "INSERT FIRST WHEN id < 2 THEN INTO words (year) VALUES (id) ELSE INTO words (limit) VALUES (id) SELECT id FROM emp",
    "SELECT SUM(year), SUM(limit) FROM words",
    ["1|9"],
  ],
  [
    "DELETE FROM emp a WHERE ROWID > (SELECT MIN(ROWID) FROM emp b WHERE b.dept_no = a.dept_no)",
    "SELECT id FROM emp ORDER BY id",
    ["1", "3", "4"],
  ],
  [
    `MERGE INTO emp e USING (SELECT dept_no + 2 AS id FROM dept) d ON (e.id = d.id)
       WHEN MATCHED THEN UPDATE SET e.hours = NVL(e.hours, 1) - 7 DELETE WHERE e.hours = 0
       WHEN NOT MATCHED THEN INSERT (e.id) VALUES (d.id) WHERE d.id = 5`,
    "SELECT id, hours FROM emp WHERE id > 2 ORDER BY id",
    ["4|-6", "5|NULL"],
  ],
  [
    "ALTER SESSION SET NLS_DATE_FORMAT = 'DD.MM.YYYY' NLS_NUMERIC_CHARACTERS = ',.'",
    "SELECT hired || ' ' || pay FROM emp WHERE hired < '01.03.2020'",
    ["29.02.2020 ,5"],
  ],
  [
    "ALTER SESSION SET NLS_DATE_LANGUAGE = 'SPANISH'",
    "SELECT TO_CHAR(TO_DATE('01-ENE-20'), 'fmDay DD Month') FROM dual",
    ["Miércoles 1 Enero"],
  ],
];
