#include "index/entries.h"

#include "base/shrink.h"
#include "index/slab_order.h"
#include "sort/row_writer.h"

enum {
    ORDERED_ROWS = 64,   /* fewer are a few leaves in any order */
    ROWS_A_TRIAL = 4096, /* repay the choice of an order, which small slabs therefore share */
};

struct entry_writer {
    const struct box_shape *shape;
    struct bin *bin;
    struct cursor inner, outer;
    struct buffer key;
    size_t order;           /* the operand */
    uint64_t rows_to_trial; /* until it is chosen again */
    struct error *err;
};

static void choose_order(struct entry_writer *writer, const struct slab *slab)
{
    writer->rows_to_trial -= smaller(slab->inner.count, writer->rows_to_trial);
    if (writer->rows_to_trial > 0 || writer->shape->operand_count < 2 || slab->outer.count == 0 ||
        slab->inner.count < SHRUNK(ORDERED_ROWS))
        return;
    writer->order = choose_slab_order(writer->shape, slab, &writer->inner, &writer->outer);
    writer->rows_to_trial = ROWS_A_TRIAL;
}

static void append_position(struct buffer *key, uint64_t position)
{
    uint64_t word = __builtin_bswap64(position);
    buffer_append(key, (struct text){(const char *)&word, sizeof word});
}

static bool write_entry(struct entry_writer *writer, const struct slab *slab)
{
    const struct row *row = writer->inner.row;
    struct text operands = box_row_operands(writer->shape, row_operands(row));
    buffer_clear(&writer->key);
    append_position(&writer->key, slab->group);
    append_position(&writer->key, slab->inner.begin);
    if (writer->shape->operand_count > 0)
        box_append_order(writer->shape, operands.ptr, writer->order, &writer->key);
    if (writer->key.failed)
        return fail_memory(writer->err);
    struct text key = buffer_text(&writer->key);
    struct row *entry =
        bin_reserve(writer->bin, ROW_OVERHEAD_MAX + operands.len + key.len, writer->err);
    if (!entry)
        return false;
    struct row_heading heading = {row_ts(row), row_te(row),
                                  chance_of_steps(row_is_certain(row) ? ROW_STEPS : 0),
                                  .number = writer->inner.at};
    char *end = put_padded(put_padded(row_begin(entry, &heading), operands), key);
    row_end(entry, &heading, end,
            (struct row_tail){.key_at = (uint32_t)operands.len, .key_len = (uint32_t)key.len});
    bin_commit(writer->bin, entry);
    return true;
}

bool entries_sort(struct sorter *sorter, const struct box_shape *shape, const struct table *inner,
                  const struct table *outer, struct error *err)
{
    struct entry_writer writer = {.shape = shape, .bin = sorter_bin(sorter, 0), .err = err};
    struct slab_cutter cutter;
    cursor_init(&writer.inner, inner, READ_TO_SCAN, err);
    cursor_init(&writer.outer, outer, READ_TO_SCAN, err);
    slab_cutter_init(&cutter, inner, outer, err);
    for (struct slab slab; err->kind == ERROR_NONE && slab_cutter_next(&cutter, &slab);) {
        choose_order(&writer, &slab);
        cursor_seek(&writer.inner, slab.inner.begin);
        for (uint64_t i = 0;
             i < slab.inner.count && writer.inner.row && write_entry(&writer, &slab); i++)
            cursor_next(&writer.inner);
    }
    slab_cutter_free(&cutter);
    cursor_free(&writer.inner);
    cursor_free(&writer.outer);
    buffer_free(&writer.key);
    size_t memory = sorter_options(sorter)->memory;
    return err->kind == ERROR_NONE && sorter_seal(sorter, memory, err) &&
           sorters_sort(&sorter, 1, memory, &(struct progress){0}, &(struct stats){0}, err);
}
