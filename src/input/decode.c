/* A row as wide as the schema, with a plain interval and probability, takes the
 * three steps of decode_row. Any other gets a second look, which either accepts it (trailing
 * delimiters, spaces around a time, a time in two columns, the other decimal mark) or works out
 * what to tell the user. */
#include "input/decode.h"

#include "base/short_chance.h"
#include "csv/blank.h"
#include "sniff/columns.h"
#include "sniff/vocabulary.h"
#include "time/interval_style.h"

#define RARE __attribute__((cold, noinline))

static const char CERTAIN[1 + PADDING] = "1";

static bool fail_repeated_header(struct error *err)
{
    return fail(err, "the header is repeated here, as where files were concatenated; remove it");
}

/* As in [2,8) without quotes. */
static bool period_is_cut(const struct input_layout *layout, const struct text *cells)
{
    if (layout->roles.form != INTERVAL_PERIOD)
        return false;
    struct text period = cells[layout->roles.first];
    return period.len > 0 && (period.ptr[0] == '[' || period.ptr[0] == '(') &&
           !interval_looks_like_time(period);
}

static bool fail_too_many(const struct input_layout *layout, const struct text *cells,
                          const struct csv_record *record, struct error *err)
{
    size_t width = layout->schema.width;
    size_t reach = cells_reach(cells, record->count);
    if (reach > width && record->count <= layout->header_width)
        return fail(err,
                    "column %zu holds '%s', but was dropped for having no name and no value in "
                    "the first MiB; name it in a header",
                    reach, show(cells[reach - 1]).text);
    if (layout->dialect.rows.barred)
        return fail(err, "too many cells, %u for %zu columns, in '%s'; %s", record->count, width,
                    show(record->raw).text,
                    layout->dialect.rows.escapes ? "write a bar in a cell as \\|"
                                                 : "export the table as CSV if a cell holds a bar");
    if (layout->dialect.delimiter == DELIMITER_BLANK)
        return fail(err,
                    "too many cells, %u for %zu columns that blanks part, in '%s'; put a cell that "
                    "holds a space in double quotes, or export the table with a delimiter",
                    record->count, width, show(record->raw).text);
    return fail(err, "too many cells, %u for %zu columns, in '%s'; put %s in double quotes",
                record->count, width, show(record->raw).text,
                period_is_cut(layout, cells) ? "the period" : "a cell that holds the delimiter");
}

RARE static bool fail_width(const struct input_layout *layout, const struct csv_batch *batch,
                            const struct csv_record *record, struct error *err)
{
    if (record->broken)
        return fail(err,
                    "broken quoting in '%s'; close a quoted cell just before the delimiter, and "
                    "double a quote within it",
                    show(record->raw).text);
    const struct text *cells = batch->cells + record->first;
    size_t width = layout->schema.width;
    if (columns_repeat(layout, cells, record->count))
        return fail_repeated_header(err);
    if (record->count < width && layout->dialect.delimiter == '\t' &&
        blank_count_cells(record->raw) == width)
        return fail(err,
                    "too few cells, %u for %zu columns, in '%s'; complete the row, or give -t "
                    "blank if spaces part cells as tabs do",
                    record->count, width, show(record->raw).text);
    if (record->count < width)
        return fail(err,
                    "too few cells, %u for %zu columns, in '%s'; complete the row if it was cut "
                    "short, and quote a cell that holds a line break",
                    record->count, width, show(record->raw).text);
    return fail_too_many(layout, cells, record, err);
}

static bool has_width(const struct input_layout *layout, const struct csv_batch *batch,
                      const struct csv_record *record)
{
    size_t width = layout->schema.width;
    return record->count == width ||
           (record->count > width && record->count <= layout->widest_row &&
            cells_reach(batch->cells + record->first, record->count) <= width);
}

__attribute__((noinline)) static bool reread_interval(const struct input_layout *layout,
                                                      struct input_row *row, struct error *err)
{
    const struct input_options *options = layout->options;
    if (layout->roles.form == INTERVAL_NONE) {
        row->interval = (struct interval){DECIMAL_MINUS_INFINITY, DECIMAL_INFINITY, 0};
        return !columns_repeat(layout, row->cells, layout->schema.width) ||
               fail_repeated_header(err);
    }
    struct written_time times[2];
    layout_interval_cells(layout, row->cells, times);
    if (interval_read_columns(layout->intervals, times, &row->interval, err))
        return true;
    struct text first = times[0].cell;
    if (columns_repeat(layout, row->cells, layout->schema.width))
        return fail_repeated_header(err);
    if (options->no_header && (name_meaning(first) & (NAMES_OF_STARTS | NAME_PERIOD | NAME_AT)))
        return fail(err, "'%s' is no time, but could be in a header; if so, leave out --no-header",
                    show(first).text);
    unsigned meaning = name_meaning(layout->names[layout->roles.first]);
    if (!layout->sample_kinds && !options->start && !options->period &&
        (meaning & (NAME_FROM | NAME_PERIOD)))
        error_set(err, err->kind, "%s; if column '%s' is a fact, give --start and --end, or --at",
                  err->message, layout_name(layout, layout->roles.first).text);
    return false;
}

static bool fail_chance(const struct input_layout *layout, struct text cell, struct error *err)
{
    struct shown name = layout_name(layout, layout->roles.prob);
    if (text_is_null(cell, layout->options->nulls))
        return fail(err,
                    "the probability in column '%s' is %s%s%s; fill it in, or give --prob=none to "
                    "take all rows as certain",
                    name.text, cell.len ? "'" : "empty", show(cell).text, cell.len ? "'" : "");
    bool comma = text_holds(cell, ',');
    decimal value = 0;
    const char *advice = "write it as 0.7, 7e-1 or 70%";
    if (decimal_parse(cell, comma ? ',' : '.', &value) == DECIMAL_OK) {
        if (value > decimal_make(1, 0) && value <= decimal_make(100, 0))
            advice = "a percentage needs a % sign";
        else if (comma && layout->dialect.delimiter == ',')
            advice = "between commas, it needs a decimal point";
    }
    return fail(err,
                "'%s' in column '%s' is no probability from 0 to 1; %s, or choose with "
                "--prob=COL or --prob=none",
                show(cell).text, name.text, advice);
}

/* No probability has thousands, so either mark is safe in any row. */
RARE static bool reread_chance(const struct input_layout *layout, struct input_row *row,
                               struct error *err)
{
    struct text cell = trimmed(row->chance_text);
    bool comma = layout->dialect.delimiter != ',' && text_holds(cell, ',');
    row->chance_text = cell;
    row->chance_mark = comma ? ',' : '.';
    return chance_parse(cell, row->chance_mark, &row->chance) || fail_chance(layout, cell, err);
}

bool decode_cells(const struct input_layout *layout, const struct csv_batch *batch,
                  const struct csv_record *record, struct input_row *row, struct error *err)
{
    if (!has_width(layout, batch, record))
        return fail_width(layout, batch, record, err);
    row->cells = batch->cells + record->first;
    row->verbatim = batch->verbatim;
    return true;
}

bool decode_interval(const struct input_layout *layout, struct input_row *row, struct error *err)
{
    return (layout->plain_bounds &&
            interval_read(layout->intervals, row->cells[layout->roles.first],
                          row->cells[layout->second_cell], &row->interval, err)) ||
           reread_interval(layout, row, err);
}

bool decode_chance(const struct input_layout *layout, struct input_row *row, struct error *err)
{
    row->chance_mark = layout->chance_mark;
    if (layout->roles.prob == NO_COLUMN) {
        row->chance = CHANCE_CERTAIN;
        row->chance_text = (struct text){CERTAIN, 1};
        return true;
    }
    row->chance_text = row->cells[layout->roles.prob];
    return short_chance_parse(row->chance_text, row->chance_mark, &row->chance) ||
           chance_parse(row->chance_text, row->chance_mark, &row->chance) ||
           reread_chance(layout, row, err);
}

bool decode_row(const struct input_layout *layout, const struct csv_batch *batch,
                const struct csv_record *record, struct input_row *row, struct error *err)
{
    return decode_cells(layout, batch, record, row, err) && decode_interval(layout, row, err) &&
           decode_chance(layout, row, err);
}
