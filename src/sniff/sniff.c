#include "sniff/sniff.h"

#include "csv/lines.h"
#include "sniff/columns.h"
#include "sniff/delimiter.h"
#include "sniff/earlier_result.h"
#include "sniff/rules.h"
#include "time/interval_style.h"

#include <inttypes.h>

struct sniffer {
    struct input_layout *layout;
    struct source *source;
    bool whole; /* the sample is all of the input */
    struct scanner *scanner;
    struct csv_batch batch;
};

static bool start_intervals(struct input_layout *layout, struct error *err)
{
    const struct input_options *options = layout->options;
    const struct interval_options interval_options = {
        .form = layout->roles.form,
        .length = layout->roles.form == INTERVAL_START_ONLY ? options->duration : NULL,
        .closed = options->ends == ENDS_CLOSED,
        .step = options->step,
        .format = format_is_of_facts(layout) ? NULL : options->time_format,
        .zone = options->zone,
        .nulls = options->nulls,
        .comma_may_be_decimal = layout->dialect.delimiter != ',',
    };
    layout->intervals = interval_style_new(&interval_options, err);
    return layout->intervals != NULL;
}

static bool fail_without_rows(struct sniffer *sniffer, struct error *err)
{
    struct input_layout *layout = sniffer->layout;
    const char *label = layout->schema.label;
    if (sniffer->whole && layout->options->no_header)
        return fail(err,
                    "%s: the input is empty, so its columns are unknown; write an empty relation "
                    "as a header with no rows",
                    label);
    if (sniffer->whole)
        return fail(err, "%s: the input is empty; it needs at least a header, such as key,ts,te",
                    label);
    /* If the row is past a limit too, that is the better message. */
    scanner_free(sniffer->scanner);
    sniffer->scanner = scanner_new(sniffer->source, layout->dialect, err);
    if (!sniffer->scanner || !scanner_next(sniffer->scanner, &sniffer->batch, err))
        return false;
    return fail(err,
                "%s:%" PRIu64 ": the first row does not end within the first MiB, from which the "
                "columns are found; start the input with a shorter header",
                label, layout->dialect.rows.lines_before + 1);
}

static bool read_first_row(struct sniffer *sniffer, struct text sample, struct error *err)
{
    struct input_layout *layout = sniffer->layout;
    struct expected_rows *rows = &layout->dialect.rows;
    struct table_top top = delimiter_find(layout, sample);
    if (top.first.line == 0)
        return fail_without_rows(sniffer, err);
    rows->lines_before = top.first.line - 1;
    rows->time_columns = top.first.starts;
    sniffer->scanner =
        scanner_new_text(sample, sniffer->whole, layout->schema.label, layout->dialect, err);
    if (!sniffer->scanner || !scanner_next(sniffer->scanner, &sniffer->batch, err))
        return false;
    if (sniffer->batch.count == 0)
        return fail_without_rows(sniffer, err);
    const struct csv_record *first = sniffer->batch.records;
    if (!layout->options->no_header) {
        rows->lines_before = first->line + count_line_ends(first->raw);
        rows->width = first->count;
    }
    return columns_read(layout, &top, &sniffer->batch, err);
}

static bool read_data_rows(struct sniffer *sniffer, struct error *err)
{
    struct input_layout *layout = sniffer->layout;
    struct csv_batch *batch = &sniffer->batch;
    struct evidence seen;
    evidence_start(&seen, layout);
    while (batch->count > 0) {
        for (size_t i = 0; i < batch->count; i++)
            if (batch->records[i].line > layout->dialect.rows.lines_before)
                evidence_add(&seen, layout, batch, &batch->records[i]);
        if (!scanner_next(sniffer->scanner, batch, err))
            return false;
    }
    return rules_apply(&seen, layout, err);
}

bool sniff(struct input_layout *layout, struct source *source, struct error *err)
{
    struct sniffer sniffer = {.layout = layout, .source = source};
    struct text sample;
    bool done = source_sample(source, &sample, &sniffer.whole, err) &&
                read_first_row(&sniffer, sample, err) && start_intervals(layout, err) &&
                read_data_rows(&sniffer, err);
    csv_batch_free(&sniffer.batch);
    scanner_free(sniffer.scanner);
    return done;
}
