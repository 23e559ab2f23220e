-- A projection on key, with the pieces of hotkey.sql.
CREATE TEMP TABLE r AS FROM $r;
COPY (
  WITH point AS (SELECT DISTINCT key, unnest([ts, te]) AS t FROM r),
  cut AS (SELECT key, t AS ts, lead(t) OVER (PARTITION BY key ORDER BY t) AS te FROM point),
  rb AS (SELECT *, unnest(buckets(ts, te, 500)) AS bucket FROM r)
  SELECT w.key, string_agg(lineage, ' | '), w.ts, w.te, 1 - product(1 - p)
  FROM cut w JOIN rb r
    ON r.key = w.key AND r.bucket = w.ts // 500 AND r.ts <= w.ts AND w.ts < r.te
  GROUP BY w.key, w.ts, w.te
) TO $out;
