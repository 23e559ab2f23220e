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
 * place. In a result that is surely ours, all quotes are believed. The record before may be a
 * comment or a bad row, or missing, so a record of several lines that has another width is judged
 * again by its own. */
#include "csv/boundary.h"

#include "csv/lines.h"

static bool ends_cell(const struct syntax *syntax, char c)
{
    return c == syntax->delimiter || is_line_end(c);
}

static size_t skip_blanks(const struct walk *walk, size_t at)
{
    while (at < walk->view.text.len && is_trimmed(walk->syntax, walk->view.text.ptr[at]))
        at++;
    return at;
}

/* Completes a span whose last cell ends at `len`, at a line end or the end of the view. */
static struct record_span end_at(struct view view, size_t len, struct record_span span)
{
    const char *text = view.text.ptr;
    size_t left = view.text.len - len;
    if (left == 0 ? view.sequel != SEQUEL_END
                  : left == 1 && text[len] == '\r' && view.sequel == SEQUEL_MORE)
        return (struct record_span){.kind = SPAN_SHORT};
    bool crlf = left > 1 && text[len] == '\r' && text[len + 1] == '\n';
    span.len = len;
    span.next = len + (left > 0) + crlf;
    return span;
}

struct record_span measure_line(struct view view, const struct syntax *syntax)
{
    struct record_span line = {.kind = SPAN_SOUND, .cells = 1, .lines = 1};
    size_t len = 0;
    for (; len < view.text.len && !is_line_end(view.text.ptr[len]); len++)
        line.cells += view.text.ptr[len] == syntax->delimiter;
    return end_at(view, len, line);
}

size_t find_closing_quote(struct text text, size_t at)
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
static struct record_span line_around(const struct walk *walk, size_t at)
{
    struct view view = walk->view;
    while (!is_line_end(view.text.ptr[at - 1]))
        at--;
    drop_bytes(&view.text, at);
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
    bool times_last = walk->syntax->rows.likeness != UNLIKE_A_RESULT;
    for (size_t at = 0; at < len;) {
        struct view rest = {{walk->view.text.ptr + at, len - at}, SEQUEL_END};
        struct record_span line = measure_line(rest, walk->syntax);
        bool own = times_last ? at + line.next == len : at == 0;
        if (!own && line.cells == walk->width &&
            may_hold_time(walk->syntax, (struct text){rest.text.ptr, line.len}))
            return true;
        at += line.next;
    }
    return false;
}

static struct record_span walk_record(struct walk *walk, size_t most_cells);

static bool is_cut_short(const struct walk *walk)
{
    return walk->at == walk->view.text.len && walk->view.sequel != SEQUEL_END;
}

/* The verdict on the record's doubtful cells, which open and close on whole rows. The first opens
 * at `open`. A second walk, which knows no width and so doubts nothing, believes all quotes. */
static enum cell_kind judge_doubtful(struct walk *walk, size_t open)
{
    struct walk believer = {.view = walk->view, .syntax = walk->syntax};
    struct record_span believed = walk_record(&believer, walk->width + 1);
    if (believed.kind == SPAN_SHORT || is_cut_short(&believer))
        return CELL_SHORT;
    if (believed.cells != walk->width || believed.lines == 1)
        return CELL_STRAY; /* believing gives no good row, or just the one that doubting gives */
    struct record_span last_line = line_around(walk, believer.at);
    if (last_line.kind == SPAN_SHORT)
        return CELL_SHORT;
    if (last_line.cells != walk->width)
        return CELL_QUOTED; /* doubting leaves a bad row */
    walk->ambiguous = holds_another_row(walk, believer.at);
    bool last_cell = !memchr(walk->view.text.ptr + open, '\t', walk->first_line.len - open);
    bool credible = last_cell || walk->syntax->rows.likeness != UNLIKE_A_RESULT;
    return credible && !walk->ambiguous ? CELL_QUOTED : CELL_STRAY;
}

static struct record_span first_line(struct walk *walk)
{
    if (walk->first_line.kind == SPAN_SHORT)
        walk->first_line = measure_line(walk->view, walk->syntax);
    return walk->first_line;
}

/* In TSV, a quote whose partner is not in view is a stray if no more is to be had, and it stands on
 * a first line that has all its cells. */
static enum cell_kind judge_unclosed(struct walk *walk, size_t open)
{
    if (walk->view.sequel == SEQUEL_MORE || walk->syntax->rows.likeness == SURELY_A_RESULT)
        return CELL_SHORT;
    struct record_span line = first_line(walk);
    bool on_full_line = line.kind == SPAN_SOUND && open <= line.len && line.cells >= walk->width;
    return on_full_line ? CELL_STRAY : CELL_SHORT;
}

/* In TSV, a well-formed cell is believed, unless it holds a tab or a line end, and opens and closes
 * on whole rows. */
static enum cell_kind judge_closed(struct walk *walk, size_t open, size_t end)
{
    if (walk->width < 2 || !holds_cell_end(walk, open, end))
        return CELL_QUOTED;
    struct record_span opening = first_line(walk);
    if (opening.kind == SPAN_SHORT)
        return CELL_SHORT;
    if (open > opening.len || opening.cells != walk->width)
        return CELL_QUOTED;
    struct record_span closing = end > opening.len ? line_around(walk, end) : opening;
    if (closing.kind == SPAN_SHORT)
        return CELL_SHORT;
    if (closing.cells != walk->width)
        return CELL_QUOTED;
    if (walk->doubtful == CELL_SHORT)
        walk->doubtful = judge_doubtful(walk, open);
    bool sure = walk->syntax->rows.likeness == SURELY_A_RESULT;
    return sure && walk->doubtful == CELL_STRAY ? CELL_QUOTED : walk->doubtful;
}

enum cell_kind walk_cell(struct walk *walk)
{
    struct text text = walk->view.text;
    size_t at = skip_blanks(walk, walk->at);
    enum cell_kind kind = CELL_BARE;
    if (at < text.len && text.ptr[at] == '"') {
        bool tsv = walk->syntax->delimiter == '\t';
        kind = judge_form(walk, at, &walk->at);
        if (kind == CELL_BROKEN && (tsv || walk->lenient))
            kind = CELL_STRAY;
        else if (tsv)
            kind = kind == CELL_SHORT ? judge_unclosed(walk, at) : judge_closed(walk, at, walk->at);
        if (kind != CELL_STRAY)
            return kind;
    }
    while (at < text.len && !ends_cell(walk->syntax, text.ptr[at]))
        at++;
    walk->at = at;
    return kind;
}

/* Walks over a record's cells, up to its line end, its fault or `most_cells`. */
static struct record_span walk_record(struct walk *walk, size_t most_cells)
{
    struct record_span span = {.kind = SPAN_SOUND, .lines = 1};
    struct text text = walk->view.text;
    for (;; walk->at++) {
        size_t start = walk->at;
        enum cell_kind kind = walk_cell(walk);
        if (kind == CELL_SHORT)
            return (struct record_span){.kind = SPAN_SHORT};
        if (kind == CELL_QUOTED || kind == CELL_BROKEN)
            span.lines += count_line_ends((struct text){text.ptr + start, walk->at - start});
        if (kind == CELL_BROKEN)
            return (struct record_span){.kind = SPAN_BROKEN, .lines = span.lines};
        span.has_stray |= kind == CELL_STRAY;
        span.cells++;
        if (walk->at == text.len || is_line_end(text.ptr[walk->at]) || span.cells == most_cells)
            return span;
    }
}

struct record_span measure_record(struct view view, const struct syntax *syntax,
                                  const struct scan_position *position)
{
    struct walk walk = {.view = view, .syntax = syntax, .width = position->width};
    bool doomed = position->line < position->doomed_line;
    if (doomed) {
        struct record_span line = measure_line(view, syntax);
        if (line.kind == SPAN_SHORT)
            return line;
        walk.view = (struct view){{view.text.ptr, line.len}, SEQUEL_END};
    }
    struct record_span span = walk_record(&walk, SIZE_MAX);
    if (syntax->delimiter == '\t' && span.lines > 1 && span.cells != walk.width &&
        !is_cut_short(&walk)) {
        walk = (struct walk){.view = walk.view, .syntax = syntax, .width = span.cells};
        span = walk_record(&walk, SIZE_MAX);
    }
    span.width = walk.width;
    span.doomed_line = position->doomed_line;
    span.ambiguous = walk.ambiguous;
    if (span.kind != SPAN_BROKEN)
        return span.kind == SPAN_SOUND ? end_at(view, walk.at, span) : span;
    if (!doomed)
        span.doomed_line = position->line + span.lines - 1;
    span.lines = 1;
    struct record_span line = measure_line(view, syntax);
    return line.kind == SPAN_SHORT ? line : end_at(view, line.len, span);
}
