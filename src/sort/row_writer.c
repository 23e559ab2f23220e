#include "sort/row_writer.h"

static struct row_tail describe_text(const struct row *row)
{
    if (row_has(row, ROW_TAIL))
        return *row_tail(row);
    return (struct row_tail){.facts_len = row->facts_len,
                             .lineage_len = row->lineage_len,
                             .key_at = row->key_at,
                             .key_len = row->key_len};
}

void row_recast(struct row *to, const struct row *from, decimal ts, decimal te, uint64_t number,
                struct text more)
{
    struct row_heading heading = {ts,
                                  te,
                                  row_chance(from),
                                  number,
                                  row_hash(from),
                                  from->word & (ROW_NULL_KEY | ROW_ODD_LINEAGE | ROW_HASH)};
    struct text text = row_whole_text(from);
    char *end = mempcpy(mempcpy(row_begin(to, &heading), text.ptr, text.len), more.ptr, more.len);
    row_end(to, &heading, end, describe_text(from));
}
