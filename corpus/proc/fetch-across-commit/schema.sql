CREATE TABLE voucher (id integer PRIMARY KEY, state char(1));
INSERT INTO voucher SELECT n, 'N' FROM generate_series(1, 5) n;
