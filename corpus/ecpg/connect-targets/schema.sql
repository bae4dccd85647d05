CREATE TABLE room (name text PRIMARY KEY);
