CREATE TABLE result (team integer, points integer);
INSERT INTO result VALUES (1, 1), (2, 3), (2, 3), (4, 3), (4, 1), (1, 0);
