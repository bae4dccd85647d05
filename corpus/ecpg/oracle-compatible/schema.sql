CREATE TABLE word (id serial, word text);
INSERT INTO word (word) VALUES ('ab'), ('abcde'), ('abcdefgh'), (''), (NULL);
