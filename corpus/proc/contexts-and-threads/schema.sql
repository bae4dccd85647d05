CREATE TABLE sample (worker integer, n integer);
