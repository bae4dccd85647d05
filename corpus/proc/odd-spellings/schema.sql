CREATE TABLE reading (amount integer, note varchar(5));
