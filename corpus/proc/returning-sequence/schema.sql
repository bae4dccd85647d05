CREATE SEQUENCE order_seq START 5000;
CREATE TABLE orders (order_no bigint PRIMARY KEY, first_no bigint, total integer);
CREATE TABLE order_line (order_no bigint REFERENCES orders, line_no integer);
