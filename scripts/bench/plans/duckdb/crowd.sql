-- A left join on any condition. It checks results, and is not tuned.
CREATE TEMP TABLE r AS SELECT * REPLACE (x::BIGINT AS x, y::BIGINT AS y) FROM $r;
CREATE TEMP TABLE s AS SELECT * REPLACE (x::BIGINT AS x, y::BIGINT AS y) FROM $s;
CREATE TEMP TABLE pair AS
  SELECT r.rowid AS rid, s.rowid AS sid, greatest(r.ts, s.ts) AS ts, least(r.te, s.te) AS te,
         s.lineage, s.p
  FROM r JOIN s ON ($theta) AND greatest(r.ts, s.ts) < least(r.te, s.te);
COPY (
  WITH point AS (
    SELECT rowid AS rid, unnest([ts, te]) AS t FROM r UNION SELECT rid, unnest([ts, te]) FROM pair),
  piece AS (
    SELECT rid, t AS ts, lead(t) OVER (PARTITION BY rid ORDER BY t) AS te
    FROM point QUALIFY te IS NOT NULL),
  held AS (
    SELECT w.rid, w.ts, w.te, negation(count(p), string_agg(lineage, ' | ')) AS negated,
           coalesce(product(1 - p), 1) AS chance
    FROM piece w LEFT JOIN pair o ON o.rid = w.rid AND o.ts <= w.ts AND w.ts < o.te
    GROUP BY w.rid, w.ts, w.te)
  SELECT r.* EXCLUDE (lineage, ts, te, p), s.* EXCLUDE (lineage, ts, te, p),
         r.lineage || ' & ' || o.lineage, o.ts, o.te, r.p * o.p
  FROM pair o JOIN r ON r.rowid = rid JOIN s ON s.rowid = sid
  UNION ALL
  SELECT $facts, $blanks, lineage || negated, w.ts, w.te, p * chance
  FROM held w JOIN r ON r.rowid = rid
) TO $out;
