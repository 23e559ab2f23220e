#include "sniff/sniff.h"

#include "csv/barred.h"
#include "csv/lines.h"
#include "sniff/columns.h"
#include "sniff/delimiter.h"
#include "sniff/earlier_result.h"
#include "sniff/evidence.h"
#include "sniff/header_unit.h"
#include "sniff/sample_pass.h"
#include "sniff/vocabulary.h"
#include "time/interval_style.h"
#include "time/number.h"

#include <inttypes.h>
#include <stdlib.h>

static const struct time_unit *duration_unit(const struct input_layout *layout)
{
    const struct roles *roles = &layout->roles;
    if (roles->form != INTERVAL_START_DURATION)
        return NULL;
    if (roles->units[1] || format_is(layout->options->time_format, NUMBER_FORMAT))
        return roles->units[1];
    return header_unit_of(&layout->schema, roles->second, true).unit;
}

static bool start_intervals(struct input_layout *layout, struct error *err)
{
    const struct input_options *options = layout->options;
    const struct roles *roles = &layout->roles;
    bool has_ends = roles->form != INTERVAL_INSTANT; /* which may have been detected */
    const struct interval_options interval_options = {
        .form = roles->form,
        .length = roles->form == INTERVAL_START_ONLY ? options->duration : NULL,
        .closed = has_ends && options->ends == ENDS_CLOSED,
        .half_open = options->ends == ENDS_HALF_OPEN,
        .ends_later = options->until_next != NULL,
        .step = has_ends ? options->step : NULL,
        .format = format_is_of_facts(layout) ? NULL : options->time_format,
        .zone = options->zone,
        .nulls = options->nulls,
        .comma_may_be_decimal = layout->dialect.delimiter != ',',
        .two_columns = roles_have_clocks(roles),
        .one_date = roles->first == roles->second && roles->clocks[0] != NO_COLUMN &&
                    roles->clocks[1] != NO_COLUMN,
        .duration_unit = duration_unit(layout),
        .minutes_first = roles->form == INTERVAL_START_DURATION &&
                         header_says_minutes_first(layout->names[roles->second]),
    };
    layout->intervals = interval_style_new(&interval_options, err);
    return layout->intervals != NULL;
}

/* This may consume the source. */
static bool fail_without_rows(const struct input_layout *layout, struct source *source,
                              struct error *err)
{
    const char *label = layout->schema.label;
    if (layout->sample_is_whole && layout->options->no_header)
        return fail(err,
                    "%s: the input is empty, so its columns are unknown; write an empty relation "
                    "as a header with no rows",
                    label);
    if (layout->sample_is_whole)
        return fail(err, "%s: the input is empty; it needs at least a header, such as key,ts,te",
                    label);
    /* If the row is past a limit too, that is the better message. */
    struct csv_batch batch = {0};
    struct scanner *scanner = scanner_new(source, layout->dialect, err);
    if (scanner && scanner_next(scanner, &batch, err))
        error_set(err, ERROR_INPUT,
                  "%s:%" PRIu64 ": the first row does not end within the first MiB, from which "
                  "the columns are found; start the input with a shorter header",
                  label, layout->dialect.rows.lines_before + 1);
    csv_batch_free(&batch);
    scanner_free(scanner);
    return false;
}

/* What the line below the header tells the scanner. */
static bool take_rule(struct input_layout *layout, const struct table_top *top, struct error *err)
{
    struct expected_rows *rows = &layout->dialect.rows;
    rows->barred = layout->dialect.delimiter == '|' && !layout->options->no_header &&
                   is_rule_line(top->below, '|');
    struct text rule = trimmed(top->below);
    rows->framed = rows->barred && (*rule.ptr == '|' || *rule.ptr == '+');
    rows->escapes = rows->barred && !text_holds(rule, '+');
    if (top->ruled)
        buffer_append(&layout->ruler, text_between(top->below.ptr, rule.ptr + rule.len));
    rows->ruler = buffer_text(&layout->ruler);
    return !layout->ruler.failed || fail_memory(err);
}

typedef bool columns_reader(struct input_layout *layout, const struct table_top *top,
                            const struct csv_batch *batch, struct error *err);

/* Leaves `first_line` 0 if there is no such row. */
static bool read_first_row(struct input_layout *layout, const struct table_top *top,
                           columns_reader *read_columns, struct error *err)
{
    struct expected_rows *rows = &layout->dialect.rows;
    if (top->first.line == 0)
        return true;
    rows->lines_before = top->first.line - 1;
    rows->time_columns = top->first.starts;
    if (!take_rule(layout, top, err))
        return false;
    struct sample_pass sample;
    sample_open(&sample, layout, err);
    bool found = sample_next(&sample);
    if (found && !layout->options->no_header) {
        rows->lines_before = sample.record->line + count_line_ends(sample.record->raw);
        rows->width = sample.record->count;
    }
    bool read = !found || read_columns(layout, top, &sample.batch, err);
    return sample_close(&sample) && read;
}

/* A rule below the header is a part of the dialect, and each file has its own. */
static bool keep_top_text(struct input_layout *layout, const struct table_top *top,
                          struct error *err)
{
    if (!layout->options->no_header && !layout->dialect.rows.barred && !top->ruled)
        buffer_append(&layout->top_text,
                      text_between(layout->sample.ptr, top->first.raw.ptr + top->first.raw.len));
    return !layout->top_text.failed || fail_memory(err);
}

/* One way to read the sample, and how far it got. */
struct attempt {
    struct table_top top;
    bool done; /* the header and the rows were read, if there are any */
};

static struct attempt read_sample(struct input_layout *layout, char delimiter, struct error *err)
{
    struct attempt attempt = {.top = delimiter_find(layout, delimiter)};
    attempt.done =
        read_first_row(layout, &attempt.top, columns_read, err) &&
        (layout->first_line == 0 || (keep_top_text(layout, &attempt.top, err) &&
                                     start_intervals(layout, err) && evidence_gather(layout, err)));
    return attempt;
}

/* Whether there are rows, and at most half of them have an interval. */
static bool lacks_times(const struct input_layout *layout)
{
    return layout->seen->rows > 0 && 2 * layout->seen->timed_rows <= layout->seen->rows;
}

/* Whether the first reading, which found its columns, but no times, is the wrong one. Damaged rows
 * under a header with a delimiter, and times in an unknown spelling such as 15 Jan 24, are no
 * reason to cut them up. */
static bool yields_to_blanks(const struct input_layout *first, const struct input_layout *blank)
{
    return blank->seen->timed_rows == blank->seen->rows &&
           (first->options->no_header || first->header_width == 1) && !blank->seen->start_goes_on;
}

/* Whether another reading could do without that error. */
static bool may_be_misread(const struct error *err)
{
    return err->kind != ERROR_SYSTEM && err->kind != ERROR_TABLE;
}

/* Blanks part the cells only where no other reading gives rows with times. If this one fails too,
 * the error is that of the reading under which the input looks more like a table. */
static bool retry_with_blanks(struct input_layout *layout, struct input_layout fresh,
                              struct attempt first, struct error *err)
{
    struct error blank_err = {ERROR_NONE, ""};
    struct attempt blank = read_sample(&fresh, DELIMITER_BLANK, &blank_err);
    bool is_table = blank.done && fresh.first_line != 0 && fresh.header_width > 1;
    bool has_rows =
        is_table && !lacks_times(&fresh) && (!first.done || yields_to_blanks(layout, &fresh));
    bool only_header = is_table && !first.done && first.top.width <= 1 && !fresh.options->no_header;
    if (has_rows || only_header) { /* bad rows will then say what is wrong */
        layout_free(layout);
        *layout = fresh;
        err->kind = ERROR_NONE;
        return true;
    }
    layout_free(&fresh);
    bool likelier = first.top.width <= 1 && blank.top.regular && blank.top.times > first.top.times;
    if (blank.done || (may_be_misread(&blank_err) && (first.done || !likelier)))
        return first.done;
    *err = blank_err;
    return false;
}

bool sniff(struct input_layout *layout, struct source *source, struct error *err)
{
    const struct input_layout fresh = *layout;
    struct attempt attempt = read_sample(layout, layout->options->delimiter, err);
    if (layout->first_line == 0)
        return attempt.done && fail_without_rows(layout, source, err);
    bool failed = attempt.done ? layout->seen->rows > 0 && layout->seen->timed_rows == 0
                               : may_be_misread(err);
    if (!failed || layout->options->delimiter || layout->has_sep_line || layout->options->always)
        return attempt.done;
    return retry_with_blanks(layout, fresh, attempt, err);
}

bool sniff_names(struct input_layout *layout, char delimiter, struct error *err)
{
    struct table_top top = delimiter_find(layout, delimiter);
    return read_first_row(layout, &top, columns_name, err);
}

bool sniff_again(struct input_layout *layout, struct error *err)
{
    interval_style_free(layout->intervals);
    free(layout->seen);
    free(layout->tops);
    layout->seen = NULL;
    layout->tops = NULL;
    if (!start_intervals(layout, err))
        return false;
    layout->intervals->times.folder = layout->schema.folder;
    return evidence_gather(layout, err);
}
