/* The text of a waiting row is a struct waiting, its key, its cells as counted facts, and its
 * record's text. Of the rest, only what the sort reads is in use. */
#include "load/groups.h"

#include "base/shrink.h"
#include "sort/facts.h"
#include "sort/row_writer.h"

#include <stdlib.h>

struct UNALIGNED waiting {
    decimal ts, te;
    mass sum;
    uint64_t number, line, other_line;
    uint32_t cell_count, cells_len, raw_len;
    unsigned kinds, standing;
};

static struct waiting *waiting_in(const struct row *row)
{
    return (struct waiting *)row_text(row);
}

static struct group_member member_of(const struct row *row)
{
    const struct waiting *waiting = waiting_in(row);
    return (struct group_member){{waiting->ts, waiting->te, waiting->kinds},
                                 waiting->number,
                                 waiting->line,
                                 waiting->sum,
                                 waiting->other_line,
                                 waiting->standing};
}

static void store_member(struct row *row, const struct group_member *member)
{
    struct waiting *waiting = waiting_in(row);
    waiting->ts = member->interval.ts;
    waiting->te = member->interval.te;
    waiting->number = member->number;
    waiting->sum = member->sum;
    waiting->other_line = member->other_line;
    waiting->kinds = member->interval.kinds;
    waiting->standing = member->standing;
}

bool groups_open(struct groups *groups, const struct sort_options *options, size_t width,
                 bool with_raw, struct error *err)
{
    *groups =
        (struct groups){.sorter = sorter_new(options, err), .width = width, .with_raw = with_raw};
    return groups->sorter != NULL;
}

void groups_close(struct groups *groups)
{
    const struct table *table = groups->cursor.table;
    if (table && table->spill)
        spill_release(table->spill, table->span);
    cursor_free(&groups->cursor);
    cursor_free(&groups->ahead);
    sorter_free(groups->sorter);
    *groups = (struct groups){0};
}

bool groups_add(const struct groups *groups, struct bin *bin, struct text key,
                const struct group_member *member, const struct csv_record *record,
                const struct text *cells, struct error *err)
{
    size_t count = cells ? groups->width : 0;
    size_t raw_len = cells && groups->with_raw ? record->raw.len : 0;
    size_t size = ROW_OVERHEAD_MAX + sizeof(struct waiting) + key.len + raw_len;
    for (size_t i = 0; i < count; i++)
        size += fact_size_max(cells[i]);
    if (size > INT32_MAX)
        return fail(err, "the row is over 2 GiB with the key of its group; shorten it");
    struct row *row = bin_reserve(bin, size, err);
    if (!row)
        return false;

    struct row_heading heading = {member->interval.ts, member->interval.ts, CHANCE_CERTAIN,
                                  .number = member->number};
    char *out = row_begin(row, &heading) + sizeof(struct waiting);
    char *facts = out = key.len ? put_padded(out, key) : out;
    for (size_t i = 0; i < count; i++)
        out = put_fact(out, cells[i], COUNTED_FACTS, &(const char *){0});
    row_end(row, &heading, mempcpy(out, record->raw.ptr, raw_len),
            (struct row_tail){.key_at = sizeof(struct waiting), .key_len = (uint32_t)key.len});
    *waiting_in(row) = (struct waiting){.line = record->line,
                                        .cell_count = (uint32_t)count,
                                        .cells_len = (uint32_t)(out - facts),
                                        .raw_len = (uint32_t)raw_len};
    store_member(row, member);
    bin_commit(bin, row);
    return true;
}

bool groups_sort(struct groups *groups, struct stats *stats, struct error *err)
{
    size_t memory = sorter_options(groups->sorter)->memory;
    if (!sorter_seal(groups->sorter, memory / 2, err) ||
        !sorters_sort(&groups->sorter, 1, memory, &(struct progress){0}, stats, err))
        return false;
    const struct table *table = sorter_table(groups->sorter);
    cursor_init(&groups->cursor, table, READ_TO_SCAN, err);
    cursor_init(&groups->ahead, table, READ_TO_SCAN, err);
    cursor_seek(&groups->cursor, table->span.begin);
    return groups->cursor.row || table->count == 0;
}

static void survey_group(struct groups *groups, struct group_rule rule)
{
    struct cursor *ahead = &groups->ahead;
    for (cursor_seek(ahead, groups->cursor.at);
         ahead->row && same_key(ahead->row, groups->cursor.row); cursor_next(ahead)) {
        struct group_member member = member_of(ahead->row);
        rule.survey(rule.context, &member);
    }
    groups->surveyed = ahead->at;
}

/* Copies the cursor's row to the batch, and moves on. */
static bool take_row(struct cursor *cursor, struct group_rule rule, struct group_batch *batch)
{
    size_t size = row_size(cursor->row);
    char *to = buffer_reserve(&batch->rows, size);
    if (!to)
        return fail_memory(cursor->err);
    struct row *row = memcpy(to, cursor->row, size);
    buffer_end_at(&batch->rows, to + size);
    batch->count++;
    cursor_next(cursor);

    struct group_member member = member_of(row);
    bool goes_on = cursor->row && same_key(row, cursor->row);
    struct group_member next = goes_on ? member_of(cursor->row) : member;
    rule.settle(rule.context, &member, goes_on ? &next : NULL);
    store_member(row, &member);
    return cursor->err->kind == ERROR_NONE;
}

bool groups_take(struct groups *groups, struct group_rule rule, struct group_batch *batch,
                 struct error *err)
{
    batch->count = batch->at = 0;
    if (batch->rows.capacity > (size_t)4 * BATCH_TEXT_SIZE) /* a long row's memory is not kept */
        buffer_free(&batch->rows);
    buffer_clear(&batch->rows);
    if (!batch->cells)
        batch->cells = allocate(groups->width * sizeof *batch->cells, err);
    if (!batch->cells)
        return false;
    err->kind = ERROR_NONE; /* a row that was set aside leaves its error behind */
    groups->cursor.err = groups->ahead.err = err;
    while (groups->cursor.row && batch->rows.len < SHRUNK(BATCH_TEXT_SIZE)) {
        if (rule.survey && groups->cursor.at >= groups->surveyed)
            survey_group(groups, rule);
        if (!take_row(&groups->cursor, rule, batch))
            return false;
    }
    return true;
}

bool group_batch_next(struct group_batch *batch, struct group_member *member,
                      struct csv_record *record)
{
    if (batch->at == batch->rows.len)
        return false;
    const struct row *row = (const struct row *)(void *)(batch->rows.data + batch->at);
    const struct waiting *waiting = waiting_in(row);
    batch->at += row_size(row);
    *member = member_of(row);
    struct text facts = {row_key(row).ptr + row_key(row).len, waiting->cells_len};
    *record = (struct csv_record){.raw = {facts.ptr + facts.len, waiting->raw_len},
                                  .line = waiting->line,
                                  .count = waiting->cell_count};
    for (size_t i = 0; i < record->count; i++)
        batch->cells[i] = next_fact(&facts);
    return true;
}

void group_batch_free(struct group_batch *batch)
{
    buffer_free(&batch->rows);
    free(batch->cells);
}
