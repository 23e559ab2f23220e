#include "sniff/table_rules.h"

#include "sniff/columns.h"
#include "sniff/earlier_result.h"
#include "time/number.h"

/* R's write.table names every column but the first. Those of its rows that end in an empty cell
 * would pass for padded ones, with each value under its neighbour's name. */
bool refuse_row_names(const struct trial *trial)
{
    const struct evidence *seen = trial->seen;
    const struct input_layout *layout = trial->layout;
    if (seen->rows < 2 || seen->one_over_rows < seen->rows || 2 * seen->padded_rows > seen->rows ||
        layout->roles.form == INTERVAL_PERIOD)
        return true;
    return fail(trial->err,
                PLACE
                ": the header has %zu cells and every row has %zu, as in '%s'; if "
                "the rows start with row names, name that column too (in R, write them with "
                "col.names=NA or row.names=FALSE), else quote the cells that hold the delimiter",
                PLACE_ARGS(&layout->schema, seen->first_row_line), layout->header_width,
                layout->header_width + 1, seen->first_row.text);
}

/* They were told from rows as the sample was read (line_kind.c), and are only listed here. */
bool take_other_lines(const struct trial *trial)
{
    static const char *const NAMES[LINE_KINDS] = {[LINE_PREAMBLE] = "a line above the rows",
                                                  [LINE_RULE] = "a rule",
                                                  [LINE_COMMENT] = "a comment",
                                                  [LINE_COUNT] = "the count of rows"};
    const struct witness *lines = trial->seen->lines;
    for (enum line_kind kind = LINE_ROW + 1; kind < LINE_KINDS; kind++)
        if (lines[kind].count > 0)
            trial_guess(trial, "%s is %s%s",
                        show_line(trial->layout->schema.folder, lines[kind].line).text, NAMES[kind],
                        lines[kind].count > 1 ? ", and so are later ones" : "");
    return true;
}

bool settle_times(const struct trial *trial)
{
    const struct evidence *seen = trial->seen;
    struct input_layout *layout = trial->layout;
    struct time_style *times = &layout->intervals->times;
    bool semicolons = layout->dialect.delimiter == ';';
    /* Facts alone do not speak for the times of a TSV file: in our own output they keep their
     * commas, beside times with points. */
    times->commas_elsewhere =
        seen->decimal_comma && !seen->chance_point && (seen->chance_comma || semicolons);
    /* Spreadsheets write semicolons just where the comma is the decimal mark. */
    times->points_doubted = semicolons && !seen->chance_point;
    uint64_t line = 0;
    if (interval_settle(layout->intervals, &line, trial->err)) {
        layout->sample_kinds = interval_sample_kinds(layout->intervals);
        return true;
    }
    if (line)
        error_prefix(trial->err, PLACE ": ", PLACE_ARGS(&layout->schema, line));
    else
        error_prefix(trial->err, "%s: ", layout->schema.label);
    return false;
}

static void settle_marks(const struct evidence *seen, struct input_layout *layout)
{
    char delimiter = layout->dialect.delimiter;
    bool comma = evidence_of_decimal_commas(layout);
    comma = comma && !format_is(layout->options->time_format, POINT_FORMAT);
    struct schema *schema = &layout->schema;
    schema->decimal_mark =
        comma || format_is(layout->options->time_format, COMMA_FORMAT) ? ',' : '.';
    schema->points_trusted = !comma; /* the option may be meant for the times alone */
    layout->chance_mark = delimiter != ',' && seen->chance_comma ? ',' : '.';
}

/* Empty cells past the header's are padding. But where a table ends in two facts, an unquoted
 * delimiter in the first of them looks the same if the second is empty; there, padding is believed
 * only if it is the rule. */
static void settle_padding(const struct evidence *seen, struct input_layout *layout)
{
    size_t width = seen->width;
    layout->widest_row = COLUMN_LIMIT;
    if (width >= 2 && roles_leave(&layout->roles, width - 1) &&
        roles_leave(&layout->roles, width - 2))
        layout->widest_row =
            2 * seen->padded_rows > seen->rows ? seen->widest_padded : layout->header_width;
}

bool settle_columns(const struct trial *trial)
{
    settle_marks(trial->seen, trial->layout);
    settle_padding(trial->seen, trial->layout);
    return columns_check_header(trial->layout, trial->err) &&
           columns_settle(trial->layout, trial->seen->width, trial->err);
}

/* The option may have been given for the facts alone, as our messages advise for a result. */
bool doubt_thousands(const struct trial *trial)
{
    const struct evidence *seen = trial->seen;
    if (seen->time_like_ours && !seen->time_comma && !seen->chance_comma &&
        !format_is_of_facts(trial->layout) && may_be_edited_result(trial->layout))
        trial_doubt(trial,
                    "under " COMMA_FORMAT ", the points in its times part thousands; if it is a "
                    "result of tpjoin they do not, and it must be unedited and have its lineage "
                    "column");
    return true;
}
