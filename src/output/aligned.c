/* Aligned columns for a terminal.
 *
 * The first rows are held back while they set the widths; the rest stream. A column of numbers is
 * aligned on the decimal point. A cell that is too wide is never cut: it pushes its neighbours,
 * which return to their places as soon as there is room. */
#include "output/rewriter.h"

#include "base/utf8.h"
#include "base/visible.h"

#include <errno.h>
#include <stdlib.h>

enum {
    HELD_ROWS = 1000,
    HELD_BYTES = 4 << 20, /* fewer rows are held if they come to this */
    WIDTH_LIMIT = 1000,   /* a wider cell does not widen its column */
    GAP = 2,
};

struct layout {
    size_t width;
    size_t whole, fraction; /* the widest parts of a number: before its point, and from there on */
    bool has_text;
    size_t start; /* on the line */
};

struct table {
    /* Visible cells, each followed by a tab, which none of them holds: those of the header and the
     * rows that are held back, and later those of one row. */
    struct buffer held;
    size_t rows;
    bool settled;
    struct layout columns[];
};

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static struct text next_cell(struct text *held)
{
    const char *tab = memchr(held->ptr, '\t', held->len);
    struct text cell = {held->ptr, (size_t)(tab - held->ptr)};
    *held = (struct text){tab + 1, held->len - cell.len - 1};
    return cell;
}

/* The length of a number's sign and the digits before its point. */
static size_t whole_len(struct text number)
{
    struct text rest = number;
    (void)sign_take(&rest);
    (void)digits_take(&rest);
    return number.len - rest.len;
}

static void hold(struct table *table, struct text cell)
{
    append_visible(&table->held, cell);
    buffer_append_char(&table->held, '\t');
}

static void measure(struct layout *column, struct text cell, bool is_name)
{
    size_t width = utf8_width(cell);
    if (width > WIDTH_LIMIT)
        return;
    column->width = larger(column->width, width);
    if (is_name || cell.len == 0)
        return;
    if (looks_numeric(cell)) {
        column->whole = larger(column->whole, whole_len(cell));
        column->fraction = larger(column->fraction, cell.len - whole_len(cell));
    } else if (text_equal(cell, TEXT("-infinity"))) {
        column->whole = larger(column->whole, cell.len);
    } else {
        column->has_text = true;
    }
}

static bool is_numeric(const struct layout *column)
{
    return !column->has_text && column->whole + column->fraction > 0;
}

static void place_columns(struct table *table, size_t count)
{
    size_t start = 0;
    for (size_t i = 0; i < count; i++) {
        struct layout *column = &table->columns[i];
        if (is_numeric(column))
            column->width = larger(column->width, column->whole + column->fraction);
        column->start = start;
        start += column->width + GAP;
    }
}

/* Where on the line a cell should start. */
static size_t place_cell(const struct layout *column, struct text cell, size_t width, bool is_name)
{
    if (!is_numeric(column))
        return column->start;
    size_t whole = !is_name && looks_numeric(cell) ? whole_len(cell) : width;
    size_t point = column->width - column->fraction;
    return column->start + (whole < point ? point - whole : 0);
}

static void append_spaces(struct buffer *out, size_t count)
{
    char *to = buffer_reserve(out, count);
    if (to) {
        memset(to, ' ', count);
        out->len += count;
    }
}

static void print_line(struct page *page, struct text *held, bool is_header)
{
    const struct table *table = page->state;
    size_t position = 0;
    for (size_t i = 0; i < page->count; i++) {
        struct text cell = next_cell(held);
        if (cell.len == 0)
            continue;
        size_t width = utf8_width(cell);
        size_t start = larger(place_cell(&table->columns[i], cell, width, is_header),
                              position > 0 ? position + GAP : 0);
        append_spaces(&page->out, start - position);
        buffer_append(&page->out, cell);
        position = start + width;
    }
    buffer_append_char(&page->out, '\n');
}

static void settle(struct page *page)
{
    struct table *table = page->state;
    struct text held = buffer_text(&table->held);
    for (size_t line = 0; line <= table->rows; line++)
        for (size_t i = 0; i < page->count; i++)
            measure(&table->columns[i], next_cell(&held), line == 0);
    place_columns(table, page->count);
    held = buffer_text(&table->held);
    for (size_t line = 0; line <= table->rows; line++)
        print_line(page, &held, line == 0);
    buffer_free(&table->held);
    table->settled = true;
}

static void begin(struct page *page)
{
    struct table *table = calloc(1, sizeof *table + page->count * sizeof table->columns[0]);
    page->state = table;
    for (size_t i = 0; table && i < page->count; i++)
        hold(table, page->columns[i].name);
    page->out.failed |= !table || table->held.failed || (!utf8_has_tables() && errno == ENOMEM);
}

static void row(struct page *page, const struct text *cells)
{
    struct table *table = page->state;
    for (size_t i = 0; i < page->count; i++)
        hold(table, cells[i]);
    if (table->held.failed) {
        page->out.failed = true;
    } else if (table->settled) {
        struct text held = buffer_text(&table->held);
        print_line(page, &held, false);
        buffer_clear(&table->held);
    } else if (++table->rows == HELD_ROWS || table->held.len >= HELD_BYTES) {
        settle(page);
    }
}

static void end(struct page *page)
{
    const struct table *table = page->state;
    if (!table->settled)
        settle(page);
}

static void release(struct page *page)
{
    struct table *table = page->state;
    if (table) {
        buffer_free(&table->held);
    }
    free(table);
}

const struct rewriter table_rewriter = {.begin = begin, .row = row, .end = end, .release = release};
