-- A left join on metric and another station. A time bucket is a further key of the hash joins.
-- A row of R is cut where another station changes; what holds at a cut is listed once for all rows.
CREATE TEMP TABLE r AS SELECT row_number() OVER () AS id, * FROM $r;
CREATE TEMP TABLE s AS FROM $s;
COPY (
  WITH rb AS NOT MATERIALIZED (SELECT *, unnest(buckets(ts, te, 1800)) AS bucket FROM r),
  sb AS NOT MATERIALIZED (SELECT *, unnest(buckets(ts, te, 1800)) AS bucket FROM s),
  change AS (
    SELECT metric, t, min(station) AS lowest, max(station) AS highest
    FROM (SELECT metric, station, unnest([ts, te]) AS t FROM s) GROUP BY ALL),
  point AS (
    SELECT id, ts AS t FROM r
    UNION ALL
    SELECT id, t FROM rb r JOIN change c ON r.metric = c.metric AND r.bucket = t // 1800
    WHERE r.ts < t AND t < r.te AND (lowest <> station OR highest <> station)),
  piece AS (
    SELECT r.* REPLACE (t AS ts, coalesce(lead(t) OVER (PARTITION BY id ORDER BY t), r.te) AS te)
    FROM point JOIN r USING (id)),
  listed AS (
    SELECT w.metric, w.ts, list({station: station, l: lineage, p: p}) AS m
    FROM (SELECT DISTINCT metric, ts FROM piece) w
    JOIN sb s ON s.metric = w.metric AND s.bucket = w.ts // 1800 AND s.ts <= w.ts AND w.ts < s.te
    GROUP BY ALL),
  held AS (
    SELECT piece.*, list_filter(coalesce(m, []), x -> x.station <> station) AS h
    FROM piece LEFT JOIN listed USING (metric, ts))
  SELECT r.station, r.metric, r.value, s.station, s.metric, s.value,
         r.lineage || ' & ' || s.lineage, greatest(r.ts, s.ts), least(r.te, s.te), r.p * s.p
  FROM rb r JOIN sb s ON r.metric = s.metric AND r.bucket = s.bucket
  WHERE r.station <> s.station AND r.ts < s.te AND s.ts < r.te
    AND r.bucket = greatest(r.ts, s.ts) // 1800
  UNION ALL
  SELECT $facts, $blanks, lineage || negation_of(h), ts, te, p * none_of(h) FROM held
) TO $out;
