CREATE TABLE branch (today date);
CREATE TABLE staff (login varchar(16) PRIMARY KEY, secret bigint, rank integer, failures integer DEFAULT 0);
CREATE TABLE audit (id serial PRIMARY KEY, login text, what text);
CREATE TABLE book (id serial PRIMARY KEY, isbn char(13) UNIQUE, title varchar(60), author varchar(40), published integer CHECK (published > 1449));
CREATE TABLE copy (barcode integer GENERATED ALWAYS AS IDENTITY (START 1001) PRIMARY KEY, book_id integer REFERENCES book, withdrawn boolean DEFAULT false);
CREATE TABLE member (id serial PRIMARY KEY, name varchar(30), email varchar(40) UNIQUE, kind char(1));
CREATE TABLE loan (id serial PRIMARY KEY, barcode integer REFERENCES copy, member_id integer REFERENCES member, lent date, due date, returned date, renewals integer DEFAULT 0);
CREATE UNIQUE INDEX one_loan_at_a_time ON loan (barcode) WHERE returned IS NULL;
CREATE TABLE reservation (id serial PRIMARY KEY, book_id integer REFERENCES book, member_id integer REFERENCES member, UNIQUE (book_id, member_id));
CREATE TABLE fine (id serial PRIMARY KEY, member_id integer REFERENCES member, pence integer, paid integer DEFAULT 0);
CREATE FUNCTION open_day(d date) RETURNS date LANGUAGE sql AS 'SELECT d + (extract(dow FROM d) = 0)::int';

INSERT INTO branch VALUES ('2019-03-09');
INSERT INTO staff (login, secret, rank) VALUES ('maud', NULL, 2), ('tom', NULL, 1), ('gone', 1, 2);
INSERT INTO book (isbn, title, author, published) VALUES ('9780000000019', 'Tides of the North Sea and How to Read Them', 'Halloran, P', 1988),
  ('9780000000026', 'Crêpes à la maison', 'Béranger, L', 2004), ('9780000000033', 'Sea Songs', 'Anon', NULL), ('9780000000040', 'Drystone Walling', 'Thwaite, J', 1975);
INSERT INTO copy (book_id) VALUES (1), (1), (2), (3), (4), (4);
INSERT INTO member (name, email, kind) VALUES ('Ada Marsh', 'ada@example.org', 'A'), ('Ben Marsh', NULL, 'J'), ('Cora Vine', 'cora@example.org', 'A'), ('Dev Rao', NULL, 'S');
INSERT INTO loan (barcode, member_id, lent, due, returned) VALUES (1001, 1, '2019-01-05', '2019-01-26', NULL), (1003, 2, '2019-02-16', '2019-03-02', NULL),
  (1005, 3, '2019-03-01', '2019-03-22', NULL), (1002, 4, '2018-11-01', '2018-12-27', '2018-11-20'), (1002, 3, '2018-12-01', '2018-12-22', '2019-01-30');
INSERT INTO fine (member_id, pence) VALUES (3, 585), (3, 45);
