CREATE TABLE posting (slot integer PRIMARY KEY);
