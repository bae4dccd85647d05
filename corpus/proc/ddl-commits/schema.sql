CREATE TABLE run_log (step varchar(10));
