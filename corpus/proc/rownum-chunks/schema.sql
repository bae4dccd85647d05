CREATE TABLE event (age integer);
INSERT INTO event SELECT n * 10 FROM generate_series(1, 10) n;
