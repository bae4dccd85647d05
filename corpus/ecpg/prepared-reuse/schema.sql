CREATE TABLE inbox (size integer);
CREATE TABLE outbox (size integer);
INSERT INTO inbox VALUES (1), (2), (3);
INSERT INTO outbox VALUES (40);
