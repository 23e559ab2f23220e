-- The left join of the webkit workload in PostgreSQL, CSV to CSV, unsorted. Run it with psql in the
-- folder of r.csv and s.csv. Standard error gets the version, the seconds and the peak KiB.
\set ON_ERROR_STOP on
SET work_mem = '2GB';
SET temp_buffers = '2GB';
SET jit = off;
SELECT clock_timestamp() AS began \gset

CREATE TEMP TABLE r (
  path text COLLATE "C", lineage text COLLATE "C", ts bigint, te bigint, p float8, id serial);
CREATE TEMP TABLE s (LIKE r INCLUDING DEFAULTS);
\copy r (path, lineage, ts, te, p) FROM 'r.csv' CSV HEADER
\copy s (path, lineage, ts, te, p) FROM 's.csv' CSV HEADER
ANALYZE r, s;
CREATE TEMP TABLE overlap AS
SELECT r.id, greatest(r.ts, s.ts) AS ts, least(r.te, s.te) AS te, s.path, s.lineage, s.p
FROM r JOIN s ON r.path = s.path AND r.ts < s.te AND s.ts < r.te;
ANALYZE overlap;
COPY (
  WITH point AS (
    SELECT id, unnest(ARRAY[ts, te]) AS t FROM r
    UNION SELECT id, unnest(ARRAY[ts, te]) FROM overlap),
  piece AS (SELECT id, t AS ts, lead(t) OVER (PARTITION BY id ORDER BY t) AS te FROM point),
  negated AS (
    SELECT w.id, w.ts, w.te, count(o.p) AS n, string_agg(o.lineage, ' | ') AS any_of,
           coalesce(exp(sum(ln(1 - o.p))), 1) AS none_of
    FROM piece w LEFT JOIN overlap o ON o.id = w.id AND o.ts <= w.ts AND w.ts < o.te
    WHERE w.te IS NOT NULL GROUP BY 1, 2, 3)
  SELECT r.path, o.path AS path_2, r.lineage || ' & ' || o.lineage AS lineage, o.ts, o.te,
         r.p * o.p AS p
  FROM overlap o JOIN r USING (id)
  UNION ALL
  SELECT r.path, NULL,
         r.lineage || CASE n WHEN 0 THEN '' WHEN 1 THEN ' & !' || any_of
                             ELSE ' & !(' || any_of || ')' END,
         w.ts, w.te, r.p * none_of
  FROM negated w JOIN r USING (id)
) TO STDOUT CSV HEADER;

SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
       extract(epoch FROM clock_timestamp() - :'began') AS seconds,
       substring(pg_read_file('/proc/self/status') FROM 'VmHWM:\s*(\d+)') AS kib \gset
\warn :version :seconds :kib
