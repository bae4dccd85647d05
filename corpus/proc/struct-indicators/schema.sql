CREATE TABLE line (id integer PRIMARY KEY, plan varchar(12), credit_limit numeric(8,2));
CREATE TABLE line_history (LIKE line);
INSERT INTO line VALUES (1, 'FLEX', 20.5), (2, NULL, 0), (3, 'BUSINESS', NULL);
