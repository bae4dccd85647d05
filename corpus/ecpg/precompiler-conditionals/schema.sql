CREATE TABLE product (name text, pence integer);
INSERT INTO product VALUES ('pencil', 45), ('stapler', 650);
