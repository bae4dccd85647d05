CREATE SCHEMA acme;
CREATE SCHEMA zenith;
CREATE TABLE acme.profile AS SELECT date '2011-03-04' AS opened;
CREATE TABLE zenith.profile AS SELECT date '2015-12-31' AS opened;
