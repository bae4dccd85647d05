CREATE TABLE stock (id integer PRIMARY KEY, bin text);
