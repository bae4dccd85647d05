CREATE TABLE holiday (day date);
CREATE TABLE invoice (due date);
INSERT INTO holiday VALUES ('2009-12-25'), ('2009-12-28'), ('2000-01-03');
