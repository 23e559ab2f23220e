#include "join/overlap.h"

#include <inttypes.h>

static __attribute__((cold)) void fail_overflow(const struct overlap *overlap, const struct row *r,
                                                const struct row *s)
{
    fail_system(overlap->frontier->cursor.err,
                "row %" PRIu64 " of %s and row %" PRIu64 " of %s: arithmetic in the condition "
                "exceeds 64-bit integers; scale the numbers down",
                row_number(r), overlap->residual->labels[SIDE_R], row_number(s),
                overlap->residual->labels[SIDE_S]);
}

static inline bool matches(const struct overlap *overlap, const struct row *inner)
{
    const struct residual *residual = overlap->residual;
    if (!residual->theta)
        return true;
    const struct row *r = residual->outer_side == SIDE_R ? overlap->outer : inner;
    const struct row *s = residual->outer_side == SIDE_R ? inner : overlap->outer;
    enum theta_verdict verdict = theta_match(residual->theta, row_operands(r), row_operands(s));
    if (verdict == THETA_OVERFLOW && overlap->frontier->cursor.err->kind == ERROR_NONE)
        fail_overflow(overlap, r, s);
    return verdict == THETA_YES;
}

static inline bool pair(const struct overlap *overlap, const struct row *inner, decimal ts,
                        struct window *window)
{
    if (!matches(overlap, inner))
        return false;
    window->kind = WINDOW_OVERLAPPING;
    window->ts = ts;
    window->te = decimal_min(row_te(inner), overlap->te);
    window->outer = overlap->outer;
    window->inner = inner;
    window->apart = NULL;
    window->branch = overlap->branch;
    return true;
}

bool overlap_at(const struct overlap *overlap, const struct cursor *cursor, struct window *window)
{
    window->position = cursor->at;
    return pair(overlap, cursor->row, row_ts(cursor->row), window);
}

static inline const struct row *row_ahead(struct overlap *overlap)
{
    if (overlap->spent)
        cursor_next(&overlap->frontier->cursor);
    overlap->spent = false;
    return frontier_row(overlap->frontier);
}

bool overlap_next(struct overlap *overlap, decimal until, struct window *window)
{
    const struct frontier *frontier = overlap->frontier;
    while (overlap->next_holding < frontier->count)
        if (pair(overlap, frontier->rows[overlap->next_holding++].row, overlap->ts, window))
            return true;
    for (const struct row *row; (row = row_ahead(overlap)) && row_ts(row) < until;) {
        overlap->spent = true;
        if (overlap_at(overlap, &frontier->cursor, window))
            return true;
    }
    return false;
}

decimal overlap_next_start(struct overlap *overlap)
{
    if (overlap->next_holding < overlap->frontier->count)
        return overlap->ts;
    const struct row *row = row_ahead(overlap);
    return row ? row_ts(row) : DECIMAL_INFINITY;
}
