#include "input/reader.h"

static bool open_source(struct reader *reader, struct error *err)
{
    reader->file.source = source_open(reader->files->items[reader->at].path,
                                      reader->layout->options->encoding, &reader->of_sources, err);
    return reader->file.source != NULL;
}

bool reader_open(struct reader *reader, const struct file_list *files, struct input_layout *layout,
                 struct error *err)
{
    reader->files = files;
    reader->layout = layout;
    reader->share.end.file = files->count;
    reader->notices.to = layout->warnings;
    reader->of_sources = (struct warnings){notices_of_source, &reader->notices};
    return open_source(reader, err);
}

void reader_close(struct reader *reader)
{
    scanner_free(reader->scanner);
    reader->scanner = NULL;
    open_file_close(&reader->file);
}

/* Spark and Hadoop write such a part for a task without rows. Any other may be what a job left when
 * it failed. */
static void notice_empty_file(struct reader *reader)
{
    const struct listed_file *file = &reader->files->items[reader->at];
    if (reader->layout->options->no_header ||
        starts_with(text_of(strrchr(file->path, '/')), TEXT("/part-")))
        return;
    struct error words;
    error_set(&words, ERROR_NONE,
              "%s: is empty, and counts as having no rows, as does any other such file; remove it "
              "or give it a header to silence this warning",
              file->label);
    notices_give(&reader->notices, NOTICE_EMPTY_FILE, words.message);
}

static void leave_file(struct reader *reader)
{
    if (reader->file.empty && reader->files->is_folder)
        notice_empty_file(reader);
    if (reader->scanner) {
        uint64_t line = scanner_ambiguous_line(reader->scanner);
        if (line > 0 && reader->outcome.ambiguous_line == 0)
            reader->outcome.ambiguous_line = line_of_file(reader->at, line);
        piece_report(&reader->piece, reader->file.source, &reader->outcome);
    }
    reader->bytes_before = reader_consumed(reader);
    reader_close(reader);
    reader->at++;
}

bool reader_sample_lead(struct reader *reader, struct error *err)
{
    struct input_layout *layout = reader->layout;
    for (;;) {
        layout->schema.label = reader->files->items[reader->at].label;
        if (!source_sample(reader->file.source, &layout->sample, &layout->sample_is_whole, err))
            return false;
        if (reader->at + 1 == reader->files->count ||
            !sample_is_empty(layout->sample, layout->sample_is_whole, layout->options))
            return true;
        reader->file.empty = true;
        leave_file(reader);
        if (!open_source(reader, err))
            return false;
    }
}

void reader_restrict(struct reader *reader, const struct share *share)
{
    reader_close(reader);
    reader->share = *share;
    reader->at = share->start.cut.file;
    reader->outcome = (struct share_outcome){
        .next = {{share->end.file, share->end.offset, 0, 0}, 1, DECODING_ASCII},
        .first_decoding = DECODING_ASCII};
    if (!cut_before(share->start.cut, share->end)) {
        reader->outcome.next = share->start;
        reader->share.end = (struct cut){0};
    }
}

struct share_outcome reader_outcome(struct reader *reader)
{
    if (reader->scanner)
        leave_file(reader);
    memcpy(reader->outcome.notices, reader->notices.given, sizeof reader->notices.given);
    return reader->outcome;
}

/* The lead is still open from sniffing. An empty file gets no scanner. */
static bool enter_file(struct reader *reader, struct error *err)
{
    struct open_file *file = &reader->file;
    if (file->source)
        file->form = layout_form(reader->layout);
    else if (!open_file_make(file, &reader->files->items[reader->at], reader->at, reader->layout,
                             &reader->of_sources, err) ||
             (!file->empty && !open_file_learn_top(file, reader->layout, err)))
        return false;
    if (!file->empty)
        reader->scanner = piece_open(&reader->piece, &reader->share, file, err);
    return file->empty || reader->scanner;
}

bool reader_take(struct reader *reader, struct csv_batch *batch, struct error *err)
{
    batch->count = batch->longest = 0;
    for (; cut_before((struct cut){.file = reader->at}, reader->share.end); leave_file(reader)) {
        if (!reader->scanner && !enter_file(reader, err))
            return false;
        if (reader->scanner &&
            !piece_take(&reader->piece, reader->file.source, reader->scanner, batch, err))
            return false;
        if (batch->count > 0) {
            file_form_apply(&reader->file.form, batch);
            break;
        }
    }
    return true;
}

uint64_t reader_consumed(const struct reader *reader)
{
    return reader->bytes_before + (reader->file.source ? source_consumed(reader->file.source) : 0);
}
