#include "sniff/columns.h"

#include "base/utf8.h"
#include "sniff/vocabulary.h"
#include "time/interval.h"
#include "time/interval_style.h"

#include <inttypes.h>
#include <stdlib.h>

/* Copies the header's cells after some empty names, or without them makes up c1, c2 and so on. */
static bool store_names(struct input_layout *layout, size_t unnamed, const struct text *cells,
                        size_t count, struct error *err)
{
    count += unnamed;
    struct buffer *text = &layout->name_text;
    layout->names = calloc(count, sizeof *layout->names);
    if (!layout->names)
        return fail_memory(err);
    for (size_t column = unnamed; column < count; column++) {
        size_t before = text->len;
        if (cells)
            buffer_append(text, cells[column - unnamed]);
        else
            buffer_printf(text, "c%zu", column + 1);
        layout->names[column].len = text->len - before;
    }
    if (text->failed)
        return fail_memory(err);
    const char *at = buffer_text(text).ptr;
    for (size_t column = 0; column < count; column++) {
        layout->names[column].ptr = at;
        at += layout->names[column].len;
    }
    layout->header_width = count;
    layout->schema.names = layout->names;
    layout->schema.width = count;
    return true;
}

static bool lacks_end(const struct roles *roles)
{
    return roles->form == INTERVAL_START_END && roles->second == NO_COLUMN;
}

/* The failures below leave out the place. */
static bool fail_headerless(const struct input_layout *layout, struct error *err)
{
    return fail(err,
                "the first row looks like data, not like column names: %s; if the file has no "
                "header, give --no-header%s",
                schema_list(&layout->schema).text,
                for_one_input(layout->options, "no-header").text);
}

static bool fail_no_interval(const struct input_layout *layout, const struct table_top *top,
                             struct error *err)
{
    const struct input_options *options = layout->options;
    const struct schema *schema = &layout->schema;
    bool lacks_start = layout->roles.first == NO_COLUMN;
    const char *role = lacks_start ? "start" : "end";
    const char *advice = "--end=COL or --duration=COL|LENGTH";
    if (lacks_start)
        advice = lacks_end(&layout->roles) ? "--start=COL and --end=COL" : "--start=COL";
    const char *others = lacks_start && lacks_end(&layout->roles)
                             ? ", or --period or --duration; --at=COL reads instants, and --always "
                               "a table without times"
                             : "";
    if (!lacks_start)
        others = "; --at in place of --start reads instants, and --until-next a log of changes";
    struct text delimiter = options->delimiter == DELIMITER_BLANK
                                ? TEXT("blank")
                                : (struct text){&options->delimiter, 1};
    if (schema->width == 1 && options->delimiter)
        return fail(err, "'%s' is one column under the delimiter '%s'; correct -t, or leave it out",
                    show(top->first.raw).text, show(delimiter).text);
    if (schema->width == 1)
        return fail(err,
                    "found no comma, tab, semicolon or bar between columns in '%s'; give the "
                    "delimiter with -t CHAR or -t blank, or --always for a list without times",
                    show(top->first.raw).text);
    if (options->no_header)
        return fail(err,
                    "without a header, nothing tells which of c1 to c%zu is the %s in '%s'; give "
                    "%s%s, and --prob=COL if there is a probability",
                    schema->width, role, show(top->first.raw).text, advice,
                    for_one_input(options, role).text);
    if (top->first.times && top->names == NAMES_NOTHING)
        return fail_headerless(layout, err);
    return fail(err, "cannot tell which column is the %s among %s; give %s%s%s", role,
                schema_list(schema).text, advice, for_one_input(options, role).text, others);
}

/* Columns that are given by number fit a data row as well as a header, and that row would be lost.
 */
static bool header_is_data(const struct input_layout *layout)
{
    struct text first = trimmed(layout->names[layout->roles.first]);
    if (layout->roles.second == NO_COLUMN)
        return interval_looks_like_time(first);
    struct text second = trimmed(layout->names[layout->roles.second]);
    return interval_looks_like_time(first) || interval_looks_like_time(second) ||
           first.len + second.len == 0;
}

static bool check_interval(const struct input_layout *layout, const struct table_top *top,
                           struct error *err)
{
    if (layout->roles.form == INTERVAL_NONE) /* a few names may be years, but not all */
        return layout->options->no_header || top->first.words || !top->first.times ||
               fail_headerless(layout, err);
    if (layout->roles.first == NO_COLUMN || lacks_end(&layout->roles))
        return fail_no_interval(layout, top, err);
    return !header_is_data(layout) || fail_headerless(layout, err);
}

static bool fail_at(const struct input_layout *layout, uint64_t line, struct error *err)
{
    error_prefix(err, PLACE ": ", PLACE_ARGS(&layout->schema, line));
    return false;
}

static bool take_names(struct input_layout *layout, const struct table_top *top,
                       const struct csv_batch *batch, struct error *err)
{
    const struct csv_record *record = batch->records;
    if (layout->options->no_header)
        return store_names(layout, 0, NULL, smaller(top->width, COLUMN_LIMIT), err);
    if (!record->broken)
        return store_names(layout, top->row_names, batch->cells + record->first, record->count,
                           err);
    error_set(err, ERROR_INPUT,
              "the header '%s' has broken quoting; close each quoted name, and double a quote "
              "within one",
              show(record->raw).text);
    return fail_at(layout, record->line, err);
}

static bool check_above(const struct input_layout *layout, const struct table_top *top,
                        struct error *err)
{
    if (top->stray.line == 0)
        return true;
    error_set(err, ERROR_INPUT,
              "'%s' looks like data, but stands above the header on line %" PRIu64
              "; move the header to the top, or start this line with '# ' if it is a title",
              show(top->stray.raw).text, layout->first_line);
    return fail_at(layout, top->stray.line, err);
}

bool columns_name(struct input_layout *layout, const struct table_top *top,
                  const struct csv_batch *batch, struct error *err)
{
    layout->first_line = batch->records->line;
    return take_names(layout, top, batch, err) && check_above(layout, top, err);
}

bool columns_read(struct input_layout *layout, const struct table_top *top,
                  const struct csv_batch *batch, struct error *err)
{
    const struct input_options *options = layout->options;
    layout->first_line = batch->records->line;
    if (!take_names(layout, top, batch, err))
        return false;
    if (!roles_assign(&layout->roles, &layout->schema, options, layout->first_line, err)) {
        if (err->kind == ERROR_USAGE && !options->no_header && top->first.times &&
            top->names == NAMES_NOTHING)
            error_set(err, ERROR_USAGE, "%s; if the file has no header, give --no-header%s",
                      err->message, for_one_input(options, "no-header").text);
        return false;
    }
    if (!check_interval(layout, top, err))
        return fail_at(layout, layout->first_line, err);
    if (!check_above(layout, top, err))
        return false;
    layout->second_cell =
        layout->roles.second == NO_COLUMN ? layout->roles.first : layout->roles.second;
    layout->plain_bounds =
        layout->roles.form != INTERVAL_NONE && !roles_have_clocks(&layout->roles);
    layout->lineage_column = layout->roles.lineage;
    layout->id_column = layout->roles.id;
    return true;
}

bool columns_check_header(const struct input_layout *layout, struct error *err)
{
    struct written_time cells[2];
    struct interval interval;
    struct error ignored;
    layout_interval_cells(layout, layout->names, cells);
    if (layout->options->time_format && layout->roles.form != INTERVAL_NONE &&
        interval_read_columns(layout->intervals, cells, &interval, &ignored))
        return fail_headerless(layout, err) || fail_at(layout, layout->first_line, err);
    return true;
}

bool columns_settle(struct input_layout *layout, size_t width, struct error *err)
{
    struct schema *schema = &layout->schema;
    layout->facts = calloc(width, sizeof *layout->facts);
    if (!layout->facts)
        return fail_memory(err);
    schema->width = width;
    schema->facts = layout->facts;
    for (size_t column = 0; column < width; column++)
        if (roles_leave(&layout->roles, column) ||
            (layout->options->keep_times && roles_give_times(&layout->roles, column)))
            layout->facts[schema->fact_count++] = column;
    return true;
}

/* Without times, only all of several names tell the header from a row. */
static bool all_names_repeat(const struct input_layout *layout, const struct text *cells,
                             size_t count)
{
    size_t width = cells_reach(layout->names, layout->header_width);
    if (layout->options->no_header || width < 2 || count < width)
        return false;
    struct text first = cells[0];
    drop_prefix(&first, UTF8_BOM);
    for (size_t column = 0; column < width; column++)
        if (!text_equal(column ? cells[column] : first, layout->names[column]))
            return false;
    return true;
}

bool columns_repeat(const struct input_layout *layout, const struct text *cells, size_t count)
{
    if (layout->roles.form == INTERVAL_NONE)
        return all_names_repeat(layout, cells, count);
    const size_t columns[] = {layout->roles.first, layout->second_cell};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        if (columns[i] >= count)
            return false;
        struct text cell = cells[columns[i]];
        drop_prefix(&cell, UTF8_BOM); /* each export may bring its own */
        if (cell.len == 0 || !text_equal_any_case(cell, layout->names[columns[i]]))
            return false;
    }
    return true;
}
