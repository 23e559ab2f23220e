#include "sort/run.h"

#include "base/shrink.h"

enum {
    RUN_WRITE_SIZE = 256 << 10,
    MAX_FENCES = 1 << 16, /* so the memory does not grow with the table: they thin out instead */
};

void run_begin(struct run_writer *writer, struct spill *spill, uint64_t size, uint64_t fence_stride,
               struct error *err)
{
    *writer = (struct run_writer){.table = {.spill = spill, .fence_stride = fence_stride},
                                  .next_fence = fence_stride ? 0 : UINT64_MAX,
                                  .err = err};
    writer->failed = !spill_reserve(spill, size, &writer->table.span, err);
    writer->reserved_end = writer->table.span.end;
    writer->table.span.end = writer->table.span.begin;
}

static bool flush(struct run_writer *writer)
{
    const struct table *table = &writer->table;
    struct text bytes = buffer_text(&writer->pending);
    bool written = spill_write(table->spill, bytes, table->span.end - bytes.len, writer->err);
    buffer_clear(&writer->pending);
    return written;
}

static bool add_fence(struct run_writer *writer)
{
    struct table *table = &writer->table;
    size_t half = SHRUNK(MAX_FENCES) / 2;
    if (table_fence_count(table) == 2 * half) {
        for (size_t i = 0; i < half; i++)
            table->fences[i] = table->fences[2 * i];
        table->fence_stride *= 2;
    }
    size_t count = table_fence_count(table);
    if (!ARRAY_RESERVE(table->fences, table->fence_capacity, count + 1))
        return fail_memory(writer->err);
    table->fences[count] = table->span.end;
    writer->next_fence += table->fence_stride;
    return true;
}

bool run_add(struct run_writer *writer, const struct row *row)
{
    if (!writer->failed && writer->pending.len >= SHRUNK(RUN_WRITE_SIZE))
        writer->failed = !flush(writer);
    if (!writer->failed && writer->table.count == writer->next_fence)
        writer->failed = !add_fence(writer);
    if (writer->failed)
        return false;
    char *to = buffer_reserve(&writer->pending, row_size(row));
    if (!to) {
        writer->failed = !fail_memory(writer->err);
        return false;
    }
    buffer_end_at(&writer->pending,
                  put_padded(to, (struct text){(const char *)row, row_size(row)}));
    writer->table.span.end += row_size(row);
    writer->table.count++;
    return true;
}

bool run_end(struct run_writer *writer, struct table *out)
{
    bool written = !writer->failed && flush(writer);
    buffer_free(&writer->pending);
    spill_unreserve(writer->table.spill,
                    (struct extent){writer->table.span.end, writer->reserved_end});
    *out = writer->table;
    return written;
}
