CREATE TABLE person (id integer);
INSERT INTO person VALUES (1), (2), (3);
