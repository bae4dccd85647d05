CREATE SEQUENCE ticket_no START 100;
CREATE TABLE free_seat AS SELECT generate_series(1, 30) AS seat;
