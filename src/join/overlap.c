#include "join/overlap.h"

#include <inttypes.h>

void overlap_init(struct overlap *overlap, const struct residual *residual, enum branch branch,
                  struct inner_index *index, struct error *err)
{
    *overlap = (struct overlap){.residual = residual, .branch = branch, .index = index};
    lookup_init(&overlap->lookup, index ? index->inner : NULL, err);
}

void overlap_free(struct overlap *overlap)
{
    lookup_free(&overlap->lookup);
}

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
    decimal te = row_te(inner);
    if (te <= overlap->ts || !matches(overlap, inner)) /* a skipped cover may hide it */
        return false;
    window->kind = WINDOW_OVERLAPPING;
    window->ts = ts;
    window->te = decimal_min(te, overlap->te);
    window->outer = overlap->outer;
    window->inner = inner;
    window->apart = NULL;
    window->branch = overlap->branch;
    return true;
}

bool overlap_at(const struct overlap *overlap, const struct cursor *cursor, struct window *window)
{
    window->position = cursor->at;
    return pair(overlap, cursor->row, decimal_max(row_ts(cursor->row), overlap->ts), window);
}

void overlap_step(const struct overlap *overlap, struct cursor *cursor)
{
    const struct lookup *lookup = &overlap->lookup;
    if (!overlap->listed) {
        cursor_next(cursor);
        return;
    }
    size_t next = lookup_rank(lookup, cursor->at);
    cursor_seek(cursor, next < lookup->count ? lookup->positions[next] : cursor->table->span.end);
}

bool overlap_look_up(struct overlap *overlap, struct frontier *frontier, const struct row *outer,
                     enum matches_wanted wanted)
{
    struct lookup *lookup = &overlap->lookup;
    if (!overlap->listed) {
        /* A walk that ends early still has the frontier to keep up. */
        uint64_t cost = larger(overlap->tests, frontier->count);
        inner_index_note_walk(overlap->index, cost, overlap->matches, lookup->err);
        access_note_cost(&overlap->chooser, ACCESS_WALK, cost);
    }
    overlap->tests = overlap->matches = 0;
    if (!inner_index_is_ready(overlap->index) || access_choose(&overlap->chooser) == ACCESS_WALK)
        return false;
    bool listed = lookup_rows(lookup, &overlap->index->tree, frontier->group, outer, wanted);
    access_note_cost(&overlap->chooser, ACCESS_SEARCH, lookup->cost);
    if (!listed)
        return false;
    overlap->frontier = frontier;
    overlap->outer = outer;
    overlap->ts = lookup->ts;
    overlap->te = row_te(outer);
    overlap->next_holding = 0;
    overlap->listed = true;
    return true;
}

/* Returns whether the row is of no further use. */
static bool extend_cover(struct overlap *overlap, const struct row *inner)
{
    overlap->tests++;
    if (row_is_certain(inner) && row_te(inner) > overlap->ts && matches(overlap, inner))
        overlap->ts = row_te(inner);
    return row_is_certain(inner);
}

void overlap_skip_certain(struct overlap *overlap)
{
    struct frontier *frontier = overlap->frontier;
    for (size_t i = 0; i < frontier->count && overlap->ts < overlap->te; i++)
        if (extend_cover(overlap, frontier->rows[i].row) && overlap->next_holding == i)
            overlap->next_holding++;
    for (const struct row *row;
         overlap->ts < overlap->te && (row = frontier_row(frontier)) && row_ts(row) <= overlap->ts;
         cursor_next(&frontier->cursor))
        (void)extend_cover(overlap, row);
    cursor_seek(&frontier->cursor, frontier->next);
}

/* It is at the lookup's cursor. */
static const struct row *listed_row(struct overlap *overlap)
{
    struct lookup *lookup = &overlap->lookup;
    if (overlap->next_holding == lookup->count)
        return NULL;
    cursor_seek(&lookup->rows, lookup->positions[overlap->next_holding]);
    return lookup->rows.row;
}

static __attribute__((noinline)) bool next_listed(struct overlap *overlap, decimal until,
                                                  struct window *window)
{
    for (const struct row *row; (row = listed_row(overlap)) && row_ts(row) < until;) {
        overlap->next_holding++;
        if (overlap_at(overlap, &overlap->lookup.rows, window))
            return true;
    }
    return false;
}

static inline const struct row *row_ahead(struct overlap *overlap)
{
    if (overlap->spent)
        cursor_next(&overlap->frontier->cursor);
    overlap->spent = false;
    return frontier_row(overlap->frontier);
}

static inline bool counted(struct overlap *overlap, bool matched)
{
    overlap->tests++;
    overlap->matches += matched;
    return matched;
}

bool overlap_next(struct overlap *overlap, decimal until, struct window *window)
{
    const struct frontier *frontier = overlap->frontier;
    if (overlap->listed)
        return next_listed(overlap, until, window);
    while (overlap->next_holding < frontier->count) {
        const struct row *row = frontier->rows[overlap->next_holding++].row;
        if (counted(overlap, pair(overlap, row, overlap->ts, window)))
            return true;
    }
    for (const struct row *row; (row = row_ahead(overlap)) && row_ts(row) < until;) {
        overlap->spent = true;
        if (counted(overlap, overlap_at(overlap, &frontier->cursor, window)))
            return true;
    }
    return false;
}

decimal overlap_next_start(struct overlap *overlap)
{
    if (!overlap->listed && overlap->next_holding < overlap->frontier->count)
        return overlap->ts;
    const struct row *row = overlap->listed ? listed_row(overlap) : row_ahead(overlap);
    return row ? decimal_max(row_ts(row), overlap->ts) : DECIMAL_INFINITY;
}
