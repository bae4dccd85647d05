CREATE TABLE picture (path text, votes integer);
CREATE TABLE spool (place integer PRIMARY KEY, path text);
INSERT INTO picture VALUES ('cat.jpg', 50), ('dam.jpg', 10), ('elm.jpg', 25);
