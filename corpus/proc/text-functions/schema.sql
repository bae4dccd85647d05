CREATE TABLE call_record (id integer PRIMARY KEY, dialled varchar(15), carrier char(4), zone varchar(3));
INSERT INTO call_record VALUES (1, '56-2-5550101', 'AB', '056'), (2, '133', NULL, '56'), (3, '44-7700', 'WXYZ', NULL);
