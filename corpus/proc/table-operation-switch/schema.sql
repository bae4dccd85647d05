CREATE TABLE terminal (term_id char(8) PRIMARY KEY, shop varchar(12), batch_no numeric(6));
INSERT INTO terminal VALUES ('T0000001', 'Bakery', 3);
