CREATE TABLE customer (id integer PRIMARY KEY, name varchar(40));
INSERT INTO customer VALUES (1, 'Featherstonehaugh');
