-- (R anti S) anti T on path, with the lists of webkit.sql. The first result is never written.
CREATE MACRO without(outer_rows, inner_rows) AS TABLE
  WITH listed AS (
    SELECT path, list({ts: ts, te: te, l: lineage, p: p}) AS versions
    FROM query_table(inner_rows) GROUP BY path),
  matched AS (
    SELECT r.*, overlapping(versions, r.ts, r.te) AS m
    FROM query_table(outer_rows) r LEFT JOIN listed USING (path)),
  cut AS (SELECT *, cuts(m, ts, te) AS points FROM matched),
  piece AS (SELECT *, unnest(points[:-2]) AS t, unnest(points[2:]) AS u FROM cut),
  held AS (SELECT *, holding(m, t) AS h FROM piece)
  SELECT path, lineage || negation_of(h) AS lineage, t AS ts, u AS te, p * none_of(h) AS p
  FROM held;
CREATE VIEW r AS FROM $r;
CREATE VIEW s AS FROM $s;
CREATE VIEW t AS FROM $t;
CREATE TEMP TABLE step AS FROM without('r', 's');
COPY (FROM without('step', 't')) TO $out;
