CREATE TABLE debit (account text, name text, amount numeric(9,2), due date);
INSERT INTO debit VALUES ('00123456', 'Featherstonehaugh', 19.99, '2010-05-01'), ('7788', 'Ng', 1200, '2010-05-03');
