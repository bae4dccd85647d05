CREATE TABLE batch (id integer, state char(1));
INSERT INTO batch VALUES (1, 'O'), (2, 'C');
