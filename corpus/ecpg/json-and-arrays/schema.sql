CREATE TABLE device (settings jsonb, tags text[]);
INSERT INTO device VALUES ('{"muted": false, "x": 1}', '{hall,"first floor",north,spare}');
