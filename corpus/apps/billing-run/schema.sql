CREATE TABLE zone (code integer PRIMARY KEY, name varchar(20), in_allowance boolean, setup integer, peak integer, evening integer, weekend integer, first_step integer, next_step integer);
CREATE TABLE prefix (digits varchar(12) PRIMARY KEY, zone_code integer REFERENCES zone);
CREATE TABLE holiday (falls_on date PRIMARY KEY);
CREATE TABLE plan (code char(1) PRIMARY KEY, name varchar(20), fee integer, free_minutes integer);
CREATE TABLE discount_tier (category char(1), from_pence integer, percent numeric(4,1), cap integer, PRIMARY KEY (category, from_pence));
CREATE TABLE cycle (id integer PRIMARY KEY, first_day date, last_day date, days_to_pay integer, state char(1));
CREATE TABLE customer (id integer PRIMARY KEY, name varchar(30), address varchar(60), category char(1), tax_exempt boolean, itemised boolean, credit integer, barred boolean DEFAULT false);
CREATE TABLE subscription (customer_id integer REFERENCES customer, plan_code char(1) REFERENCES plan, began date, ended date);
CREATE TABLE call_record (id serial PRIMARY KEY, customer_id integer REFERENCES customer, dialled varchar(20), started timestamp, seconds integer, state char(1) DEFAULT 'N', price integer);
CREATE TABLE one_off (id serial PRIMARY KEY, customer_id integer, label varchar(24), pence integer, instalments integer, billed integer);
CREATE TABLE payment (id serial PRIMARY KEY, customer_id integer, pence integer, cycle_id integer);
CREATE TABLE dunning (customer_id integer PRIMARY KEY, letter integer, sent date);
CREATE SEQUENCE invoice_no START 700100;
CREATE TABLE invoice (number bigint PRIMARY KEY, customer_id integer, cycle_id integer, net integer CHECK (net < 500000), tax integer, owed integer, due date);
CREATE TABLE invoice_line (number bigint REFERENCES invoice, place integer, concept integer, wording varchar(40), pence integer, PRIMARY KEY (number, place));

INSERT INTO zone VALUES (1, 'national', true, 30, 79, 39, 15, 60, 1), (2, 'mobile', true, 60, 205, 120, NULL, 30, 30),
  (3, 'Europe', false, 100, 290, 240, 200, 60, 60), (4, 'premium', false, 500, 1500, NULL, NULL, 1, 1), (5, 'freephone', false, 0, 0, 0, 0, 1, 1);
INSERT INTO prefix VALUES ('44', 1), ('447', 2), ('449', 4), ('44800', 5), ('33', 3), ('34', 3), ('353', 3);
INSERT INTO holiday VALUES ('2008-02-18'), ('2008-03-21'), ('2008-03-24');
INSERT INTO plan VALUES ('B', 'Basic line', 1050, 0), ('T', 'Talker', 1999, 20), ('O', 'Office', 4500, 45);
INSERT INTO discount_tier VALUES ('H', 300, 5, NULL), ('B', 200, 7.5, NULL), ('B', 1000, 12.5, 400);
INSERT INTO cycle VALUES (801, '2008-01-01', '2008-01-31', 21, 'C'), (802, '2008-02-01', '2008-02-29', 21, 'O');
INSERT INTO customer VALUES (11, 'Mrs A Okonkwo', '4 Tanner Row, York, YO1 6JB', 'H', false, true, 0), (12, 'Harbour Chandlery Limited', 'Unit 2, The Quay,Whitby', 'B', false, true, 0),
  (21, 'St Hild''s Hospice', 'Abbey Lane, Whitby', 'B', true, false, 0), (22, 'D Marsh', '9 Kiln Close, Selby', 'H', false, false, 2500),
  (31, 'P Laslo', '1 Dock Street, Hull', 'H', false, false, 0), (32, 'Left Last Year', 'Unknown', 'H', false, false, 0), (41, 'Runaway Dialler', 'Goole', 'B', false, false, 0);
INSERT INTO subscription VALUES (11, 'B', '2005-06-01', '2008-02-09'), (11, 'T', '2008-02-10', NULL), (12, 'O', '2001-01-01', NULL), (21, 'O', '2008-02-20', NULL),
  (22, 'B', '2007-01-01', NULL), (31, 'T', '2006-03-01', NULL), (32, 'B', '2003-01-01', '2007-11-30'), (41, 'B', '2007-01-01', NULL);
INSERT INTO call_record (customer_id, dialled, started, seconds)
  SELECT (ARRAY[11, 12, 12, 21])[n % 4 + 1], (ARRAY['01904 555010', '07700900123', '0033155501', '+353 1 555 01', '0800 555111', '02075550199', '0909555012'])[n % 7 + 1],
         timestamp '2008-02-01 07:58' + n * interval '13 hours 7 minutes', n * n * 7 % 900 FROM generate_series(1, 56) n;
INSERT INTO call_record (customer_id, dialled, started, seconds) VALUES (11, '01904555010', '2008-02-15 17:55', 30000), (11, '01904555010', '2008-02-15 17:55', 30000),
  (31, '0099912', '2008-02-03 10:00', 50), (31, '07700900456', '2008-02-04 07:59:40', 45), (41, '0909555012', '2008-02-05 00:00', 400000);
INSERT INTO one_off (customer_id, label, pence, instalments, billed) VALUES (11, 'Cordless handset', 4999, 3, 2), (12, 'Engineer''s visit', 8500, 1, 0), (12, 'Switchboard', 100000, 12, 4), (22, 'Goodwill', -300, 1, 0);
INSERT INTO invoice VALUES (700001, 11, 801, 2000, 350, 2350, '2008-02-21'), (700002, 31, 712, 9000, 1575, 10575, '2008-01-02'), (700003, 31, 801, 3000, 525, 3525, '2008-02-21'), (700004, 12, 801, 9000, 1575, 10575, '2008-02-21');
INSERT INTO payment (customer_id, pence) VALUES (11, 2000), (11, 500), (31, 1000), (12, 10575), (41, 100);
INSERT INTO dunning VALUES (31, 1, '2008-01-31'), (12, 1, '2008-01-31');
