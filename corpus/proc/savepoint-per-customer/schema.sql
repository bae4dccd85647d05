CREATE TABLE wallet (id integer PRIMARY KEY, credit integer CHECK (credit >= 0));
CREATE TABLE charge (id integer, amount integer);
INSERT INTO wallet VALUES (1, 100), (2, 10), (3, 30);
