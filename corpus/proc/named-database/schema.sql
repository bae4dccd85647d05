CREATE TABLE balance (amount integer);
CREATE TABLE trail (note varchar(40));
INSERT INTO balance VALUES (75);
