CREATE TABLE desk (id integer PRIMARY KEY, phone text, floor integer);
INSERT INTO desk VALUES (1, NULL, 2), (2, '555-0111', 3);
