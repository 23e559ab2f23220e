#include "ta/adjust.h"

#include <stdlib.h>

enum { FEW_PERIODS = 32 }; /* are sorted by insertion */

static inline bool is_before(struct piece_interval a, struct piece_interval b)
{
    return a.ts != b.ts ? a.ts < b.ts : a.te < b.te;
}

static int compare_periods(const void *a, const void *b)
{
    const struct piece_interval *x = a;
    const struct piece_interval *y = b;
    return is_before(*y, *x) - is_before(*x, *y);
}

/* Sorts the periods and keeps one of each. */
static void make_distinct(struct periods *periods)
{
    struct piece_interval *at = periods->at;
    size_t sorted = 1;
    while (sorted < periods->count && !is_before(at[sorted], at[sorted - 1]))
        sorted++;
    if (periods->count > sorted + FEW_PERIODS) {
        qsort(at, periods->count, sizeof *at, compare_periods);
        sorted = periods->count;
    }
    for (; sorted < periods->count; sorted++) {
        struct piece_interval period = at[sorted];
        size_t i = sorted;
        for (; i > 0 && is_before(period, at[i - 1]); i--)
            at[i] = at[i - 1];
        at[i] = period;
    }

    size_t kept = 0;
    for (size_t i = 0; i < periods->count; i++)
        if (kept == 0 || is_before(at[kept - 1], at[i]))
            at[kept++] = at[i];
    periods->count = kept;
}

static inline void add(struct periods *periods, decimal ts, decimal te, struct error *err)
{
    if (ARRAY_RESERVE(periods->at, periods->capacity, periods->count + 1))
        periods->at[periods->count++] = (struct piece_interval){ts, te};
    else
        fail_memory(err);
}

bool align(struct pairs *pairs, const struct row *row, struct periods *out)
{
    out->count = 0;
    decimal covered = row_ts(row);
    pairs_begin(pairs, row);
    for (struct window pair; pairs_next(pairs, &pair);) {
        if (covered < pair.ts)
            add(out, covered, pair.ts, pairs->err);
        add(out, pair.ts, pair.te, pairs->err);
        covered = decimal_max(covered, pair.te);
    }
    if (covered < row_te(row))
        add(out, covered, row_te(row), pairs->err);
    make_distinct(out);
    return pairs->err->kind == ERROR_NONE;
}

/* Gathers the cuts as periods that run to the row's end, then ends each at the next. */
bool normalize(struct pairs *pairs, const struct row *row, struct periods *out)
{
    out->count = 0;
    decimal last_start = row_ts(row);
    add(out, row_ts(row), row_te(row), pairs->err);
    pairs_begin(pairs, row);
    for (struct window pair; pairs_next(pairs, &pair);) {
        if (last_start < pair.ts)
            add(out, pair.ts, row_te(row), pairs->err);
        last_start = pair.ts;
        if (pair.ts < pair.te && pair.te < row_te(row))
            add(out, pair.te, row_te(row), pairs->err);
    }
    make_distinct(out);
    for (size_t i = 1; i < out->count; i++)
        out->at[i - 1].te = out->at[i].ts;
    return pairs->err->kind == ERROR_NONE;
}
