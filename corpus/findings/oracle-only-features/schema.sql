CREATE TABLE stock (id integer);
INSERT INTO stock VALUES (1), (2);
