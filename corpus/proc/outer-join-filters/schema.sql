CREATE TABLE customer (id integer PRIMARY KEY, name varchar(12));
CREATE TABLE discount (customer_id integer, pct integer, state char(1));
INSERT INTO customer VALUES (1, 'Araya'), (2, 'Bravo'), (3, 'Cruz'), (4, 'Duarte');
INSERT INTO discount VALUES (1, 10, 'A'), (1, 25, 'X'), (2, 5, 'X');
