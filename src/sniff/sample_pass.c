#include "sniff/sample_pass.h"

#include "sniff/columns.h"

static void begin_file(struct sample_pass *sample, struct text text, bool whole,
                       const struct file_form *form)
{
    const char *label = label_of_line(&sample->layout->schema, line_of_file(form->file, 1));
    scanner_free(sample->scanner);
    sample->form = *form;
    sample->scanner = scanner_new_text(text, whole, label, form->dialect, sample->err);
    sample->failed = !sample->scanner;
}

void sample_open_file(struct sample_pass *sample, const struct input_layout *layout,
                      struct text text, bool whole, const struct file_form *form, struct error *err)
{
    *sample = (struct sample_pass){.layout = layout, .err = err};
    begin_file(sample, text, whole, form);
}

void sample_open(struct sample_pass *sample, const struct input_layout *layout, struct error *err)
{
    struct file_form form = layout_form(layout);
    sample_open_file(sample, layout, layout->sample, layout->sample_is_whole, &form, err);
    sample->later = layout->later_samples;
    sample->left = layout->later_count;
}

static bool next_batch(struct sample_pass *sample)
{
    sample->next = sample->batch.count = 0;
    while (!sample->failed) {
        sample->failed = !scanner_next(sample->scanner, &sample->batch, sample->err);
        if (sample->failed || sample->batch.count > 0 || sample->left == 0)
            break;
        const struct file_sample *file = sample->later++;
        sample->left--;
        begin_file(sample, buffer_text(&file->text), file->whole, &file->form);
    }
    file_form_apply(&sample->form, &sample->batch);
    return sample->batch.count > 0;
}

bool sample_next(struct sample_pass *sample)
{
    if (sample->next == sample->batch.count && !next_batch(sample))
        return false;
    sample->record = &sample->batch.records[sample->next++];
    sample->cells = sample->batch.cells + sample->record->first;
    return true;
}

bool sample_next_row(struct sample_pass *sample)
{
    while (sample_next(sample))
        if (cells_fit(sample->cells, sample->record->count, sample->layout->schema.width))
            return true;
    return false;
}

bool sample_close(struct sample_pass *sample)
{
    csv_batch_free(&sample->batch);
    scanner_free(sample->scanner);
    return !sample->failed;
}
