CREATE TABLE spool (id integer PRIMARY KEY, tries integer);
INSERT INTO spool SELECT n, n % 3 FROM generate_series(1, 7) n;
