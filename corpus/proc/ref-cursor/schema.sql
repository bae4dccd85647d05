CREATE TABLE loan (title varchar(20), days_out integer);
INSERT INTO loan VALUES ('Knots', 12), ('Kites', 3), ('Kilns', 40);
