/* -f table: aligned columns for a terminal.
 *
 * The first rows are held back while they set the widths. Until then a row is encoded as a raw
 * line: its visible cells, each followed by a tab, which none of them holds. From then on the
 * threads align their own rows.
 *
 * A column of numbers is aligned on the decimal point. A cell that is too wide is never cut: it
 * pushes its neighbours, which return to their places as soon as there is room. */
#include "output/encoder.h"

#include "base/numeral.h"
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

struct column_layout {
    size_t width;
    size_t whole, fraction; /* the widest parts of a number: before its point, and from there on */
    bool has_text;
    size_t start; /* on the line */
};

struct alignment {
    struct text unwritten; /* once settled: the rest of the held raw lines, header first */
    size_t rows;
    atomic_bool settled; /* the columns change no more */
    size_t count;
    struct column_layout columns[];
};

static struct text next_cell(struct text *lines)
{
    const char *tab = memchr(lines->ptr, '\t', lines->len);
    struct text cell = {lines->ptr, (size_t)(tab - lines->ptr)};
    *lines = (struct text){tab + 1, lines->len - cell.len - 1};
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

static void append_raw_cell(struct buffer *out, struct text cell)
{
    append_visible(out, cell);
    buffer_append_char(out, '\t');
}

static void measure(struct column_layout *column, struct text cell, bool is_name)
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

static bool is_numeric(const struct column_layout *column)
{
    return !column->has_text && column->whole + column->fraction > 0;
}

static void place_columns(struct alignment *alignment)
{
    size_t start = 0;
    for (size_t i = 0; i < alignment->count; i++) {
        struct column_layout *column = &alignment->columns[i];
        if (is_numeric(column))
            column->width = larger(column->width, column->whole + column->fraction);
        column->start = start;
        start += column->width + GAP;
    }
}

/* Where on the line a cell should start. */
static size_t place_cell(const struct column_layout *column, struct text cell, size_t width,
                         bool is_name)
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

/* Takes a raw line off the text, and appends it aligned. */
static void align_line(const struct alignment *alignment, struct text *lines, bool is_header,
                       struct buffer *out)
{
    size_t position = 0;
    for (size_t i = 0; i < alignment->count; i++) {
        struct text cell = next_cell(lines);
        if (cell.len == 0)
            continue;
        size_t width = utf8_width(cell);
        size_t start = larger(place_cell(&alignment->columns[i], cell, width, is_header),
                              position > 0 ? position + GAP : 0);
        append_spaces(out, start - position);
        buffer_append(out, cell);
        position = start + width;
    }
    buffer_append_char(out, '\n');
}

static void settle(struct alignment *alignment, struct text lines)
{
    alignment->unwritten = lines;
    for (size_t line = 0; line <= alignment->rows; line++)
        for (size_t i = 0; i < alignment->count; i++)
            measure(&alignment->columns[i], next_cell(&lines), line == 0);
    place_columns(alignment);
    alignment->settled = true;
}

/* A line at a time, since padding can make the held lines a thousand times as long. */
static bool release(struct document *document, struct buffer *out)
{
    struct alignment *alignment = document->state;
    struct text *lines = &alignment->unwritten;
    bool any = lines->len > 0;
    if (any)
        align_line(alignment, lines, lines->ptr == document->held->data, out);
    return any;
}

static void begin(struct document *document, struct buffer *out)
{
    struct alignment *alignment =
        calloc(1, sizeof *alignment + document->count * sizeof alignment->columns[0]);
    document->state = alignment;
    for (size_t i = 0; i < document->count; i++)
        append_raw_cell(document->held, document->columns[i].name);
    if (alignment)
        alignment->count = document->count;
    out->failed |= !alignment || document->held->failed || (!utf8_has_tables() && errno == ENOMEM);
}

static void encode(struct encoder *encoder, const struct result_row *row, struct buffer *out)
{
    const struct alignment *alignment = encoder->document.state;
    const struct text *cells = encoder_cells(encoder, row);
    if (!cells)
        return;
    struct buffer *raw = alignment->settled ? &encoder->scratch : out;
    buffer_clear(&encoder->scratch);
    for (size_t i = 0; i < alignment->count; i++)
        append_raw_cell(raw, cells[i]);
    if (raw != out && !raw->failed)
        align_line(alignment, (struct text[]){buffer_text(raw)}, false, out);
}

/* A thread's raw lines come before its aligned ones, which have no tab. */
static bool assemble(struct document *document, struct text *encoded, struct buffer *out)
{
    struct alignment *alignment = document->state;
    if (!memchr(encoded->ptr, '\t', encoded->len))
        return false;
    if (alignment->settled) {
        align_line(alignment, encoded, false, out);
        return true;
    }
    const char *start = encoded->ptr;
    for (size_t i = 0; i < alignment->count; i++)
        (void)next_cell(encoded);
    buffer_append(document->held, text_between(start, encoded->ptr));
    if (document->held->failed)
        out->failed = true;
    else if (++alignment->rows == HELD_ROWS || document->held->len >= HELD_BYTES)
        settle(alignment, buffer_text(document->held));
    return true;
}

static void end(struct document *document, struct buffer *out)
{
    (void)out;
    struct alignment *alignment = document->state;
    if (!alignment->settled)
        settle(alignment, buffer_text(document->held));
}

const struct format table_format = {.name = "table",
                                    .begin = begin,
                                    .encode = encode,
                                    .assemble = assemble,
                                    .end = end,
                                    .release = release};
