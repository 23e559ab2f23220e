-- An anti join on key. S is cut once into pieces in which nothing changes, and R is joined with
-- those. A time bucket is a further key of the hash joins. The pieces must cover R's rows.
CREATE TEMP TABLE s AS FROM $s;
CREATE TEMP TABLE piece AS
  WITH point AS (SELECT DISTINCT key, unnest([ts, te]) AS t FROM s),
  cut AS (SELECT key, t AS ts, lead(t) OVER (PARTITION BY key ORDER BY t) AS te FROM point),
  sb AS (SELECT *, unnest(buckets(ts, te, 500)) AS bucket FROM s)
  SELECT w.key, w.ts, w.te, negation(count(p), string_agg(lineage, ' | ')) AS negated,
         coalesce(product(1 - p), 1) AS chance
  FROM cut w LEFT JOIN sb s
    ON s.key = w.key AND s.bucket = w.ts // 500 AND s.ts <= w.ts AND w.ts < s.te
  WHERE w.te IS NOT NULL GROUP BY w.key, w.ts, w.te;
COPY (
  WITH r AS (SELECT *, unnest(buckets(ts, te, 500)) AS bucket FROM $r),
  w AS (SELECT *, unnest(buckets(ts, te, 500)) AS bucket FROM piece)
  SELECT r.key, name, lineage || negated, greatest(r.ts, w.ts), least(r.te, w.te), p * chance
  FROM w JOIN r ON r.key = w.key AND r.bucket = w.bucket
  WHERE r.ts < w.te AND w.ts < r.te AND r.bucket = greatest(r.ts, w.ts) // 500
) TO $out;
