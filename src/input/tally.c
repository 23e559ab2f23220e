/* One pass over the sample settles the table's width, its decimal mark and the spelling of its
 * times. Rows that do not fit the header have no say: they will be bad rows. */
#include "input/tally.h"

#include "input/names.h"
#include "time/number.h"

#include <inttypes.h>

static size_t widen_to(size_t width, size_t column)
{
    return column != NO_COLUMN && column >= width ? column + 1 : width;
}

static bool holds(struct text text, char c)
{
    return memchr(text.ptr, c, text.len) != NULL;
}

void tally_start(struct tally *tally, const struct input *input)
{
    const struct roles *roles = &input->roles;
    size_t width = input->options->no_header ? 0 : cells_reach(input->names, input->header_width);
    width = widen_to(widen_to(width, roles->first), roles->second);
    width = widen_to(widen_to(width, roles->prob), roles->id);
    *tally = (struct tally){.least_width = width, .width = width};
    if (input->options->prob || roles->prob != NO_COLUMN)
        return;
    for (size_t column = 0; column < width && tally->score_count < SCORE_COLUMNS; column++)
        if (roles_leave(roles, column) && name_meaning(input->names[column]) == NAME_SCORE)
            tally->scores[tally->score_count++].column = column;
}

/* True for 1,5 and 0,125 and 1234,567, but not for 1,234. */
static bool has_decimal_comma(struct text cell)
{
    const char *comma = memchr(cell.ptr, ',', cell.len);
    decimal value = 0;
    if (!comma || decimal_parse(cell, ',', &value) != DECIMAL_OK)
        return false;
    int64_t floor = decimal_floor(value);
    return cell.ptr + cell.len - comma != 4 || floor == 0 || floor == -1 || floor >= 1000 ||
           floor < -1000;
}

static void tally_scores(struct tally *tally, const struct input *input, const struct text *cells)
{
    size_t kept = 0;
    for (size_t i = 0; i < tally->score_count; i++) {
        struct score score = tally->scores[i];
        struct text cell = trimmed(cells[score.column]);
        struct chance chance = CHANCE_CERTAIN;
        bool missing = text_is_null(cell, input->options->nulls) || text_equal(cell, TEXT("NA"));
        if (!missing && !chance_parse(cell, holds(cell, ',') ? ',' : '.', &chance))
            continue;
        score.uncertain |= chance.q > 0;
        tally->scores[kept++] = score;
    }
    tally->score_count = kept;
}

static void tally_chance(struct tally *tally, const struct input *input, struct text cell)
{
    tally->chance_point = tally->chance_point || holds(cell, '.');
    tally->chance_comma = tally->chance_comma || holds(cell, ',');
    if (holds(input->names[input->roles.prob], '%') && cell.len > 0 &&
        ascii_is_digit(cell.ptr[cell.len - 1]))
        tally->bare_percentage = true;
}

/* A result's times have no comma, and their fractions no last zero. */
static void tally_time(struct tally *tally, struct text cell)
{
    tally->time_comma |= holds(cell, ',');
    tally->time_like_ours |= number_is_doubtful(cell, '.') && cell.ptr[cell.len - 1] != '0';
}

static void tally_values(struct tally *tally, struct input *input, const struct text *cells,
                         const struct csv_record *record)
{
    struct text first = trimmed(cells[input->roles.first]);
    struct text second = trimmed(cells[input->second_cell]);
    interval_learn(input->intervals, first, second, record->line);
    if (states_mark(input->options, COMMA_FORMAT)) {
        tally_time(tally, first);
        tally_time(tally, second);
    }
    if (input->roles.prob != NO_COLUMN)
        tally_chance(tally, input, cells[input->roles.prob]);
    tally_scores(tally, input, cells);
    if (input->layout.dialect.delimiter != ',' && !tally->decimal_comma && holds(record->raw, ','))
        for (size_t column = 0; column < record->count; column++)
            tally->decimal_comma |= has_decimal_comma(cells[column]);
}

void tally_row(struct tally *tally, struct input *input, const struct csv_batch *batch,
               const struct csv_record *record)
{
    if (record->broken)
        return;
    const struct text *cells = batch->cells + record->first;
    size_t reach = cells_reach(cells, record->count);
    if (tally->rows++ == 0) {
        tally->first_row = show(record->raw);
        tally->first_row_line = record->line;
    }
    tally->one_over_rows += record->count == input->header_width + 1;
    /* A surplus cell and a value under no name are the marks of an unquoted delimiter. */
    bool shifted = record->count > input->header_width && reach > tally->least_width &&
                   !input->options->no_header;
    if (record->count < tally->least_width || reach > input->header_width || shifted ||
        columns_repeat(input, cells, record->count))
        return;
    if (record->count > input->header_width) {
        tally->padded_rows++;
        tally->widest_padded = widen_to(tally->widest_padded, record->count - 1);
    }
    if (reach > tally->width)
        tally->width = reach;
    tally_values(tally, input, cells, record);
}

/* R's write.table names every column but the first. Those of its rows that end in an empty cell
 * would pass for padded ones, with each value under its neighbour's name. */
static bool check_header_width(const struct tally *tally, const struct input *input,
                               struct error *err)
{
    if (tally->rows < 2 || tally->one_over_rows < tally->rows ||
        2 * tally->padded_rows > tally->rows || input->roles.form == INTERVAL_PERIOD)
        return true;
    return fail(err,
                "%s:%" PRIu64 ": the header has %zu cells and every row has %zu, as in '%s'; if "
                "the rows start with row names, name that column too (in R, write them with "
                "col.names=NA or row.names=FALSE), else quote the cells that hold the delimiter",
                input->layout.schema.label, tally->first_row_line, input->header_width,
                input->header_width + 1, tally->first_row.text);
}

/* Under the name `Confidence (%)`, 0.5 is probably not one half. */
static bool check_percentages(const struct tally *tally, const struct input *input,
                              struct error *err)
{
    if (!tally->bare_percentage || input->options->prob)
        return true;
    return fail(err,
                "%s:%" PRIu64 ": column '%s' is named as percentages, but its cells lack the %% "
                "sign; write them as 70%%, or give --prob=%zu%s if they run from 0 to 1",
                input->layout.schema.label, input->first_line,
                column_name(input, input->roles.prob).text, input->roles.prob + 1,
                for_one_input(input->options, "prob").text);
}

static bool settle_times(const struct tally *tally, struct input *input, struct error *err)
{
    uint64_t line = 0;
    /* Facts alone do not speak for the times of a TSV file: in our own output they keep their
     * commas, beside times with points. */
    if (tally->decimal_comma && !tally->chance_point &&
        (tally->chance_comma || input->layout.dialect.delimiter == ';'))
        interval_learn_decimal_comma(input->intervals);
    /* Spreadsheets write semicolons just where the comma is the decimal mark. */
    if (input->layout.dialect.delimiter == ';' && !tally->chance_point)
        interval_doubt_points(input->intervals);
    if (interval_settle(input->intervals, &line, err)) {
        input->layout.sample_kinds = interval_sample_kinds(input->intervals);
        return true;
    }
    if (line)
        error_prefix(err, "%s:%" PRIu64 ": ", input->layout.schema.label, line);
    else
        error_prefix(err, "%s: ", input->layout.schema.label);
    return false;
}

static void settle_marks(const struct tally *tally, struct input *input)
{
    char delimiter = input->layout.dialect.delimiter;
    bool comma = tally->decimal_comma || (delimiter == ';' && !tally->chance_point);
    comma = comma && !states_mark(input->options, POINT_FORMAT);
    struct schema *schema = &input->layout.schema;
    schema->decimal_mark = comma || states_mark(input->options, COMMA_FORMAT) ? ',' : '.';
    schema->points_trusted = !comma; /* the option may be meant for the times alone */
    input->chance_mark = delimiter != ',' && tally->chance_comma ? ',' : '.';
}

/* Empty cells past the header's are padding. But where a table ends in two facts, an unquoted
 * delimiter in the first of them looks the same if the second is empty; there, padding is believed
 * only if it is the rule. */
static void settle_padding(const struct tally *tally, struct input *input)
{
    size_t width = tally->width;
    input->widest_row = COLUMN_LIMIT;
    if (width >= 2 && roles_leave(&input->roles, width - 1) &&
        roles_leave(&input->roles, width - 2))
        input->widest_row =
            2 * tally->padded_rows > tally->rows ? tally->widest_padded : input->header_width;
}

static void warn_of_dates(const struct input *input)
{
    const struct input_options *options = input->options;
    if (options->ends != ENDS_UNSAID || options->end || input->roles.form != INTERVAL_START_END ||
        !interval_sample_is_dates(input->intervals) ||
        name_meaning(input->names[input->roles.second]) == NAME_TE)
        return;
    warn(input->warnings,
         "%s: a row does not hold on the date in its column '%s'; give --closed%s if that day "
         "counts, or --half-open to silence this warning",
         input->layout.schema.label, column_name(input, input->roles.second).text,
         for_one_input(options, "closed").text);
}

static void warn_of_score(const struct tally *tally, const struct input *input)
{
    for (size_t i = 0; i < tally->score_count; i++) {
        if (!tally->scores[i].uncertain)
            continue;
        struct shown name = column_name(input, tally->scores[i].column);
        const char *quote = strpbrk(name.text, " ()[]") ? "'" : "";
        warn(input->warnings,
             "%s: every row is taken as certain, though column '%s' holds numbers from 0 to 1; "
             "give --prob=%s%s%s%s to use them, or --prob=none to silence this warning",
             input->layout.schema.label, name.text, quote, name.text, quote,
             for_one_input(input->options, "prob").text);
        return;
    }
}

/* A virus has a lineage too, and a result keeps such a fact under its name. */
static void warn_of_lineage(const struct input *input)
{
    size_t column = input->roles.lineage;
    if (column != NO_COLUMN && !name_is_canonical(input->names[column]))
        warn(input->warnings,
             "%s: column '%s' is read as the rows' lineage formulas; give --id=none%s if it is a "
             "fact, or name it 'lineage' to silence this warning",
             input->layout.schema.label, column_name(input, column).text,
             for_one_input(input->options, "id").text);
}

/* The option may have been given for the facts alone, as our messages advise for a result. */
static void warn_of_thousands(const struct tally *tally, const struct input *input)
{
    if (tally->time_like_ours && !tally->time_comma && !tally->chance_comma &&
        !format_is_of_facts(input) && columns_suggest_result(input))
        warn(input->warnings,
             "%s: under " COMMA_FORMAT ", the points in its times part thousands; if it is a "
             "result of tpjoin they do not, and it must be unedited and have its lineage column",
             input->layout.schema.label);
}

bool tally_settle(const struct tally *tally, struct input *input, struct error *err)
{
    if (!check_header_width(tally, input, err) || !check_percentages(tally, input, err) ||
        !settle_times(tally, input, err) || !columns_settle(input, tally->width, err))
        return false;
    settle_marks(tally, input);
    settle_padding(tally, input);
    warn_of_dates(input);
    warn_of_score(tally, input);
    warn_of_lineage(input);
    warn_of_thousands(tally, input);
    return true;
}
