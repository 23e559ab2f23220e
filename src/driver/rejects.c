#include "driver/rejects.h"

#include "csv/quote.h"

#include <inttypes.h>

struct outfile *rejects_open(const char *path, struct error *err)
{
    struct outfile *file = outfile_open(path, err);
    if (file && !outfile_write(file, TEXT("file,line,reason,row\n"), err)) {
        outfile_close(file);
        return NULL;
    }
    return file;
}

static void describe(struct buffer *out, const char *label, const struct csv_record *record,
                     const char *reason)
{
    buffer_append_cell(out, text_of(label), ',');
    buffer_printf(out, ",%" PRIu64 ",", own_line(record->line));
    buffer_append_cell(out, text_of(reason), ',');
    buffer_append_char(out, ',');
    buffer_append_cell(out, record->raw, ',');
    buffer_append_char(out, '\n');
}

struct bad_rows rejects_of(struct outfile *file)
{
    return (struct bad_rows){file ? describe : NULL, .outlet = outfile_outlet(file)};
}
