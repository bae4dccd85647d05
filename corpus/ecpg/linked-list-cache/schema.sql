CREATE TABLE currency (code char(3), decimals integer, rate float8);
INSERT INTO currency VALUES ('JPY', 0, 151.265), ('BHD', 3, 0.37695), ('EUR', 2, 0.92125);
