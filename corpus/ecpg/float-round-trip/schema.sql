CREATE TABLE fix (id integer PRIMARY KEY, wide float8, narrow float4);
