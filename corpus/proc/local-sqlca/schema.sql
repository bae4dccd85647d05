CREATE TABLE parameter (name varchar(10) PRIMARY KEY, setting integer);
INSERT INTO parameter VALUES ('BLOCK', 500), ('LEVEL', 2);
