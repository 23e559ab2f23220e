/* Cuts rows into cells where they lie, and notes what kind of thing each cell is.
 *
 * It takes the scanner's walk but not the scanner, because a wrong delimiter must give a poor
 * preview and never a failure: under a bar, one long lineage is past the limit on columns. Nothing
 * is allocated, a cell with broken quoting is taken as it stands, and no cell read here reaches the
 * result. */
#include "sniff/preview.h"

#include "base/schema.h"
#include "base/utf8.h"
#include "csv/blank.h"
#include "csv/lines.h"
#include "sniff/vocabulary.h"
#include "time/interval_style.h"

/* The columns that one kind of evidence takes for the bounds. */
struct bounds {
    column_set starts, ends;
};

struct name_evidence {
    unsigned meanings;
    struct bounds asked; /* named by an option */
    struct bounds canonical, usual;
    column_set periods, instants;
};

static struct text take_cell(struct walk *walk)
{
    const char *start = walk->view.text.ptr + walk->at;
    bool quoted = walk_cell(walk) == CELL_QUOTED;
    struct text cell = trimmed(text_between(start, walk->view.text.ptr + walk->at));
    return quoted ? trimmed((struct text){cell.ptr + 1, cell.len - 2}) : cell;
}

static column_set only(size_t column)
{
    return (column_set)1 << column % 64;
}

/* The option may go on after its first COL, as in DATE+TIME and COL[UNIT]. */
static bool ends_column(char c)
{
    return c == '\0' || c == '+' || c == '[';
}

static bool is_asked_for(struct text cell, const char *option)
{
    for (const char *end = option; end; end = *end ? end + 1 : NULL)
        if (ends_column(*end) && (utf8_equal_any_case(cell, text_between(option, end)) ||
                                  alike_but_for_hash(cell, text_between(option, end))))
            return true;
    return false;
}

/* The column that an option gives by its number, if it does. */
static column_set numbered(const char *option)
{
    size_t number = 0;
    for (; option && !ends_column(*option); option++) {
        if (!ascii_is_digit(*option))
            return 0;
        number = number * 10 + (size_t)(*option - '0');
    }
    return number ? only(number - 1) : 0;
}

static const char *first_option(const struct input_options *options)
{
    if (options->at)
        return options->at;
    return options->period ? options->period : options->start;
}

static void weigh_name(struct name_evidence *found, struct text cell, column_set column,
                       const struct input_options *options)
{
    if (is_asked_for(cell, first_option(options)))
        found->asked.starts |= column;
    if (is_asked_for(cell, options->end) || is_asked_for(cell, options->duration))
        found->asked.ends |= column;
    unsigned meaning = name_meaning(cell);
    struct bounds *bounds = meaning & (NAME_TS | NAME_TE) ? &found->canonical : &found->usual;
    if (meaning & NAMES_OF_STARTS)
        bounds->starts |= column;
    if (meaning & NAMES_OF_ENDS)
        bounds->ends |= column;
    if (meaning & NAME_PERIOD)
        found->periods |= column;
    if (meaning & NAME_AT)
        found->instants |= column;
    found->meanings |= meaning;
}

static column_set either(column_set preferred, column_set other)
{
    return preferred ? preferred : other;
}

/* With no option for the interval, a header needs a pair of names or a period. */
static void judge_names(struct row_pattern *row, const struct name_evidence *found)
{
    if (name_partners(found->meanings) & found->meanings) {
        bool canonical = found->canonical.starts && found->canonical.ends;
        struct bounds bounds = canonical ? found->canonical : found->usual;
        row->names = NAMES_BOTH_BOUNDS;
        row->starts = bounds.starts;
        row->ends = bounds.ends;
    } else if (found->periods) {
        row->names = NAMES_ONE_COLUMN;
        row->starts = found->periods;
    }
}

/* Options say where the bounds are, and usual names fill in what they leave open. */
static void judge_options(struct row_pattern *row, const struct name_evidence *found,
                          const struct input_options *options)
{
    const char *first = first_option(options);
    column_set starts = either(found->canonical.starts, found->usual.starts);
    column_set ends = either(found->canonical.ends, found->usual.ends);
    if (first)
        starts = found->asked.starts;
    if (options->end || options->duration || options->period || options->at || options->until_next)
        ends = found->asked.ends;
    if (starts || ends)
        row->names = starts && ends ? NAMES_BOTH_BOUNDS : NAMES_ONE_COLUMN;
    row->starts = either(starts, numbered(first));
    row->ends = either(ends, numbered(options->end));
}

static void judge_row(struct row_pattern *row, const struct name_evidence *found,
                      const struct input_options *options)
{
    if (options->always)
        return;
    if (!first_option(options) && !options->end)
        row->lone_times = found->instants;
    if (options->until_next && !options->start)
        row->lone_times |= found->canonical.starts | found->usual.starts;
    else if (first_option(options) || options->end || options->duration)
        judge_options(row, found, options);
    else
        judge_names(row, found);
}

/* Data may start with # too, as in #ff0000,2,8. Without a header to part them, all that has a time
 * is data. */
static bool is_comment(const struct row_pattern *row, const struct input_options *options)
{
    struct text raw = row->raw;
    bool plainly = starts_with(raw, TEXT("# ")) || starts_with(raw, TEXT("##"));
    if (options->always && options->no_header)
        return plainly;
    return row->times ? plainly && !options->no_header : starts_with(raw, TEXT("#"));
}

static void add_cell(struct row_pattern *row, struct name_evidence *found, struct text cell,
                     const struct input_options *options)
{
    column_set column = only(row->count++);
    if (cell.len > 0) {
        row->reach = row->count;
        row->values++;
    }
    if (interval_looks_like_time(cell)) {
        row->times |= column;
    } else if (!text_is_null(cell, options->nulls)) {
        row->words |= column;
        weigh_name(found, cell, column, options);
    }
}

/* Reads up to the first row's line end. */
static struct row_pattern read_row(struct text text, const struct syntax *syntax,
                                   const struct input_options *options)
{
    struct walk walk = {.view = {text, SEQUEL_END}, .syntax = syntax, .lenient = true};
    struct row_pattern row = {0};
    struct name_evidence found = {0};
    if (syntax->delimiter == DELIMITER_BLANK) {
        walk.at = measure_line(walk.view, syntax).len;
        struct text line = {text.ptr, walk.at};
        for (struct text cell; blank_take_cell(&line, &cell, &(bool){false});)
            add_cell(&row, &found, trimmed(cell), options);
    } else {
        for (;; walk.at++) {
            add_cell(&row, &found, take_cell(&walk), options);
            if (walk.at == text.len || is_line_end(text.ptr[walk.at]))
                break;
        }
    }
    row.raw = (struct text){text.ptr, walk.at};
    row.comment = is_comment(&row, options);
    judge_row(&row, &found, options);
    return row;
}

/* A lone time names the header only where no row names more, and where times stand below it. */
static void judge_lone_times(struct preview *preview)
{
    struct row_pattern *end = preview->rows + preview->count;
    for (const struct row_pattern *row = preview->rows; row < end; row++)
        if (row->names != NAMES_NOTHING && (!row->times || row == preview->rows))
            return;
    for (struct row_pattern *row = preview->rows; row < end; row++)
        for (const struct row_pattern *below = row + 1; below < end && below <= row + 2; below++)
            if (below->times & row->lone_times && below->count >= row->reach &&
                (!row->times || row == preview->rows)) {
                row->names = NAMES_ONE_COLUMN;
                row->starts = row->lone_times;
                return;
            }
}

static void add_row(struct preview *preview, const struct row_pattern *row)
{
    if (preview->count > 0 && row->comment) {
        const struct row_pattern *last = &preview->rows[preview->count - 1];
        if (last->comment && last->names == NAMES_NOTHING)
            preview->count--;
    }
    preview->rows[preview->count++] = *row;
}

void preview_make(struct preview *preview, struct text text, char delimiter,
                  const struct input_options *options)
{
    struct syntax syntax;
    syntax_init(&syntax, (struct dialect){.delimiter = delimiter, .trim = true});
    uint64_t line = 1;
    preview->count = 0;
    while (text.len > 0 && preview->count < PREVIEW_ROWS) {
        struct row_pattern row = read_row(text, &syntax, options);
        row.line = line;
        if (row.values > 0)
            add_row(preview, &row);
        line += count_line_ends(row.raw) + 1;
        drop_bytes(&text, row.raw.len);
        if (text.len > 0 && !drop_prefix(&text, TEXT("\r\n")))
            drop_bytes(&text, 1);
    }
    judge_lone_times(preview);
}
