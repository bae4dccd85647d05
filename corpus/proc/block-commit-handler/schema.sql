CREATE TABLE till (day_no integer PRIMARY KEY, takings numeric(8,2));
CREATE TABLE closed (day_no integer PRIMARY KEY, takings numeric(8,2));
CREATE TABLE attempt (day_no integer);
INSERT INTO till VALUES (1, 310.5), (2, 88);
