-- Two tables through tpjoin and back into a table: when does each wish find no hotel?
--
--   wishes (id, name, loc, during, p)   hotels (id, loc, during, p)   ->   unserved
--
-- Run it with `psql -X -v range=tstzrange -f postgres-copy.sql`, or with range=daterange. tpjoin
-- runs beside psql, and the current folder gets wishes.csv and hotels.csv.
\set ON_ERROR_STOP on
-- One snapshot for both tables, and no table unless tpjoin ends well.
BEGIN ISOLATION LEVEL REPEATABLE READ;
-- Every value must come back from its text unchanged.
SET LOCAL DateStyle = ISO;
SET LOCAL client_encoding = UTF8;
SET LOCAL extra_float_digits = 3;
SET LOCAL array_nulls = on;

---- Values as cells

-- tpjoin takes the empty string for NULL, and psql takes a line \. for the end of the data, even
-- inside quotes. Such text travels in hexadecimal, behind a mark.
CREATE OR REPLACE FUNCTION pg_temp.escaped(t text) RETURNS text LANGUAGE sql STABLE AS $$
  SELECT CASE WHEN t = '' OR strpos(t, E'\n\\.') > 0 OR left(t, 11) = 'tpjoin-hex:'
              THEN 'tpjoin-hex:' || encode(convert_to(t, 'UTF8'), 'hex') ELSE t END $$;
CREATE OR REPLACE FUNCTION pg_temp.unescaped(t text) RETURNS text LANGUAGE sql STABLE AS $$
  SELECT CASE WHEN left(t, 11) = 'tpjoin-hex:'
              THEN convert_from(decode(substr(t, 12), 'hex'), 'UTF8') ELSE t END $$;
-- concat spells a value as COPY does, which a cast to text need not.
CREATE OR REPLACE FUNCTION pg_temp.cell(v anyelement) RETURNS text LANGUAGE sql STABLE AS $$
  SELECT CASE WHEN num_nulls(v) = 0 THEN pg_temp.escaped(concat(v) COLLATE "C") END $$;

-- False or NULL for a range that holds at no finite instant.
CREATE OR REPLACE FUNCTION pg_temp.holds(r anyrange) RETURNS boolean LANGUAGE sql STABLE AS $$
  SELECT NOT isempty(r) AND concat(lower(r)) <> 'infinity' AND concat(upper(r)) <> '-infinity' $$;

CREATE TEMP TABLE wish_cells ON COMMIT DROP AS
SELECT pg_temp.cell(id) COLLATE "C" AS id, pg_temp.cell(name) COLLATE "C" AS name,
       pg_temp.cell(loc) COLLATE "C" AS loc, during, p, loc AS key
FROM wishes WHERE pg_temp.holds(during);
CREATE TEMP TABLE hotel_cells ON COMMIT DROP AS
SELECT pg_temp.cell(id) COLLATE "C" AS id, pg_temp.cell(loc) COLLATE "C" AS loc, during, p,
       loc AS key, row_number() OVER () AS place
FROM hotels WHERE pg_temp.holds(during);

---- Keys

-- tpjoin compares text, but to SQL 1.0 equals 1.00. So SQL says which spellings are equal, and a
-- hotel is written once for each of the wishes' spellings of its key. The copies share an id, and
-- so a variable, and a wish meets one of them at most. A right or full join would print them all.
CREATE TEMP TABLE wish_keys ON COMMIT DROP AS SELECT DISTINCT ON (loc) loc, key FROM wish_cells;
CREATE TEMP TABLE hotel_keys ON COMMIT DROP AS SELECT DISTINCT ON (loc) loc, key FROM hotel_cells;
ANALYZE wish_keys (loc), hotel_keys (loc), hotel_cells (loc);
DO $$ BEGIN
  CREATE TEMP TABLE equal_keys ON COMMIT DROP AS
  SELECT w.loc AS wish, h.loc AS hotel FROM wish_keys w JOIN hotel_keys h ON w.key = h.key;
EXCEPTION WHEN undefined_function OR indeterminate_collation THEN
  RAISE WARNING 'SQL cannot compare the keys (%), so their text is compared', SQLERRM;
  CREATE TEMP TABLE equal_keys ON COMMIT DROP AS SELECT loc AS wish, loc AS hotel FROM wish_keys;
END $$;

-- A key that equals no wish's is kept, unless it looks like one.
CREATE TEMP VIEW hotel_copies AS
SELECT h.id, coalesce(e.wish, nullif(h.loc, alike.loc)) AS loc, h.during, h.p
FROM hotel_cells h LEFT JOIN equal_keys e ON e.hotel = h.loc LEFT JOIN wish_keys alike USING (loc)
ORDER BY h.place, e.wish;

---- The join

-- Only now, since a date equals a timestamptz by the session's zone. In another zone, the first
-- hours of year 1 would be written as a year BC.
SET LOCAL TimeZone = UTC;
\copy (SELECT id, name, loc, during, p FROM wish_cells) TO 'wishes.csv' CSV HEADER
\copy (TABLE hotel_copies) TO 'hotels.csv' CSV HEADER
DROP VIEW hotel_copies;

CREATE TEMP TABLE joined (id text, name text, loc text, lineage text, ts text, te text, p float8)
ON COMMIT DROP;
\copy joined FROM PROGRAM 'tpjoin -j anti -k loc --id=id --period=during --closed=1us --no-trim wishes.csv hotels.csv' CSV HEADER

CREATE TABLE unserved AS
SELECT id, name, loc, ''::text AS lineage, CAST(NULL AS :range) AS during, p::float8 FROM wishes WITH NO DATA;
-- The columns' types, as :id_type and so on.
SELECT max(type) FILTER (WHERE attname = 'id') AS id_type,
       max(type) FILTER (WHERE attname = 'name') AS name_type,
       max(type) FILTER (WHERE attname = 'loc') AS loc_type
FROM pg_attribute, format_type(atttypid, atttypmod) type WHERE attrelid = 'wishes'::regclass \gset
INSERT INTO unserved
SELECT CAST(pg_temp.unescaped(id) AS :id_type), CAST(pg_temp.unescaped(name) AS :name_type),
       CAST(pg_temp.unescaped(loc) AS :loc_type), lineage,
       CAST(concat('[', nullif(ts, '-infinity'), ',', te, ')') AS :range), p
FROM joined;
COMMIT;
