CREATE TABLE counter (reading numeric);
