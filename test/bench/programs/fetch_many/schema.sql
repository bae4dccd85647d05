CREATE VIEW readings AS
SELECT id, 'METER ' || id AS label FROM (SELECT generate_series(1, 100000000) AS id) AS ids;
