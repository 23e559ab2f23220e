-- The join of postgres-copy.sql as a view, which runs tpjoin on the server at every scan.
--
--   psql -X -v range=tstzrange -v time=timestamptz -v folder=/srv/travel \
--        -v tpjoin=/usr/local/bin/tpjoin -f postgres-foreign.sql
--
-- For days, give range=daterange and time=date. The folder is on the server, and holds wishes.csv
-- and hotels.csv as postgres-copy.sql writes them. Both paths go to a shell as they are.
\set ON_ERROR_STOP on
\set program 'cd ' :folder ' && ' :tpjoin ' -j anti -k loc --id=id --period=during --closed=1us --no-trim wishes.csv hotels.csv'
BEGIN;
CREATE EXTENSION IF NOT EXISTS file_fdw;
CREATE SERVER IF NOT EXISTS tpjoin FOREIGN DATA WRAPPER file_fdw;

CREATE FOREIGN TABLE unserved_rows (
  id bigint, name text, loc text, lineage text, ts :time, te :time, p float8)
SERVER tpjoin OPTIONS (program :'program', format 'csv', header 'true', encoding 'UTF8');

-- The text that postgres-copy.sql has put into hexadecimal, and any other as it is.
CREATE OR REPLACE FUNCTION tpjoin_text(t text) RETURNS text LANGUAGE sql STABLE AS $$
  SELECT CASE WHEN left(t, 11) = 'tpjoin-hex:'
              THEN convert_from(decode(substr(t, 12), 'hex'), 'UTF8') ELSE t END $$;

CREATE VIEW unserved_now AS
SELECT id, tpjoin_text(name) AS name, tpjoin_text(loc) AS loc, lineage,
       :range(nullif(ts, '-infinity'), te) AS during, p
FROM unserved_rows;
COMMIT;
