CREATE TABLE server (address text, port integer);
INSERT INTO server VALUES ('alpha.invalid', 7000), ('b.invalid', NULL), ('gamma-long-name.invalid', 1);
