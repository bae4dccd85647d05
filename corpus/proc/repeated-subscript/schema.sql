CREATE TABLE band (low integer, high integer);
INSERT INTO band VALUES (1, 2);
