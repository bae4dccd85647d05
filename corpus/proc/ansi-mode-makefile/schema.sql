CREATE TABLE part (id integer PRIMARY KEY, stock numeric(6,1));
INSERT INTO part VALUES (1, 4), (2, 9.9);
