CREATE TABLE region (code varchar(8) PRIMARY KEY, parent varchar(8), name varchar(12));
CREATE TABLE sender (code varchar(6) PRIMARY KEY, last_no numeric(6));
CREATE TABLE reader (id bigint PRIMARY KEY);
CREATE TABLE meter (id bigint PRIMARY KEY, serial varchar(8) UNIQUE, digits numeric(1), region varchar(8), factor numeric(4,1), removed_on timestamp(0));
CREATE TABLE loaded_file (id bigint PRIMARY KEY, sender varchar(6), sequence_no numeric(6), made timestamp(0), stored integer, rejected integer);
CREATE TABLE refused_file (name varchar(64), reason varchar(40));
CREATE TABLE reading (meter_id bigint REFERENCES meter, taken timestamp(0), dials numeric(9), reader_id bigint REFERENCES reader,
  method char(1) CHECK (method IN ('A', 'C', 'E', 'F', 'I')), remark varchar(20), file_id bigint, used numeric(12,1), PRIMARY KEY (meter_id, taken));
CREATE TABLE monthly_usage (region varchar(8), month_of timestamp(0), used numeric(12,1), PRIMARY KEY (region, month_of));
CREATE SEQUENCE file_seq START 500;
CREATE SEQUENCE meter_seq START 100;

INSERT INTO region VALUES ('ALL', NULL, 'COUNTY'), ('N', 'ALL', 'NORTH'), ('NC', 'N', 'COAST ROAD'), ('S', 'ALL', 'DALES');
INSERT INTO sender VALUES ('FIELD', 41), ('PHONE', NULL), ('WEB', NULL);
INSERT INTO reader VALUES (7), (8);
INSERT INTO meter VALUES (1, 'A100', 4, 'N', NULL, NULL), (2, 'A200', 4, 'NC', 2.5, NULL), (3, 'B300', 5, 'S', NULL, NULL), (4, 'B400', 4, 'S', NULL, NULL),
  (5, 'C500', 4, 'NC', NULL, NULL), (6, 'C600', 4, 'N', NULL, NULL), (7, 'OLD700', 4, 'N', NULL, '2005-01-01');
INSERT INTO reading (meter_id, taken, dials, method, used) VALUES (1, '2006-02-10', 9950, 'A', 0), (2, '2006-02-10', 100, 'A', 0), (3, '2006-02-11', 52000, 'A', 0),
  (4, '2006-02-11', 800, 'A', 0), (5, '2006-01-10', 1000, 'A', 0), (5, '2006-02-19', 1100, 'A', 100), (6, '2006-02-12', 5, 'A', 0);
INSERT INTO monthly_usage VALUES ('NC', '2006-02-01', 1);
