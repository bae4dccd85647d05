CREATE TABLE book (title text, printed integer);
INSERT INTO book VALUES ('Sea Charts', 1961), ('Four Seasons', 1999), ('Inland', 2001), ('The Old Sea', 1920);
