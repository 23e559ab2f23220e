/* The survey reads the sample twice: its first rows in outline, for the delimiter and the header,
 * and then all of it through the scanner, for the columns and what their cells show. It consumes
 * nothing, so the input's own scanner starts at the top and skips to the first data row. */
#include "input/tally.h"

#include <inttypes.h>

struct survey {
    struct input *input;
    struct table_top top;
    bool whole; /* the sample is all of the input */
    struct scanner *scanner;
    struct csv_batch batch;
    uint64_t lines_before_data;
};

static bool start_intervals(struct input *input, struct error *err)
{
    const struct input_options *options = input->options;
    const struct interval_options interval_options = {
        .form = input->roles.form,
        .length = input->roles.form == INTERVAL_START_ONLY ? options->duration : NULL,
        .closed = options->ends == ENDS_CLOSED,
        .step = options->step,
        .format = format_is_of_facts(input) ? NULL : options->time_format,
        .zone = options->zone,
        .nulls = options->nulls,
        .comma_may_be_decimal = input->layout.dialect.delimiter != ',',
    };
    input->intervals = interval_reader_new(&interval_options, err);
    return input->intervals != NULL;
}

/* Sets a scanner to start at the table's first row that has not been read yet. */
static void aim_scanner(const struct survey *survey, struct scanner *scanner)
{
    static const enum quoting quoting[] = {[UNLIKE_A_RESULT] = QUOTING_UNKNOWN,
                                           [LIKE_A_RESULT] = QUOTING_LIKELY,
                                           [SURELY_A_RESULT] = QUOTING_SURE};
    const struct input *input = survey->input;
    scanner_skip_lines(scanner, survey->lines_before_data);
    scanner_expect(scanner, (struct expected_rows){
                                .width = input->options->no_header ? 0 : input->header_width,
                                .time_columns = survey->top.first.starts,
                                .quoting = quoting[input->result.likeness]});
}

static bool start_scanner(const struct survey *survey, struct error *err)
{
    struct input *input = survey->input;
    input->scanner = scanner_new(input->source, input->layout.dialect, err);
    if (input->scanner)
        aim_scanner(survey, input->scanner);
    return input->scanner != NULL;
}

static bool fail_without_rows(struct survey *survey, struct error *err)
{
    struct input *input = survey->input;
    const char *label = input->layout.schema.label;
    if (survey->whole && input->options->no_header)
        return fail(err,
                    "%s: the input is empty, so its columns are unknown; write an empty relation "
                    "as a header with no rows",
                    label);
    if (survey->whole)
        return fail(err, "%s: the input is empty; it needs at least a header, such as key,ts,te",
                    label);
    /* If the row is past a limit too, that is the better message. */
    if (!start_scanner(survey, err) || !scanner_next(input->scanner, &survey->batch, err))
        return false;
    return fail(err,
                "%s:%" PRIu64 ": the first row does not end within the first MiB, from which the "
                "columns are found; start the input with a shorter header",
                label, survey->lines_before_data + 1);
}

static bool read_first_row(struct survey *survey, struct error *err)
{
    if (survey->top.first.line == 0)
        return fail_without_rows(survey, err);
    survey->lines_before_data = survey->top.first.line - 1;
    aim_scanner(survey, survey->scanner);
    if (!scanner_next(survey->scanner, &survey->batch, err))
        return false;
    if (survey->batch.count == 0)
        return fail_without_rows(survey, err);
    const struct csv_record *first = survey->batch.records;
    if (!survey->input->options->no_header)
        survey->lines_before_data = first->line + count_line_ends(first->raw);
    return columns_read(survey->input, &survey->top, &survey->batch, err);
}

static bool read_data_rows(struct survey *survey, struct error *err)
{
    struct csv_batch *batch = &survey->batch;
    struct tally tally;
    tally_start(&tally, survey->input);
    while (batch->count > 0) {
        for (size_t i = 0; i < batch->count; i++)
            if (batch->records[i].line > survey->lines_before_data)
                tally_row(&tally, survey->input, batch, &batch->records[i]);
        if (!scanner_next(survey->scanner, batch, err))
            return false;
    }
    return tally_settle(&tally, survey->input, err);
}

bool input_sniff(struct input *input, struct error *err)
{
    struct survey survey = {.input = input};
    struct text sample;
    if (!source_sample(input->source, &sample, &survey.whole, err))
        return false;
    struct dialect_guess guess = dialect_guess(sample, input->options);
    input->layout.dialect = (struct dialect){guess.delimiter, !input->options->no_trim};
    input->delimiter_origin = guess.origin;
    input->result = guess.result;
    survey.top = guess.top;
    survey.scanner = scanner_new_text(sample, survey.whole, input->layout.schema.label,
                                      input->layout.dialect, err);
    bool done = survey.scanner && read_first_row(&survey, err) && start_intervals(input, err) &&
                read_data_rows(&survey, err);
    csv_batch_free(&survey.batch);
    scanner_free(survey.scanner);
    return done && start_scanner(&survey, err);
}
