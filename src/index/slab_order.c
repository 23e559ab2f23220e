#include "index/slab_order.h"

#include "base/hash.h"

#include <stdlib.h>

enum {
    SAMPLE_BOXES = 32,
    SAMPLE_ROWS = 8 * SAMPLE_BOXES,
    SAMPLE_PROBES = 16,
    SAMPLE_OPERANDS_SIZE = 1 << 20, /* a sample of long texts ends early */
};

struct sampled_row {
    struct text operands, order;
};

/* The texts point into the buffers once those are full. */
struct row_sample {
    struct sampled_row rows[SAMPLE_ROWS];
    size_t count;
    struct buffer operands, orders;
};

/* Takes one row from each of `wanted` equal parts, and not always the first: values may cycle. */
static void take_sample(struct row_sample *sample, const struct box_shape *shape,
                        struct cursor *cursor, struct slab_side stretch, size_t wanted)
{
    uint64_t step = (stretch.count + wanted - 1) / wanted;
    cursor_seek(cursor, stretch.begin);
    for (uint64_t i = 0, next = 0; i < stretch.count && cursor->row; i++, cursor_next(cursor)) {
        if (i < next || sample->operands.len > SAMPLE_OPERANDS_SIZE)
            continue;
        struct text operands = box_row_operands(shape, row_operands(cursor->row));
        buffer_append(&sample->operands, operands);
        sample->rows[sample->count++].operands.len = operands.len;
        next = sample->count * step + hash_mix(i + 1) % step;
    }
    const char *at = buffer_text(&sample->operands).ptr;
    for (size_t i = 0; i < sample->count && !sample->operands.failed; i++) {
        sample->rows[i].operands.ptr = at;
        at += sample->rows[i].operands.len;
    }
}

static int compare_orders(const void *a, const void *b)
{
    return text_compare(((const struct sampled_row *)a)->order,
                        ((const struct sampled_row *)b)->order);
}

static bool sort_sample(struct row_sample *sample, const struct box_shape *shape, size_t operand)
{
    buffer_clear(&sample->orders);
    for (size_t i = 0; i < sample->count; i++) {
        size_t before = sample->orders.len;
        box_append_order(shape, sample->rows[i].operands.ptr, operand, &sample->orders);
        sample->rows[i].order.len = sample->orders.len - before;
    }
    if (sample->orders.failed)
        return false;
    const char *at = buffer_text(&sample->orders).ptr;
    for (size_t i = 0; i < sample->count; at += sample->rows[i++].order.len)
        sample->rows[i].order.ptr = at;
    qsort(sample->rows, sample->count, sizeof *sample->rows, compare_orders);
    return true;
}

struct order_trial {
    struct row_sample inner, outer;
    char box[];
};

static size_t count_hits(struct order_trial *trial, const struct box_shape *shape)
{
    struct box *box = (struct box *)trial->box;
    size_t hits = 0;
    size_t step = (trial->inner.count + SAMPLE_BOXES - 1) / SAMPLE_BOXES;
    for (size_t first = 0; first < trial->inner.count; first += step) {
        memset(box, 0, shape->size);
        for (size_t i = first; i < smaller(first + step, trial->inner.count); i++)
            box_add_row(shape, box, trial->inner.rows[i].operands.ptr);
        for (size_t i = 0; i < trial->outer.count; i++)
            hits += box_may_match(shape, box, trial->outer.rows[i].operands.ptr);
    }
    return hits;
}

size_t choose_slab_order(const struct box_shape *shape, const struct slab *slab,
                         struct cursor *inner, struct cursor *outer)
{
    struct order_trial *trial = allocate(sizeof *trial + shape->size, inner->err);
    if (!trial)
        return 0;
    struct box_shape outer_shape = box_shape_of(shape->theta, other_side(shape->side));
    take_sample(&trial->inner, shape, inner, slab->inner, SAMPLE_ROWS);
    take_sample(&trial->outer, &outer_shape, outer, slab->outer, SAMPLE_PROBES);
    bool sampled = !trial->inner.operands.failed && !trial->outer.operands.failed;
    size_t best = 0;
    size_t fewest = SIZE_MAX;
    for (size_t operand = 0; sampled && operand < shape->operand_count; operand++) {
        sampled = sort_sample(&trial->inner, shape, operand);
        size_t hits = count_hits(trial, shape);
        best = hits < fewest ? operand : best;
        fewest = smaller(hits, fewest);
    }
    if (!sampled)
        fail_memory(inner->err);
    buffer_free(&trial->inner.operands);
    buffer_free(&trial->inner.orders);
    buffer_free(&trial->outer.operands);
    free(trial);
    return best;
}
