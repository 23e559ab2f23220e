/* Sniffing consumes nothing, so the source's scanner starts at the top and skips to the data. */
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
    struct table_top top;
    bool whole; /* the sample is all of the input */
    struct scanner *scanner;
    struct csv_batch batch;
    uint64_t lines_before_data;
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

/* Sets the scanner to start at the table's first row that has not been read yet. */
static void aim_scanner(const struct sniffer *sniffer)
{
    const struct input_layout *layout = sniffer->layout;
    scanner_expect(
        sniffer->scanner,
        (struct expected_rows){.lines_before = sniffer->lines_before_data,
                               .width = layout->options->no_header ? 0 : layout->header_width,
                               .time_columns = sniffer->top.first.starts,
                               .likeness = layout->result.likeness});
}

/* Replaces the sample's scanner. */
static bool scan_source(struct sniffer *sniffer, struct error *err)
{
    scanner_free(sniffer->scanner);
    sniffer->scanner = scanner_new(sniffer->source, sniffer->layout->dialect, err);
    if (sniffer->scanner)
        aim_scanner(sniffer);
    return sniffer->scanner != NULL;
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
    if (!scan_source(sniffer, err) || !scanner_next(sniffer->scanner, &sniffer->batch, err))
        return false;
    return fail(err,
                "%s:%" PRIu64 ": the first row does not end within the first MiB, from which the "
                "columns are found; start the input with a shorter header",
                label, sniffer->lines_before_data + 1);
}

static bool read_first_row(struct sniffer *sniffer, struct error *err)
{
    if (sniffer->top.first.line == 0)
        return fail_without_rows(sniffer, err);
    sniffer->lines_before_data = sniffer->top.first.line - 1;
    aim_scanner(sniffer);
    if (!scanner_next(sniffer->scanner, &sniffer->batch, err))
        return false;
    if (sniffer->batch.count == 0)
        return fail_without_rows(sniffer, err);
    const struct csv_record *first = sniffer->batch.records;
    if (!sniffer->layout->options->no_header)
        sniffer->lines_before_data = first->line + count_line_ends(first->raw);
    return columns_read(sniffer->layout, &sniffer->top, &sniffer->batch, err);
}

static bool read_data_rows(struct sniffer *sniffer, struct profile *profile, struct error *err)
{
    struct csv_batch *batch = &sniffer->batch;
    profile_start(profile, sniffer->layout);
    while (batch->count > 0) {
        for (size_t i = 0; i < batch->count; i++)
            if (batch->records[i].line > sniffer->lines_before_data)
                profile_row(profile, sniffer->layout, batch, &batch->records[i]);
        if (!scanner_next(sniffer->scanner, batch, err))
            return false;
    }
    return true;
}

struct scanner *sniff(struct input_layout *layout, struct source *source,
                      const struct warnings *warnings, struct error *err)
{
    struct sniffer sniffer = {.layout = layout, .source = source};
    struct text sample;
    if (!source_sample(source, &sample, &sniffer.whole, err))
        return NULL;
    struct delimiter_guess guess = delimiter_find(sample, layout->options);
    layout->dialect = (struct dialect){guess.delimiter, !layout->options->no_trim};
    layout->delimiter_origin = guess.origin;
    layout->result = guess.result;
    sniffer.top = guess.top;
    sniffer.scanner =
        scanner_new_text(sample, sniffer.whole, layout->schema.label, layout->dialect, err);
    struct profile profile;
    bool done = sniffer.scanner && read_first_row(&sniffer, err) && start_intervals(layout, err) &&
                read_data_rows(&sniffer, &profile, err) &&
                rules_apply(&profile, layout, warnings, err) && scan_source(&sniffer, err);
    csv_batch_free(&sniffer.batch);
    if (!done)
        scanner_free(sniffer.scanner);
    return done ? sniffer.scanner : NULL;
}
