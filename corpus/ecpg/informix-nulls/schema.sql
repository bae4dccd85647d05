CREATE TABLE reading (id integer PRIMARY KEY, level integer, flow float8, note text);
INSERT INTO reading VALUES (1, 5, 0.5, 'dry'), (2, 0, NULL, 'stuck');
