CREATE TABLE saving (term integer PRIMARY KEY, balance numeric(12,2));
INSERT INTO saving VALUES (0, 10250.55);
