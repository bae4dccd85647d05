CREATE TABLE tariff (code numeric(4) PRIMARY KEY, price numeric(8,2));
INSERT INTO tariff VALUES (1, 0.5), (2, 12), (3, NULL), (4, 7.25), (5, 100);
