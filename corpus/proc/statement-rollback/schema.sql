CREATE TABLE account (id integer PRIMARY KEY);
CREATE TABLE payment (id integer PRIMARY KEY, account_id integer REFERENCES account, amount numeric(8) CHECK (amount > 0), method varchar(6) NOT NULL);
INSERT INTO account VALUES (10);
