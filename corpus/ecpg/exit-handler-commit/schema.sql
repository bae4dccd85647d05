CREATE TABLE run (last_step integer, failures integer);
CREATE TABLE share (amount integer);
