/* libcsv cannot be asked where a record ends: strict, it refuses `5" disk`, and lax, it lets
 * `"ab"c` swallow the rows that follow. So a record is measured here first, and libcsv sees sound
 * ones only.
 *
 * Broken records. Scanning resumes on the next line, which the broken record may have covered, and
 * far beyond. Every line end up to its fault was inside a quoted cell, so a later record with a
 * cell open at one of them would meet the same fault. It is judged by its first line alone, which
 * keeps a file full of such records linear.
 *
 * Stray quotes. Many programs write TSV without any quoting, so there a quote that opens no
 * well-formed cell is an ordinary character. Two of them may also pair by chance, such as a ditto
 * mark and the inch sign in a later row. Call a line a whole row if, split at every tab, it has as
 * many cells as the record before. A quoted cell that holds a tab or a line end is not believed if
 * it opens and closes on whole rows, unless believing all quotes explains the text better: it gives
 * a record of the right width, and either its last line would be no whole row, or the cell is
 * a row's last or in a result of ours, and no other line would be a whole row with a time in its
 * place. In a result that is surely ours, all quotes are believed. */
#include "csv/extent.h"

#include "csv/lines.h"

static bool ends_cell(const struct syntax *syntax, char c)
{
    return c == syntax->delimiter || is_line_end(c);
}

static size_t skip_blanks(const struct walk *walk, size_t at)
{
    while (at < walk->view.text.len && is_blank(walk->syntax, walk->view.text.ptr[at]))
        at++;
    return at;
}

/* Completes an extent whose last cell ends at `len`, at a line end or the end of the view. */
static struct extent end_at(struct view view, size_t len, struct extent extent)
{
    const char *text = view.text.ptr;
    size_t left = view.text.len - len;
    if (left == 0 ? view.sequel != SEQUEL_END
                  : left == 1 && text[len] == '\r' && view.sequel == SEQUEL_MORE)
        return (struct extent){.kind = EXTENT_SHORT};
    bool crlf = left > 1 && text[len] == '\r' && text[len + 1] == '\n';
    extent.len = len;
    extent.next = len + (left > 0) + crlf;
    return extent;
}

struct extent measure_line(struct view view, const struct syntax *syntax)
{
    struct extent line = {.kind = EXTENT_SOUND, .cells = 1, .lines = 1};
    size_t len = 0;
    for (; len < view.text.len && !is_line_end(view.text.ptr[len]); len++)
        line.cells += view.text.ptr[len] == syntax->delimiter;
    return end_at(view, len, line);
}

/* The offset of the first quote from `at` on that is not doubled, or the text's length. */
static size_t find_closing_quote(struct text text, size_t at)
{
    for (;; at += 2) {
        const char *quote = memchr(text.ptr + at, '"', text.len - at);
        at = quote ? (size_t)(quote - text.ptr) : text.len;
        if (at + 1 >= text.len || text.ptr[at + 1] != '"')
            return at;
    }
}

/* Whether the view holds nothing from `at` on but what may yet prove to be the file's end. */
static bool may_end_at(struct view view, size_t at)
{
    while (view.sequel != SEQUEL_END && at < view.text.len && view.text.ptr[at] == CONTROL_Z)
        at++;
    return at == view.text.len;
}

/* Judges the cell that a quote opens by its form alone. Sets *end to its end or its fault. */
static enum cell_kind judge_form(const struct walk *walk, size_t open, size_t *end)
{
    struct text text = walk->view.text;
    size_t close = find_closing_quote(text, open + 1);
    *end = close < text.len ? skip_blanks(walk, close + 1) : text.len;
    if (!may_end_at(walk->view, *end))
        return ends_cell(walk->syntax, text.ptr[*end]) ? CELL_QUOTED : CELL_BROKEN;
    if (walk->view.sequel != SEQUEL_END)
        return CELL_SHORT;
    return close < text.len ? CELL_QUOTED : CELL_BROKEN;
}

static bool holds_cell_end(const struct walk *walk, size_t from, size_t to)
{
    while (from < to && !ends_cell(walk->syntax, walk->view.text.ptr[from]))
        from++;
    return from < to;
}

/* The line that holds the offset `at`, which is not the first. */
static struct extent line_around(const struct walk *walk, size_t at)
{
    struct view view = walk->view;
    while (!is_line_end(view.text.ptr[at - 1]))
        at--;
    view.text = (struct text){view.text.ptr + at, view.text.len - at};
    return measure_line(view, walk->syntax);
}

/* Any time, in any format, has a digit or is infinite. */
static bool may_hold_time(const struct syntax *syntax, struct text line)
{
    uint64_t columns = syntax->rows.time_columns;
    size_t column = 0;
    for (size_t at = 0; columns && at < line.len; at++) {
        struct text word = {line.ptr + at, line.len - at < 3 ? 0 : 3};
        if (line.ptr[at] == syntax->delimiter)
            column++;
        else if (columns >> column % 64 & 1 &&
                 (ascii_is_digit(line.ptr[at]) || text_equal_any_case(word, TEXT("inf"))))
            return true;
    }
    return !columns;
}

/* Whether, in the record's first `len` bytes, a line would be a good row that does not have the
 * record's own times. Those are in its last line if we wrote it, and else taken to be in its first.
 */
static bool holds_another_row(const struct walk *walk, size_t len)
{
    bool times_last = walk->syntax->rows.quoting != QUOTING_UNKNOWN;
    for (size_t at = 0; at < len;) {
        struct view rest = {{walk->view.text.ptr + at, len - at}, SEQUEL_END};
        struct extent line = measure_line(rest, walk->syntax);
        bool own = times_last ? at + line.next == len : at == 0;
        if (!own && line.cells == walk->width &&
            may_hold_time(walk->syntax, (struct text){rest.text.ptr, line.len}))
            return true;
        at += line.next;
    }
    return false;
}

static struct extent walk_record(struct walk *walk, size_t most_cells);

/* The verdict on the record's doubtful cells, which open and close on whole rows. The first opens
 * at `open`. */
static enum cell_kind judge_doubtful(struct walk *walk, size_t open)
{
    struct walk believer = {.view = walk->view, .syntax = walk->syntax};
    struct extent record = walk_record(&believer, walk->width + 1);
    bool cut = believer.at == walk->view.text.len && walk->view.sequel != SEQUEL_END;
    if (record.kind == EXTENT_SHORT || cut)
        return CELL_SHORT;
    if (record.cells != walk->width || record.lines == 1)
        return CELL_STRAY;
    struct extent last_line = line_around(walk, believer.at);
    if (last_line.kind == EXTENT_SHORT)
        return CELL_SHORT;
    if (last_line.cells != walk->width)
        return CELL_QUOTED;
    walk->ambiguous = holds_another_row(walk, believer.at);
    bool last_cell = !memchr(walk->view.text.ptr + open, '\t', walk->first_line.len - open);
    return !walk->ambiguous && (last_cell || walk->syntax->rows.quoting != QUOTING_UNKNOWN)
               ? CELL_QUOTED
               : CELL_STRAY;
}

/* Judges again, for TSV, the cell from `open` to `end` whose form is `form`. */
static enum cell_kind judge_in_tsv(struct walk *walk, enum cell_kind form, size_t open, size_t end)
{
    if (form == CELL_BROKEN)
        return CELL_STRAY;
    bool sure = walk->syntax->rows.quoting == QUOTING_SURE;
    if (form == CELL_SHORT ? sure || walk->view.sequel == SEQUEL_MORE
                           : walk->width < 2 || !holds_cell_end(walk, open, end))
        return form;
    if (walk->first_line.kind == EXTENT_SHORT)
        walk->first_line = measure_line(walk->view, walk->syntax);
    struct extent line = walk->first_line;
    if (line.kind == EXTENT_SHORT)
        return CELL_SHORT;
    if (open > line.len)
        return form;
    if (form == CELL_SHORT) /* no closing quote is in reach */
        return line.cells >= walk->width ? CELL_STRAY : CELL_SHORT;
    if (line.cells == walk->width && end > line.len)
        line = line_around(walk, end);
    if (line.kind == EXTENT_SHORT)
        return CELL_SHORT;
    if (line.cells != walk->width)
        return CELL_QUOTED;
    if (walk->doubtful == CELL_SHORT)
        walk->doubtful = judge_doubtful(walk, open);
    return sure && walk->doubtful == CELL_STRAY ? CELL_QUOTED : walk->doubtful;
}

enum cell_kind walk_cell(struct walk *walk)
{
    struct text text = walk->view.text;
    size_t at = skip_blanks(walk, walk->at);
    enum cell_kind kind = CELL_BARE;
    if (at < text.len && text.ptr[at] == '"') {
        kind = judge_form(walk, at, &walk->at);
        if (walk->syntax->delimiter == '\t')
            kind = judge_in_tsv(walk, kind, at, walk->at);
        if (kind != CELL_STRAY)
            return kind;
    }
    while (at < text.len && !ends_cell(walk->syntax, text.ptr[at]))
        at++;
    walk->at = at;
    return kind;
}

/* Walks over a record's cells, up to its line end, its fault or `most_cells`. */
static struct extent walk_record(struct walk *walk, size_t most_cells)
{
    struct extent extent = {.kind = EXTENT_SOUND, .lines = 1};
    struct text text = walk->view.text;
    for (;; walk->at++) {
        size_t start = walk->at;
        enum cell_kind kind = walk_cell(walk);
        if (kind == CELL_SHORT)
            return (struct extent){.kind = EXTENT_SHORT};
        if (kind == CELL_QUOTED || kind == CELL_BROKEN)
            extent.lines += count_line_ends((struct text){text.ptr + start, walk->at - start});
        if (kind == CELL_BROKEN)
            return (struct extent){.kind = EXTENT_BROKEN, .lines = extent.lines};
        extent.has_stray |= kind == CELL_STRAY;
        extent.cells++;
        if (walk->at == text.len || is_line_end(text.ptr[walk->at]) || extent.cells == most_cells)
            return extent;
    }
}

struct extent measure_record(struct view view, const struct syntax *syntax,
                             const struct place *place)
{
    struct walk walk = {.view = view, .syntax = syntax, .width = place->width};
    bool doomed = place->line < place->doomed_line;
    if (doomed) {
        struct extent line = measure_line(view, syntax);
        if (line.kind == EXTENT_SHORT)
            return line;
        walk.view = (struct view){{view.text.ptr, line.len}, SEQUEL_END};
    }
    struct extent extent = walk_record(&walk, SIZE_MAX);
    extent.doomed_line = place->doomed_line;
    extent.ambiguous = walk.ambiguous;
    if (extent.kind != EXTENT_BROKEN)
        return extent.kind == EXTENT_SOUND ? end_at(view, walk.at, extent) : extent;
    if (!doomed)
        extent.doomed_line = place->line + extent.lines - 1;
    extent.lines = 1;
    struct extent line = measure_line(view, syntax);
    return line.kind == EXTENT_SHORT ? line : end_at(view, line.len, extent);
}
