#include "load/bad_row.h"

bool skip_other_line(struct loader *loader, const struct csv_record *record)
{
    uint64_t stated = 0;
    enum line_kind kind = line_kind_of(loader->layout, &loader->batch, record, &stated);
    if (kind == LINE_ROW)
        return false;
    struct file_rows line = {.other_lines = 1};
    if (kind == LINE_COUNT) {
        line.stated = stated;
        line.stating_line = record->line;
    }
    stated_rows_add(loader->stated, file_of_line(record->line), line);
    loader->result.other_lines++;
    loader_drop(loader, record);
    return true;
}

bool skip_line_early(struct loader *loader, const struct csv_record *record, struct input_row *row)
{
    const struct input_layout *layout = loader->layout;
    if (layout->options->always)
        return skip_other_line(loader, record);
    return loader->filter &&
           line_kind_of(layout, &loader->batch, record, &(uint64_t){0}) != LINE_ROW &&
           !decode_interval(layout, row, &loader->err) && skip_other_line(loader, record);
}

static bool twin_rejects_too(const struct loader *loader, const struct csv_batch *batch,
                             const struct csv_record *record)
{
    const struct input *twin = loader->load->twin;
    struct input_row row;
    struct error err;
    if (!twin || input_layout(twin)->dialect.delimiter != loader->layout->dialect.delimiter)
        return false;
    if (!decode_cells(input_layout(twin), batch, record, &row, &err))
        return true;
    return !(loader->twin_filter &&
             filter_rules_out(loader->twin_filter, row.cells, record->line)) &&
           !input_decode(twin, batch, record, &row, &err);
}

bool reject_row(struct loader *loader, const struct csv_batch *batch,
                const struct csv_record *record)
{
    const char *label = label_of_line(&loader->layout->schema, record->line);
    if (loader->err.kind != ERROR_INPUT)
        return false;
    if (loader->load->partial_groups && batch != &loader->batch)
        return true;
    if (!loader->load->bad_rows.describe) {
        error_prefix(&loader->err, PLACE ": ", label, own_line(record->line));
        return fail(&loader->err, "%s (--rejects=FILE sets bad rows aside)", loader->err.message);
    }
    loader->result.counts.rejected++;
    stated_rows_add(loader->stated, file_of_line(record->line), (struct file_rows){.rejected = 1});
    if (twin_rejects_too(loader, batch, record))
        loader->result.repeated++;
    else
        loader->load->bad_rows.describe(&loader->bad_rows, label, record, loader->err.message);
    return !loader->bad_rows.failed || fail_memory(&loader->err);
}

bool reject_line(struct loader *loader, const struct csv_record *record)
{
    return (loader->err.kind == ERROR_INPUT && skip_other_line(loader, record)) ||
           reject_row(loader, &loader->batch, record);
}
