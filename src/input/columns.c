/* From the table's first record to the schema: names, roles and facts. */
#include "input/names.h"
#include "input/state.h"

#include <inttypes.h>
#include <stdlib.h>

/* Copies the header's cells, or without them makes up c1, c2 and so on. */
static bool store_names(struct input *input, const struct text *cells, size_t count,
                        struct error *err)
{
    struct buffer *text = &input->name_text;
    input->names = calloc(count, sizeof *input->names);
    if (!input->names)
        return fail_memory(err);
    for (size_t column = 0; column < count; column++) {
        size_t before = text->len;
        if (cells)
            buffer_append(text, cells[column]);
        else
            buffer_printf(text, "c%zu", column + 1);
        input->names[column].len = text->len - before;
    }
    if (text->failed)
        return fail_memory(err);
    const char *at = buffer_text(text).ptr;
    for (size_t column = 0; column < count; column++) {
        input->names[column].ptr = at;
        at += input->names[column].len;
    }
    input->header_width = count;
    input->layout.schema.names = input->names;
    input->layout.schema.width = count;
    return true;
}

static bool lacks_end(const struct roles *roles)
{
    return roles->form == INTERVAL_START_END && roles->second == NO_COLUMN;
}

/* The failures below leave out the place. */
static bool fail_headerless(const struct input *input, struct error *err)
{
    return fail(err,
                "the first row looks like data, not like column names: %s; if the file has no "
                "header, give --no-header%s",
                schema_list(&input->layout.schema).text,
                for_one_input(input->options, "no-header").text);
}

static bool fail_no_interval(const struct input *input, const struct table_top *top,
                             struct error *err)
{
    const struct input_options *options = input->options;
    const struct schema *schema = &input->layout.schema;
    bool lacks_start = input->roles.first == NO_COLUMN;
    const char *role = lacks_start ? "start" : "end";
    const char *advice = "--end=COL or --duration=COL|LENGTH";
    if (lacks_start)
        advice = lacks_end(&input->roles) ? "--start=COL and --end=COL" : "--start=COL";
    if (schema->width == 1 && options->delimiter)
        return fail(err, "'%s' is one column under the delimiter '%s'; correct -t, or leave it out",
                    show(top->first.raw).text, show((struct text){&options->delimiter, 1}).text);
    if (schema->width == 1)
        return fail(err,
                    "found no comma, tab, semicolon or bar between columns in '%s'; give the "
                    "delimiter with -t CHAR",
                    show(top->first.raw).text);
    if (options->no_header)
        return fail(err,
                    "without a header, nothing tells which of c1 to c%zu is the %s in '%s'; give "
                    "%s%s, and --prob=COL if there is a probability",
                    schema->width, role, show(top->first.raw).text, advice,
                    for_one_input(options, role).text);
    if (top->first.times && top->naming == NAMES_NOTHING)
        return fail_headerless(input, err);
    return fail(err, "cannot tell which column is the %s among %s; give %s%s%s", role,
                schema_list(schema).text, advice, for_one_input(options, role).text,
                lacks_start && lacks_end(&input->roles) ? ", or --period or --duration" : "");
}

/* Columns that are given by number fit a data row as well as a header, and that row would be lost.
 */
static bool header_is_data(const struct input *input)
{
    struct text first = trimmed(input->names[input->roles.first]);
    if (input->roles.second == NO_COLUMN)
        return interval_looks_like_time(first);
    struct text second = trimmed(input->names[input->roles.second]);
    return interval_looks_like_time(first) || interval_looks_like_time(second) ||
           first.len + second.len == 0;
}

static bool check_interval(const struct input *input, const struct table_top *top,
                           struct error *err)
{
    if (input->roles.first == NO_COLUMN || lacks_end(&input->roles))
        return fail_no_interval(input, top, err);
    return !header_is_data(input) || fail_headerless(input, err);
}

static bool fail_at(const struct input *input, uint64_t line, struct error *err)
{
    error_prefix(err, "%s:%" PRIu64 ": ", input->layout.schema.label, line);
    return false;
}

static bool name_columns(struct input *input, const struct table_top *top,
                         const struct csv_batch *batch, struct error *err)
{
    const struct csv_record *record = batch->records;
    if (input->options->no_header)
        return store_names(input, NULL, top->width < COLUMN_LIMIT ? top->width : COLUMN_LIMIT, err);
    if (!record->broken)
        return store_names(input, batch->cells + record->first, record->count, err);
    error_set(err, ERROR_INPUT,
              "the header '%s' has broken quoting; close each quoted name, and double a quote "
              "within one",
              show(record->raw).text);
    return fail_at(input, record->line, err);
}

bool columns_read(struct input *input, const struct table_top *top, const struct csv_batch *batch,
                  struct error *err)
{
    const struct input_options *options = input->options;
    input->first_line = batch->records->line;
    if (!name_columns(input, top, batch, err))
        return false;
    if (!roles_assign(&input->roles, &input->layout.schema, options, input->first_line, err)) {
        if (err->kind == ERROR_USAGE && !options->no_header && top->first.times &&
            top->naming == NAMES_NOTHING)
            error_set(err, ERROR_USAGE, "%s; if the file has no header, give --no-header%s",
                      err->message, for_one_input(options, "no-header").text);
        return false;
    }
    if (!check_interval(input, top, err))
        return fail_at(input, input->first_line, err);
    if (top->stray.line) {
        error_set(err, ERROR_INPUT,
                  "'%s' looks like data, but stands above the header on line %" PRIu64
                  "; move the header to the top, or start this line with '# ' if it is a title",
                  show(top->stray.raw).text, input->first_line);
        return fail_at(input, top->stray.line, err);
    }
    input->second_cell =
        input->roles.second == NO_COLUMN ? input->roles.first : input->roles.second;
    input->layout.lineage_column = input->roles.lineage;
    input->layout.id_column = input->roles.id;
    return true;
}

/* A time in the user's own format looks like none until the interval reader is settled. */
static bool header_reads_as_data(const struct input *input)
{
    struct interval interval;
    struct error ignored;
    return input->options->time_format &&
           interval_read(input->intervals, input->names[input->roles.first],
                         input->names[input->second_cell], &interval, &ignored);
}

bool columns_settle(struct input *input, size_t width, struct error *err)
{
    struct schema *schema = &input->layout.schema;
    if (header_reads_as_data(input))
        return fail_headerless(input, err) || fail_at(input, input->first_line, err);
    input->facts = calloc(width, sizeof *input->facts);
    if (!input->facts)
        return fail_memory(err);
    schema->width = width;
    schema->facts = input->facts;
    for (size_t column = 0; column < width; column++)
        if (roles_leave(&input->roles, column))
            input->facts[schema->fact_count++] = column;
    return true;
}

bool columns_repeat(const struct input *input, const struct text *cells, size_t count)
{
    const size_t columns[] = {input->roles.first, input->second_cell};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        if (columns[i] >= count)
            return false;
        struct text cell = cells[columns[i]];
        const struct text mark = TEXT("\xEF\xBB\xBF"); /* each export may bring its own BOM */
        if (cell.len >= mark.len && memcmp(cell.ptr, mark.ptr, mark.len) == 0)
            cell = (struct text){cell.ptr + mark.len, cell.len - mark.len};
        if (cell.len == 0 || !text_equal_any_case(cell, input->names[columns[i]]))
            return false;
    }
    return true;
}

static bool is_named(const struct input *input, size_t column, struct text name)
{
    return column != NO_COLUMN && text_equal(input->names[column], name);
}

bool columns_suggest_result(const struct input *input)
{
    const struct roles *roles = &input->roles;
    char delimiter = input->layout.dialect.delimiter;
    return input->result.likeness != UNLIKE_A_RESULT ||
           ((delimiter == ',' || delimiter == '\t') && is_named(input, roles->first, TEXT("ts")) &&
            is_named(input, roles->second, TEXT("te")) && is_named(input, roles->prob, TEXT("p")));
}
