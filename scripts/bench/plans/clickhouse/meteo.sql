-- A left join on metric and another station. A time bucket is a further key of the hash joins.
-- A row of R is cut where another station changes; its bucket's array tells what holds there.
INSERT INTO FUNCTION $out
WITH rb AS (SELECT *, bucket FROM $r ARRAY JOIN buckets(ts, te, 1800) AS bucket),
sb AS (SELECT *, bucket FROM $s ARRAY JOIN buckets(ts, te, 1800) AS bucket),
change AS (
  SELECT metric, t, intDiv(t, 1800) AS bucket, min(station) AS lowest, max(station) AS highest
  FROM $s ARRAY JOIN [ts, te] AS t GROUP BY metric, t),
cut AS (
  SELECT station, metric, value, lineage, ts, te, p, arraySort(
    groupArrayIf(t, ts < t AND t < te AND (lowest <> station OR highest <> station))) AS points
  FROM rb LEFT JOIN change USING (metric, bucket) GROUP BY ALL),
piece AS (
  SELECT station, metric, value, lineage, p, t, u, intDiv(t, 1800) AS bucket
  FROM cut ARRAY JOIN arrayPushFront(points, ts) AS t, arrayPushBack(points, te) AS u),
near AS (
  SELECT metric, bucket, groupArray((ts, te, lineage, p, station)) AS m
  FROM sb GROUP BY metric, bucket),
held AS (
  SELECT station, metric, value, lineage, p, t, u,
         arrayFilter(x -> x.1 <= t AND t < x.2 AND x.5 <> station, m) AS h
  FROM piece LEFT ANY JOIN near USING (metric, bucket))
SELECT r.station, r.metric, r.value, s.station, s.metric, s.value,
       concat(r.lineage, ' & ', s.lineage), greatest(r.ts, s.ts), least(r.te, s.te), r.p * s.p
FROM rb r JOIN sb s ON r.metric = s.metric AND r.bucket = s.bucket
WHERE r.station <> s.station AND r.ts < s.te AND s.ts < r.te
  AND r.bucket = intDiv(greatest(r.ts, s.ts), 1800)
UNION ALL
SELECT $facts, $blanks, concat(lineage, negation_of(h)), t, u, p * none_of(h) FROM held;
