#include "index/slabs.h"

#include "base/shrink.h"

enum {
    MIN_SLAB_ROWS = 256,
    SLAB_YIELD = 16, /* a slab has so many inner rows for each that holds at its end */
    OUTER_YIELD = 4, /* and so many outer ones */
};

void slab_cutter_init(struct slab_cutter *cutter, const struct table *inner,
                      const struct table *outer, struct error *err)
{
    *cutter = (struct slab_cutter){0};
    cursor_init(&cutter->inner, inner, READ_TO_SCAN, err);
    cursor_init(&cutter->outer, outer, READ_TO_SCAN, err);
    cursor_seek(&cutter->inner, inner->span.begin);
    cursor_seek(&cutter->outer, outer->span.begin);
}

void slab_cutter_free(struct slab_cutter *cutter)
{
    cursor_free(&cutter->inner);
    cursor_free(&cutter->outer);
    end_queue_free(&cutter->inner_ends);
    end_queue_free(&cutter->outer_ends);
    end_queue_free(&cutter->slab_ends);
    buffer_free(&cutter->key);
}

static bool enter_shared_key(struct slab_cutter *cutter)
{
    struct cursor *inner = &cutter->inner;
    struct cursor *outer = &cutter->outer;
    for (int order; inner->row && outer->row &&
                    (order = text_compare(row_key(inner->row), row_key(outer->row))) != 0;)
        cursor_next(order < 0 ? inner : outer);
    if (!inner->row || !outer->row)
        return false;
    buffer_clear(&cutter->key);
    buffer_append_padded(&cutter->key, row_key(inner->row));
    cutter->group = inner->at;
    cutter->inner_ends.count = cutter->outer_ends.count = cutter->slab_ends.count = 0;
    return !cutter->key.failed || fail_memory(inner->err);
}

static bool has_key(const struct slab_cutter *cutter, const struct cursor *cursor)
{
    return cursor->row && text_equal(row_key(cursor->row), buffer_text(&cutter->key));
}

static void drop_ends(struct end_queue *ends, decimal time)
{
    while (ends->count > 0 && end_queue_first(ends) <= time)
        (void)end_queue_pop(ends);
}

/* Passes the cursor's row. */
static void take_row(struct cursor *cursor, struct end_queue *ends, decimal time,
                     struct slab_side *stretch)
{
    if (!end_queue_reserve(ends))
        fail_memory(cursor->err);
    else if (row_te(cursor->row) > time)
        end_queue_push(ends, row_te(cursor->row), NULL);
    stretch->count++;
    cursor_next(cursor);
}

static void move_to(struct slab_cutter *cutter, decimal time, struct slab *slab)
{
    while (has_key(cutter, &cutter->outer) && row_ts(cutter->outer.row) <= time)
        take_row(&cutter->outer, &cutter->outer_ends, time, &slab->outer);
    drop_ends(&cutter->inner_ends, time);
    drop_ends(&cutter->outer_ends, time);
    drop_ends(&cutter->slab_ends, time);
}

static bool may_end(const struct slab_cutter *cutter, const struct slab *slab)
{
    return slab->inner.count >= SHRUNK(MIN_SLAB_ROWS) &&
           slab->inner.count >=
               SHRUNK(SLAB_YIELD) * cutter->inner_ends.count * (1 + cutter->slab_ends.count) &&
           slab->outer.count >= smaller(OUTER_YIELD, SHRUNK(SLAB_YIELD)) * cutter->outer_ends.count;
}

bool slab_cutter_next(struct slab_cutter *cutter, struct slab *slab)
{
    struct cursor *inner = &cutter->inner;
    if (!cutter->within_key && !enter_shared_key(cutter))
        return false;
    *slab = (struct slab){cutter->group, {inner->at, 0}, {cutter->outer.at, 0}};
    decimal last_end = DECIMAL_MINUS_INFINITY;
    while ((cutter->within_key = has_key(cutter, inner))) {
        decimal time = row_ts(inner->row);
        move_to(cutter, time, slab);
        if (may_end(cutter, slab))
            break;
        last_end = decimal_max(last_end, row_te(inner->row));
        take_row(inner, &cutter->inner_ends, time, &slab->inner);
    }
    if (!end_queue_reserve(&cutter->slab_ends))
        return fail_memory(inner->err);
    end_queue_push(&cutter->slab_ends, last_end, NULL);
    for (; !cutter->within_key && has_key(cutter, &cutter->outer); cursor_next(&cutter->outer))
        slab->outer.count++;
    return inner->err->kind == ERROR_NONE;
}
