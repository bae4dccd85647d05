CREATE TABLE dialog (id integer);
INSERT INTO dialog VALUES (1);
