-- A left join on path, for many columns: a hash join pairs the rows, and arrays, which hold no
-- facts, give the other windows. Each row's facts travel as one text.
INSERT INTO FUNCTION $out
WITH r AS (SELECT path, concatWithSeparator(',', $facts) AS facts, lineage, ts, te, p FROM $r),
s AS (SELECT path, concatWithSeparator(',', $facts) AS facts, lineage, ts, te, p FROM $s),
listed AS (SELECT path, groupArray((ts, te, lineage, p)) AS versions FROM $s GROUP BY path),
matched AS (
  SELECT facts, lineage, p, overlapping(versions, ts, te) AS m, cuts(m, ts, te) AS points
  FROM r LEFT ANY JOIN listed USING (path)),
held AS (
  SELECT facts, lineage, p, t, u, holding(m, t) AS h
  FROM matched ARRAY JOIN arrayPopBack(points) AS t, arrayPopFront(points) AS u)
SELECT r.facts, s.facts, concat(r.lineage, ' & ', s.lineage), greatest(r.ts, s.ts),
       least(r.te, s.te), r.p * s.p
FROM r JOIN s ON r.path = s.path AND r.ts < s.te AND s.ts < r.te
UNION ALL
SELECT facts, concatWithSeparator(',', $blanks), concat(lineage, negation_of(h)), t, u,
       p * none_of(h)
FROM held;
