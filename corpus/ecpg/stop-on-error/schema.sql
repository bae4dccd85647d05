CREATE SEQUENCE attempts;
CREATE TABLE square (residue integer PRIMARY KEY, attempt integer);
