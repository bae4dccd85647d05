CREATE TABLE traffic_10105 (kind char(1), seconds numeric(6));
INSERT INTO traffic_10105 VALUES ('V', 60), ('V', 5), ('V', NULL), ('D', 300), (NULL, 12);
