CREATE TABLE assembly (parent integer, child integer, quantity integer);
INSERT INTO assembly VALUES (1, 2, 2), (1, 3, 1), (2, 4, 32), (2, 5, 1), (5, 6, 2), (3, 6, 4);
