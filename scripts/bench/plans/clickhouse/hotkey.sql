-- An anti join on key. S is cut once into pieces in which nothing changes, an array for each time
-- bucket, and R is joined with those by bucket. The pieces must cover R's rows.
INSERT INTO FUNCTION $out
WITH near AS (
  SELECT key, bucket, groupArray((ts, te, lineage, p)) AS m, arraySort(arrayDistinct(
    arrayFilter(x -> intDiv(x, 500) = bucket, arrayConcat(m.1, m.2)))) AS points
  FROM $s ARRAY JOIN buckets(ts, te + 1, 500) AS bucket
  GROUP BY key, bucket HAVING notEmpty(points)),
linked AS (
  SELECT key, m, points, leadInFrame(points[1], 1, points[-1]) OVER (
    PARTITION BY key ORDER BY bucket ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING) AS next
  FROM near),
held AS (
  SELECT key, t, u, holding(m, t) AS h
  FROM linked ARRAY JOIN points AS t, arrayPushBack(arrayPopFront(points), next) AS u),
piece AS (SELECT key, t, u, negation_of(h) AS negated, none_of(h) AS chance FROM held WHERE t < u)
SELECT r.key, name, concat(lineage, negated), greatest(ts, t), least(te, u), p * chance
FROM (SELECT *, bucket FROM piece ARRAY JOIN buckets(t, u, 500) AS bucket) w
JOIN (SELECT *, bucket FROM $r ARRAY JOIN buckets(ts, te, 500) AS bucket) r
  ON r.key = w.key AND r.bucket = w.bucket AND ts < u AND t < te
WHERE r.bucket = intDiv(greatest(ts, t), 500);
