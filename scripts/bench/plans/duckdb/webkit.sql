-- A left join on path. Each key's rows of S become one list, which suits keys with few rows.
COPY (
  WITH s AS (
    SELECT path, list({ts: ts, te: te, l: lineage, p: p}) AS versions FROM $s GROUP BY path),
  matched AS (
    SELECT r.*, overlapping(versions, r.ts, r.te) AS m FROM $r r LEFT JOIN s USING (path)),
  cut AS (SELECT *, cuts(m, ts, te) AS points FROM matched),
  held AS (SELECT *, list_transform(points[:-2], t -> holding(m, t)) AS pieces FROM cut),
  windows AS (
    SELECT path, unnest(
      list_transform(m, x -> {paired: true, lineage: lineage || ' & ' || x.l,
                              ts: greatest(x.ts, ts), te: least(x.te, te), p: p * x.p}) ||
      list_transform(pieces, (h, i) -> {paired: false, lineage: lineage || negation_of(h),
                                        ts: points[i], te: points[i + 1], p: p * none_of(h)}),
      recursive := true)
    FROM held)
  SELECT path, if(paired, path, NULL) AS path_2, lineage, ts, te, p FROM windows
) TO $out;
