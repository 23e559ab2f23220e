-- Runs before every plan. An array of S's rows has elements (ts, te, lineage, p).
SET format_custom_escaping_rule = 'Raw', format_custom_field_delimiter = ',';

CREATE FUNCTION buckets AS (ts, te, width) -> range(intDiv(ts, width), intDiv(te - 1, width) + 1);
CREATE FUNCTION overlapping AS (list, a, b) -> arrayFilter(x -> x.1 < b AND a < x.2, list);
CREATE FUNCTION holding AS (list, t) -> arrayFilter(x -> x.1 <= t AND t < x.2, list);
CREATE FUNCTION cuts AS (list, a, b) -> arraySort(arrayDistinct(arrayConcat(
  [a, b], arrayMap(x -> greatest(x, a), list.1), arrayMap(x -> least(x, b), list.2))));

CREATE FUNCTION negation_of AS list -> multiIf(
  empty(list), '', length(list) = 1, concat(' & !', list.3[1]),
  concat(' & !(', arrayStringConcat(list.3, ' | '), ')'));
CREATE FUNCTION none_of AS list -> if(empty(list), 1, arrayProduct(arrayMap(x -> 1 - x, list.4)));
