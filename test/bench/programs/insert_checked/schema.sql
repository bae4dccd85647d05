CREATE TABLE postings (id integer PRIMARY KEY, amount integer NOT NULL);
