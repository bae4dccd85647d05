CREATE TABLE parcel AS SELECT n::bigint * 3000000000 AS id, 'P' || n * n AS code, nullif(n % 4, 0) / 8.0 AS weight FROM generate_series(1, 9) n;
