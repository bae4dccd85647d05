CREATE TABLE addressee (name text);
INSERT INTO addressee VALUES ('Abe'), ('Bartholomew'), ('Cornelius'), ('Dot'), (NULL);
