CREATE TABLE delivery (
  line_no  integer PRIMARY KEY,
  sku      varchar(12) NOT NULL,
  supplier varchar(30) NOT NULL,
  quantity integer NOT NULL
);
