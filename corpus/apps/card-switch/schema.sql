CREATE TABLE merchant (id integer PRIMARY KEY, category integer, payable bigint);
CREATE TABLE terminal (id char(8) PRIMARY KEY, phrase varchar(24), merchant integer REFERENCES merchant, batch integer, signed_on boolean);
CREATE TABLE card (number varchar(19) PRIMARY KEY, expiry char(4), pin varchar(12), state char(1), wrong_pins integer, counter integer, available bigint, daily_limit bigint);
CREATE SEQUENCE reference_no START 9001;
CREATE TABLE journal (ref_no bigint PRIMARY KEY, terminal char(8), batch integer, trace integer, kind char(1), card varchar(19), made varchar(10),
  amount bigint CHECK (amount < 90000000000), refunded bigint, response integer, reversed integer, UNIQUE (terminal, batch, trace));
CREATE TABLE exchange_rate (currency integer PRIMARY KEY, rate numeric(12,6));
CREATE TABLE risk_rule (name varchar(20) PRIMARY KEY, query text, threshold bigint, adds_amount boolean, points integer);
CREATE TABLE risk_alert (id serial PRIMARY KEY, card text, rule text, measure bigint, points integer);
CREATE TABLE fee (prefix text, category integer, basis_points integer, least_fee integer);
CREATE TABLE settlement (terminal char(8), batch integer, entries integer, net bigint, fees bigint, PRIMARY KEY (terminal, batch));
CREATE TABLE garbled (id serial PRIMARY KEY, field integer, raw bytea);
INSERT INTO merchant VALUES (1, 5411, 0), (2, 7995, 100);
INSERT INTO terminal VALUES ('GROCER01', 'green-apples', 1, 41, false), ('CASINO01', 'red-or-black', 2, 999, true);
INSERT INTO card VALUES ('4000000000000002', '1512', '1234', 'A', 0, 16, 50000, 30000), ('4000000000000010', '1301', '1111', 'A', 0, 0, 900, 30000),
  ('4000000000000028', '1512', '2222', 'S', 0, 0, 900, 30000), ('5000000000000009', '1606', '987654', 'A', 1, 0, 99000000000, 99000000000);
INSERT INTO exchange_rate VALUES (978, 0.823415), (392, 0.587);
INSERT INTO fee VALUES ('', NULL, 150, 10), ('4', 5411, 30, 5), ('5', 7995, 325, 50);
INSERT INTO risk_rule VALUES
  ('busy hour', 'SELECT count(*) FROM journal WHERE card = $1 AND left(made, 8) = left($2, 8) AND $3::int > 0', 3, false, 50),
  ('gambling', 'SELECT CASE $3::int WHEN 7995 THEN coalesce(sum(amount), 0) ELSE -1e12 END::bigint FROM journal WHERE card = $1 AND response = 0 AND made <= $2', 20000, true, 50);
