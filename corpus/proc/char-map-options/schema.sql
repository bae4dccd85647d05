CREATE TABLE town (name varchar(10));
INSERT INTO town VALUES ('Ely');
