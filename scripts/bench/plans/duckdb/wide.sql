-- A left join on path, for many columns: a hash join pairs the rows, and lists, which hold no
-- facts, give the other windows.
CREATE TEMP TABLE r AS FROM $r;
CREATE TEMP TABLE s AS FROM $s;
COPY (
  WITH listed AS (
    SELECT path, list({ts: ts, te: te, l: lineage, p: p}) AS versions FROM s GROUP BY path),
  matched AS (
    SELECT r.*, overlapping(versions, r.ts, r.te) AS m FROM r LEFT JOIN listed USING (path)),
  cut AS (SELECT *, cuts(m, ts, te) AS points FROM matched),
  piece AS (SELECT *, unnest(points[:-2]) AS t, unnest(points[2:]) AS u FROM cut),
  held AS (SELECT *, holding(m, t) AS h FROM piece)
  SELECT r.* EXCLUDE (lineage, ts, te, p), s.* EXCLUDE (lineage, ts, te, p),
         r.lineage || ' & ' || s.lineage, greatest(r.ts, s.ts), least(r.te, s.te), r.p * s.p
  FROM r JOIN s ON r.path = s.path AND r.ts < s.te AND s.ts < r.te
  UNION ALL
  SELECT $facts, $blanks, lineage || negation_of(h), t, u, p * none_of(h) FROM held
) TO $out;
