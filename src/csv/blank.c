#include "csv/blank.h"

#include "base/utf8.h"
#include "csv/vector.h"

/* With its quotes, or 0 if the line starts with no such cell. */
static size_t quoted_length(struct text line)
{
    if (line.ptr[0] != '"')
        return 0;
    size_t end = find_closing_quote(line, 1) + 1;
    return end == line.len || (end < line.len && ascii_is_blank(line.ptr[end])) ? end : 0;
}

bool blank_take_cell(struct text *line, struct text *cell, bool *quoted)
{
    while (line->len > 0 && ascii_is_blank(line->ptr[0]))
        drop_bytes(line, 1);
    if (line->len == 0)
        return false;
    size_t len = quoted_length(*line);
    *quoted = len > 0;
    while (len < line->len && !ascii_is_blank(line->ptr[len]))
        len++;
    *cell = *quoted ? (struct text){line->ptr + 1, len - 2} : (struct text){line->ptr, len};
    drop_bytes(line, len);
    return true;
}

size_t blank_count_cells(struct text line)
{
    size_t count = 0;
    for (struct text cell; blank_take_cell(&line, &cell, &(bool){false});)
        count++;
    return count;
}

bool blank_is_ruler(struct text line)
{
    for (size_t i = 0; i < line.len; i++)
        if (line.ptr[i] != '-' && line.ptr[i] != ' ')
            return false;
    return blank_count_cells(line) > 1;
}

/* A line under a ruler. Some programs pad to characters, and others to a terminal's columns. */
struct ruled_line {
    struct text line, ruler;
    bool by_width;
};

static size_t take_run(struct text *text, char c)
{
    size_t len = 0;
    while (len < text->len && text->ptr[len] == c)
        len++;
    drop_bytes(text, len);
    return len;
}

/* Takes the next run of dashes and the gap after it off the ruler, and what is below them off the
 * line. False if the line has a character in the gap. The last cell has all that is left. */
static bool take_ruled_cell(struct ruled_line *ruled, struct text *cell)
{
    struct text *line = &ruled->line;
    size_t width = take_run(&ruled->ruler, ' ');
    width += take_run(&ruled->ruler, '-');
    size_t gap = take_run(&ruled->ruler, ' ');
    const char *start = line->ptr;
    if (ruled->ruler.len == 0)
        drop_bytes(line, line->len);
    else if (ruled->by_width)
        drop_bytes(line, utf8_head(*line, width).len);
    else
        for (; width > 0 && line->len > 0; width--)
            drop_bytes(line, utf8_step(*line));
    *cell = trim_blanks(text_between(start, line->ptr));
    struct text below = {line->ptr, smaller(gap, line->len)};
    drop_bytes(line, below.len);
    take_run(&below, ' ');
    return below.len == 0;
}

/* The ruler's columns, or 0 if the line does not fit it. One that lies within the first column was
 * not aligned. Nor may a record have more cells than bytes. */
static size_t count_ruled_cells(struct ruled_line ruled)
{
    size_t bytes = ruled.line.len;
    size_t count = 0;
    bool reaches = false;
    for (struct text cell; ruled.ruler.len > 0; count++) {
        reaches |= count > 0 && ruled.line.len > 0;
        if (!take_ruled_cell(&ruled, &cell))
            return 0;
    }
    return reaches && count <= bytes ? count : 0;
}

static bool have_same_cells(struct ruled_line a, struct ruled_line b)
{
    struct text cells[2];
    while (a.ruler.len > 0)
        if (!take_ruled_cell(&a, &cells[0]) || !take_ruled_cell(&b, &cells[1]) ||
            !text_equal(cells[0], cells[1]))
            return false;
    return true;
}

/* Sets *out to the one way in which the line fits, and returns its cells; or 0. */
static size_t fit_ruler(struct text line, struct text ruler, struct ruled_line *out)
{
    struct ruled_line wide = {line, ruler, true};
    *out = (struct ruled_line){line, ruler, false};
    size_t count = count_ruled_cells(*out);
    size_t wide_count =
        ruler.len > 0 && ascii_prefix(line.ptr, line.len) < line.len ? count_ruled_cells(wide) : 0;
    if (count > 0 && wide_count > 0)
        return have_same_cells(*out, wide) ? count : 0;
    out->by_width = wide_count > 0;
    return count + wide_count;
}

struct record_span blank_measure(struct view view, const struct syntax *syntax)
{
    struct record_span span = measure_line(view, syntax);
    struct text line = {view.text.ptr, span.len};
    span.cells = fit_ruler(line, syntax->rows.ruler, &(struct ruled_line){0});
    if (span.cells == 0)
        span.cells = blank_count_cells(line);
    return span;
}

void blank_parse(struct text line, const struct syntax *syntax, struct csv_batch *batch)
{
    struct ruled_line ruled;
    struct text cell;
    bool quoted = false;
    if (fit_ruler(line, syntax->rows.ruler, &ruled) > 0) {
        while (ruled.ruler.len > 0 && take_ruled_cell(&ruled, &cell))
            batch->cells[batch->cell_count++] = cell;
        return;
    }
    while (blank_take_cell(&line, &cell, &quoted))
        batch->cells[batch->cell_count++] = quoted ? batch_undouble(batch, cell) : cell;
}
