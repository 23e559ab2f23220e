-- A left join on path. Each key's rows of S become one array, which suits keys with few rows.
INSERT INTO FUNCTION $out
WITH s AS (SELECT path, groupArray((ts, te, lineage, p)) AS versions FROM $s GROUP BY path),
matched AS (
  SELECT path, lineage, ts, te, p, overlapping(versions, ts, te) AS m, cuts(m, ts, te) AS points,
         arrayMap(t -> holding(m, t), arrayPopBack(points)) AS pieces
  FROM $r r LEFT ANY JOIN s USING (path))
SELECT path, if(w.1, path, ''), concat(lineage, w.2), w.3, w.4, p * w.5
FROM matched ARRAY JOIN arrayConcat(
  arrayMap(x -> (true, concat(' & ', x.3), greatest(x.1, ts), least(x.2, te), x.4), m),
  arrayMap((h, t, u) -> (false, negation_of(h), t, u, none_of(h)),
           pieces, arrayPopBack(points), arrayPopFront(points))) AS w;
