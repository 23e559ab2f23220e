#include "sniff/file_form.h"

#include "base/file_list.h"
#include "csv/scanner.h"

#include <stdlib.h>

void file_form_free(struct file_form *form)
{
    buffer_free(&form->ruler);
    free(form->order);
    free(form->spare);
}

/* A record with too few cells is no good row, in any order. */
static void rearrange(const struct file_form *form, struct csv_record *record, struct text *cells)
{
    if (form->order && record->count >= form->named_width) {
        for (size_t column = 0; column < form->named_width; column++)
            form->spare[column] = cells[form->order[column]];
        memcpy(cells, form->spare, form->named_width * sizeof *cells);
    }
    if (record->count > form->lead_width && record->count <= form->header_width &&
        all_empty(cells + form->lead_width, record->count - form->lead_width))
        record->count = (uint32_t)form->lead_width;
}

void file_form_apply(const struct file_form *form, struct csv_batch *batch)
{
    batch_shift_lines(batch, line_of_file(form->file, 0));
    if (!form->order && form->header_width <= form->lead_width)
        return;
    scanner_finish(batch);
    for (size_t i = 0; i < batch->count; i++)
        rearrange(form, &batch->records[i], batch->cells + batch->records[i].first);
    if (form->order)
        batch->verbatim = 0;
}
