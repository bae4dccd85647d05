CREATE TABLE zone (id integer, name text, rate numeric);
INSERT INTO zone VALUES (1, 'local', 0.1), (2, 'mobile', NULL), (3, 'abroad', 1.35);
