/* Each rule is one function, and rules_apply lists them in order. What it judges is gathered in
 * evidence.c, and its line in --explain is written in layout.c. */
#include "sniff/rules.h"

#include "sniff/columns.h"
#include "sniff/earlier_result.h"
#include "sniff/vocabulary.h"
#include "time/interval_style.h"
#include "time/number.h"

#include <inttypes.h>

/* R's write.table names every column but the first. Those of its rows that end in an empty cell
 * would pass for padded ones, with each value under its neighbour's name. */
static bool check_header_width(const struct evidence *seen, const struct input_layout *layout,
                               struct error *err)
{
    if (seen->rows < 2 || seen->one_over_rows < seen->rows || 2 * seen->padded_rows > seen->rows ||
        layout->roles.form == INTERVAL_PERIOD)
        return true;
    return fail(err,
                "%s:%" PRIu64 ": the header has %zu cells and every row has %zu, as in '%s'; if "
                "the rows start with row names, name that column too (in R, write them with "
                "col.names=NA or row.names=FALSE), else quote the cells that hold the delimiter",
                layout->schema.label, seen->first_row_line, layout->header_width,
                layout->header_width + 1, seen->first_row.text);
}

/* Under the name `Confidence (%)`, 0.5 is probably not one half. */
static bool check_percentages(const struct evidence *seen, const struct input_layout *layout,
                              struct error *err)
{
    if (!seen->bare_percentage || layout->options->prob)
        return true;
    return fail(err,
                "%s:%" PRIu64 ": column '%s' is named as percentages, but its cells lack the %% "
                "sign; write them as 70%%, or give --prob=%zu%s if they run from 0 to 1",
                layout->schema.label, layout->first_line,
                layout_name(layout, layout->roles.prob).text, layout->roles.prob + 1,
                for_one_input(layout->options, "prob").text);
}

static bool settle_times(const struct evidence *seen, struct input_layout *layout,
                         struct error *err)
{
    struct time_style *times = &layout->intervals->times;
    bool semicolons = layout->dialect.delimiter == ';';
    /* Facts alone do not speak for the times of a TSV file: in our own output they keep their
     * commas, beside times with points. */
    times->commas_elsewhere =
        seen->decimal_comma && !seen->chance_point && (seen->chance_comma || semicolons);
    /* Spreadsheets write semicolons just where the comma is the decimal mark. */
    times->points_doubted = semicolons && !seen->chance_point;
    uint64_t line = 0;
    if (interval_settle(layout->intervals, &line, err)) {
        layout->sample_kinds = interval_sample_kinds(layout->intervals);
        return true;
    }
    if (line)
        error_prefix(err, "%s:%" PRIu64 ": ", layout->schema.label, line);
    else
        error_prefix(err, "%s: ", layout->schema.label);
    return false;
}

static void settle_marks(const struct evidence *seen, struct input_layout *layout)
{
    char delimiter = layout->dialect.delimiter;
    bool comma = seen->decimal_comma || (delimiter == ';' && !seen->chance_point);
    comma = comma && !states_mark(layout->options->time_format, POINT_FORMAT);
    struct schema *schema = &layout->schema;
    schema->decimal_mark =
        comma || states_mark(layout->options->time_format, COMMA_FORMAT) ? ',' : '.';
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

static void warn_of_dates(const struct input_layout *layout)
{
    const struct input_options *options = layout->options;
    if (options->ends != ENDS_UNSAID || options->end || layout->roles.form != INTERVAL_START_END ||
        layout->intervals->times.kinds != TIME_DATE ||
        name_meaning(layout->names[layout->roles.second]) == NAME_TE)
        return;
    warn(layout->warnings,
         "%s: a row does not hold on the date in its column '%s'; give --closed%s if that day "
         "counts, or --half-open to silence this warning",
         layout->schema.label, layout_name(layout, layout->roles.second).text,
         for_one_input(options, "closed").text);
}

static void warn_of_score(const struct evidence *seen, const struct input_layout *layout)
{
    for (size_t i = 0; i < seen->score_count; i++) {
        if (!seen->scores[i].uncertain)
            continue;
        struct shown name = layout_name(layout, seen->scores[i].column);
        const char *quote = strpbrk(name.text, " ()[]") ? "'" : "";
        warn(layout->warnings,
             "%s: every row is taken as certain, though column '%s' holds numbers from 0 to 1; "
             "give --prob=%s%s%s%s to use them, or --prob=none to silence this warning",
             layout->schema.label, name.text, quote, name.text, quote,
             for_one_input(layout->options, "prob").text);
        return;
    }
}

/* A virus has a lineage too, and a result keeps such a fact under its name. */
static void warn_of_lineage(const struct input_layout *layout)
{
    size_t column = layout->roles.lineage;
    if (column != NO_COLUMN && !name_is_canonical(layout->names[column]))
        warn(layout->warnings,
             "%s: column '%s' is read as the rows' lineage formulas; give --id=none%s if it is a "
             "fact, or name it 'lineage' to silence this warning",
             layout->schema.label, layout_name(layout, column).text,
             for_one_input(layout->options, "id").text);
}

/* The option may have been given for the facts alone, as our messages advise for a result. */
static void warn_of_thousands(const struct evidence *seen, const struct input_layout *layout)
{
    if (seen->time_like_ours && !seen->time_comma && !seen->chance_comma &&
        !format_is_of_facts(layout) && may_be_edited_result(layout))
        warn(layout->warnings,
             "%s: under " COMMA_FORMAT ", the points in its times part thousands; if it is a "
             "result of tpjoin they do not, and it must be unedited and have its lineage column",
             layout->schema.label);
}

bool rules_apply(const struct evidence *seen, struct input_layout *layout, struct error *err)
{
    if (!check_header_width(seen, layout, err) || !check_percentages(seen, layout, err) ||
        !settle_times(seen, layout, err) || !columns_settle(layout, seen->width, err))
        return false;
    settle_marks(seen, layout);
    settle_padding(seen, layout);
    warn_of_dates(layout);
    warn_of_score(seen, layout);
    warn_of_lineage(layout);
    warn_of_thousands(seen, layout);
    return true;
}
