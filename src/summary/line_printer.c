#include "summary/line_printer.h"

#include "sort/facts.h"

bool line_printer_open(struct line_printer *printer, const struct digest *digest,
                       struct task_output *output)
{
    *printer =
        (struct line_printer){digest, encoder_open(digest->document, output), .err = output->err};
    return printer->encoder != NULL;
}

void line_printer_close(struct line_printer *printer, struct window_counts *sum)
{
    if (printer->encoder)
        printer->encoder->close(printer->encoder, sum);
    buffer_free(&printer->figures);
}

static void append_figure(struct line_printer *printer, const struct exact_sum *sum,
                          struct figure_form form)
{
    char delimiter = printer->digest->document->format->delimiter;
    char *out = buffer_reserve(&printer->figures, FIGURE_TEXT_MAX + 1);
    if (!out) {
        fail_memory(printer->err);
        return;
    }
    _Static_assert(FIGURE_TEXT_MAX < 0x80, "a counted fact's length is one byte");
    bool counted = delimiter == COUNTED_FACTS;
    char *end = put_figure(out + counted, sum, form);
    if (counted)
        *out = (char)(end - out - 1);
    else
        *end++ = delimiter;
    buffer_end_at(&printer->figures, end);
}

struct summary_line line_of(struct line_printer *printer, const struct segment *segment)
{
    struct figure_form form = {1, 1, SUM_PLACES, printer->digest->rules->precision};
    buffer_clear(&printer->figures);
    for (size_t i = 0; i < printer->digest->summary->sum_count; i++)
        append_figure(printer, &segment->sums[i], form);
    return (struct summary_line){segment->key, segment->facts,  segment->ts,
                                 segment->te,  segment->chance, buffer_text(&printer->figures),
                                 NULL,         segment->lineage};
}

static struct text spell_totals(struct line_printer *printer, const struct exact_sum *totals)
{
    const struct summary *summary = printer->digest->summary;
    struct figure_form form = {summary->measure.times, summary->measure.per,
                               .digits = printer->digest->rules->precision};
    buffer_clear(&printer->figures);
    for (size_t i = 0; i < total_count(summary); i++) {
        form.places = i < TOTAL_OF_SUMS ? SUM_PLACES : TOTAL_PLACES;
        append_figure(printer, &totals[i], form);
    }
    return buffer_text(&printer->figures);
}

void line_print(struct line_printer *printer, const struct summary_line *line)
{
    struct window window = {.ts = line->ts, .te = line->te, .kind = WINDOW_NEGATING};
    struct result_row row = {
        .window = &window,
        .facts = {line->facts, {line->facts.ptr, 0}},
        .figures =
            printer->digest->summary->totals ? spell_totals(printer, line->totals) : line->figures,
        .lineage = line->lineage,
        .chance = line->chance,
    };
    row.lineage.connective = CONNECT_OR;
    if (printer->err->kind == ERROR_NONE)
        printer->encoder->consume(printer->encoder, &row);
}
