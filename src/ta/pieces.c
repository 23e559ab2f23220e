#include "ta/pieces.h"

#include <stdlib.h>

static bool add_piece(struct pieces *pieces, const struct row *row, decimal ts, decimal te,
                      struct error *err)
{
    struct bin *bin = sorter_bin(pieces->sorter, 0);
    struct row *piece = bin_reserve(bin, row_size(row) + ROW_GROWTH_MAX + sizeof(void *), err);
    if (!piece)
        return false;
    row_recast(piece, row, ts, te, ++pieces->count,
               (struct text){(const char *)&row, sizeof(void *)});
    bin_commit(bin, piece);
    return true;
}

static bool add_periods(struct pieces *pieces, const struct row *row, const struct periods *periods,
                        bool as_points, struct error *err)
{
    for (const struct piece_interval *at = periods->at; at < periods->at + periods->count; at++)
        if (!add_piece(pieces, row, at->ts, as_points ? at->ts : at->te, err))
            return false;
    return !as_points || row_te(row) == DECIMAL_INFINITY ||
           add_piece(pieces, row, row_te(row), row_te(row), err);
}

static bool make(struct pieces *pieces, struct adjusting how, bool as_points,
                 const struct sort_options *sort, struct error *err)
{
    *pieces = (struct pieces){.sorter = sorter_new(sort, err)};
    if (!pieces->sorter)
        return false;
    struct pairs pairs;
    struct cursor rows;
    struct periods periods = {0};
    pairs_init(&pairs, how.reference, how.residual, err);
    cursor_init(&rows, how.rows, READ_TO_SCAN, err);
    for (cursor_seek(&rows, how.rows->span.begin); rows.row; cursor_next(&rows)) {
        if (row_has(rows.row, ROW_NULL_KEY))
            continue;
        const struct row *origin =
            index_row(&how.rows->rows, rows.at); /* the cursor's is only lent */
        if (!how.adjust(&pairs, origin, &periods) ||
            !add_periods(pieces, origin, &periods, as_points, err) || sort->spill->size > 0)
            break;
    }
    free(periods.at);
    cursor_free(&rows);
    pairs_free(&pairs);

    struct stats unused = {0};
    if (err->kind != ERROR_NONE || !sorter_seal(pieces->sorter, SIZE_MAX, err) ||
        !sorters_sort(&pieces->sorter, 1, sort->memory, &(struct progress){0}, &unused, err))
        return false;
    pieces->table = sorter_table(pieces->sorter);
    return !pieces->table->spill || fail_spilled(err);
}

bool pieces_make(struct pieces *pieces, struct adjusting how, const struct sort_options *sort,
                 struct error *err)
{
    return make(pieces, how, false, sort, err);
}

bool pieces_make_points(struct pieces *pieces, struct adjusting how,
                        const struct sort_options *sort, struct error *err)
{
    if (!make(pieces, how, true, sort, err))
        return false;
    const struct row_index *rows = &pieces->table->rows;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < pieces->count; i++)
        if (kept == 0 || row_ts(index_row(rows, kept - 1)) != row_ts(index_row(rows, i)) ||
            !same_key(index_row(rows, kept - 1), index_row(rows, i)))
            index_append(rows, kept++, index_row(rows, i));
    pieces->count = pieces->table->count = pieces->table->span.end = kept;
    return true;
}

void pieces_free(struct pieces *pieces)
{
    sorter_free(pieces->sorter);
    *pieces = (struct pieces){0};
}

void pieces_enter(struct pieces *pieces, const struct row *row)
{
    const struct row_index *rows = &pieces->table->rows;
    struct text key = row_key(row);
    uint64_t end = pieces->key_end;
    if (end == 0 || !text_equal(row_key(index_row(rows, end - 1)), key)) {
        while (end < pieces->count && text_compare(row_key(index_row(rows, end)), key) < 0)
            end++;
        pieces->from = end;
        while (end < pieces->count && text_equal(row_key(index_row(rows, end)), key))
            end++;
        pieces->key_end = end;
    }
    pieces->from = pieces_find(pieces, pieces->from, row_ts(row));
}

/* Gallops, since the next start is mostly near. */
uint64_t pieces_find(const struct pieces *pieces, uint64_t from, decimal ts)
{
    const struct row_index *rows = &pieces->table->rows;
    uint64_t until = from;
    for (uint64_t step = 1; until < pieces->key_end && row_ts(index_row(rows, until)) < ts;
         step *= 2) {
        from = until + 1;
        until += step;
    }
    until = smaller(until, pieces->key_end);
    while (from < until) {
        uint64_t middle = from + (until - from) / 2;
        if (row_ts(index_row(rows, middle)) < ts)
            from = middle + 1;
        else
            until = middle;
    }
    return from;
}
