CREATE TABLE cycle (id integer PRIMARY KEY, closes timestamp(0));
INSERT INTO cycle VALUES (1, '2004-02-29 23:59:59');
