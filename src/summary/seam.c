#include "summary/seam.h"

#include "base/shrink.h"

#include <stdlib.h>

enum { PARCEL_SIZE = 32 << 10 };

/* What a thread sends: this, then encoded lines, or a loose line's key, facts, figures and totals.
 */
struct parcel {
    size_t encoded_len; /* 0 for a loose line */
    size_t key_len, facts_len, figures_len;
    decimal ts, te;
    struct chance chance;
};

static bool writer_open(struct line_writer *writer, const struct digest *digest,
                        void (*release)(void *context, const struct summary_line *line),
                        void *context, struct error *err)
{
    *writer = (struct line_writer){.encoded = {.flush_size = SIZE_MAX, .err = err}};
    return line_printer_open(&writer->printer, digest, &writer->encoded) &&
           fold_init(&writer->fold, &writer->printer, release, context);
}

static void writer_close(struct line_writer *writer, struct window_counts *sum)
{
    fold_free(&writer->fold);
    line_printer_close(&writer->printer, sum);
    buffer_free(&writer->encoded.bytes);
}

static size_t totals_size(const struct line_writer *writer)
{
    return total_count(writer->printer.digest->summary) * sizeof(struct exact_sum);
}

static void send_parcel(struct task_output *output, const struct parcel *parcel,
                        const struct text *parts, size_t count)
{
    buffer_append(&output->bytes, (struct text){(const char *)parcel, sizeof *parcel});
    for (size_t i = 0; i < count; i++)
        buffer_append(&output->bytes, parts[i]);
    if (output->bytes.failed)
        fail_memory(output->err);
    if (output->bytes.len >= output->flush_size)
        task_output_flush(output);
}

static void send_encoded(struct segment_sink *sink)
{
    struct buffer *bytes = &sink->writer.encoded.bytes;
    if (bytes->len > 0)
        send_parcel(sink->output, &(struct parcel){.encoded_len = bytes->len},
                    (struct text[]){buffer_text(bytes)}, 1);
    buffer_clear(bytes);
}

static void encode_line(struct segment_sink *sink, const struct summary_line *line)
{
    line_print(&sink->writer.printer, line);
    if (sink->writer.encoded.bytes.len >= SHRUNK(PARCEL_SIZE))
        send_encoded(sink);
}

static void send_line(void *context, const struct summary_line *line)
{
    struct segment_sink *sink = context;
    if (!sink->at_edge) {
        encode_line(sink, line);
        return;
    }
    struct parcel parcel = {0,        line->key.len, line->facts.len, line->figures.len,
                            line->ts, line->te,      line->chance};
    const struct text parts[] = {line->key,
                                 line->facts,
                                 line->figures,
                                 {(const char *)line->totals, totals_size(&sink->writer)}};
    send_parcel(sink->output, &parcel, parts, COUNT_OF(parts));
    sink->at_edge = false;
}

bool segment_sink_open(struct segment_sink *sink, const struct digest *digest,
                       struct task_output *output)
{
    *sink = (struct segment_sink){.digest = digest, .output = output, .at_edge = true};
    return writer_open(&sink->writer, digest, send_line, sink, output->err);
}

void segment_sink_close(struct segment_sink *sink, struct window_counts *sum)
{
    sum->merged += sink->segments;
    writer_close(&sink->writer, sum);
}

void segment_sink_add(struct segment_sink *sink, const struct segment *segment)
{
    const struct summary *summary = sink->digest->summary;
    sink->segments++;
    if (!is_kept(sink->digest->rules, segment->chance))
        return;
    if (summary->totals || !summary->merges) {
        fold_segment(&sink->writer.fold, segment);
        return;
    }
    struct summary_line line = line_of(&sink->writer.printer, segment); /* episodes never touch */
    encode_line(sink, &line);
}

void segment_sink_end_task(struct segment_sink *sink)
{
    send_encoded(sink);
    sink->at_edge = true;
    fold_flush(&sink->writer.fold);
    sink->at_edge = true;
}

static bool pass_on(struct seam *seam, struct text bytes)
{
    return seam->err.kind == ERROR_NONE && seam->next.write(seam->next.context, bytes, &seam->err);
}

static void write_line(void *context, const struct summary_line *line)
{
    struct seam *seam = context;
    line_print(&seam->writer.printer, line);
    pass_on(seam, buffer_text(&seam->writer.encoded.bytes));
    buffer_clear(&seam->writer.encoded.bytes);
}

static bool report(const struct seam *seam, struct error *err)
{
    if (seam->err.kind != ERROR_NONE)
        *err = seam->err;
    return seam->err.kind == ERROR_NONE;
}

bool seam_open(struct seam *seam, const struct digest *digest, struct outlet next,
               struct error *err)
{
    *seam = (struct seam){.next = next};
    if (writer_open(&seam->writer, digest, write_line, seam, &seam->err))
        seam->totals = allocate(totals_size(&seam->writer), &seam->err);
    return report(seam, err);
}

void seam_close(struct seam *seam, struct window_counts *sum)
{
    writer_close(&seam->writer, sum);
    free(seam->totals);
}

static struct text take_part(struct text *bytes, size_t len)
{
    struct text part = {bytes->ptr, len};
    drop_bytes(bytes, len);
    return part;
}

static void take_parcel(struct seam *seam, struct text *bytes)
{
    struct parcel parcel = {0};
    move_bytes(bytes, (char *)&parcel, sizeof parcel);
    if (parcel.encoded_len > 0) {
        fold_flush(&seam->writer.fold);
        pass_on(seam, take_part(bytes, parcel.encoded_len));
        return;
    }
    struct summary_line line = {
        .ts = parcel.ts, .te = parcel.te, .chance = parcel.chance, .totals = seam->totals};
    line.key = take_part(bytes, parcel.key_len);
    line.facts = take_part(bytes, parcel.facts_len);
    line.figures = take_part(bytes, parcel.figures_len);
    move_bytes(bytes, (char *)seam->totals, totals_size(&seam->writer));
    fold_line(&seam->writer.fold, &line);
}

bool seam_write(void *seam, struct text bytes, struct error *err)
{
    struct seam *self = seam;
    while (bytes.len > 0 && self->err.kind == ERROR_NONE)
        take_parcel(self, &bytes);
    return report(self, err);
}

bool seam_end(struct seam *seam, bool always_a_line, struct error *err)
{
    struct text nothing = buffer_text(&(struct buffer){0});
    if (always_a_line && !seam->writer.fold.holds)
        write_line(seam, &(struct summary_line){.facts = nothing, .totals = seam->totals});
    fold_flush(&seam->writer.fold);
    return report(seam, err);
}
