CREATE TABLE room (name text);
INSERT INTO room VALUES ('attic'), ('lobby'), ('porch');
