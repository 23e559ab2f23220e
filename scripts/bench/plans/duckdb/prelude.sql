-- Runs before every plan. A list of S's rows has elements {ts, te, l, p}, where l is the lineage.
SET preserve_insertion_order = false;

CREATE MACRO buckets(ts, te, width) AS range(ts // width, (te - 1) // width + 1);
CREATE MACRO overlapping(rows, a, b) AS list_filter(coalesce(rows, []), x -> x.ts < b AND a < x.te);
CREATE MACRO holding(rows, t) AS list_filter(rows, x -> x.ts <= t AND t < x.te);
CREATE MACRO cuts(rows, a, b) AS list_sort(list_distinct(
  [a, b] || list_transform(rows, x -> greatest(x.ts, a))
         || list_transform(rows, x -> least(x.te, b))));

CREATE MACRO negation(n, any_of) AS
  CASE n WHEN 0 THEN '' WHEN 1 THEN ' & !' || any_of ELSE ' & !(' || any_of || ')' END;
CREATE MACRO negation_of(rows) AS
  CASE len(rows) WHEN 0 THEN '' WHEN 1 THEN ' & !' || rows[1].l
  ELSE ' & !(' || array_to_string(list_transform(rows, x -> x.l), ' | ') || ')' END;
CREATE MACRO none_of(rows) AS coalesce(list_product(list_transform(rows, x -> 1 - x.p)), 1);
