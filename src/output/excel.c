/* CSV for spreadsheets. A byte order mark tells them that it is UTF-8, and an apostrophe goes in
 * front of text that they would run as a formula. Quotes alone do not stop that.
 *
 * Nor do they keep a cell together. To a spreadsheet that splits at semicolons, the quotes in
 * a,"x;=1;y" stand in the middle of cells and mean nothing. The same goes for tabs and line breaks,
 * and for commas once an import has lost track of the quotes. So every piece of a cell that could
 * become a cell gets its own apostrophe. */
#include "output/cell_walk.h"

#include "base/numeral.h"
#include "base/utf8.h"
#include "csv/lines.h"
#include "csv/quote.h"
#include "output/screen.h"

enum {
    GROWTH = 2,          /* the most bytes that one of a cell's becomes */
    CELL_FRAME_SIZE = 4, /* two quotes, an apostrophe and a comma */
};

static bool starts_formula(struct text text)
{
    enum { FULL_WIDTH = 0xFEE0 }; /* from ASCII to the forms that East Asian versions accept too */
    uint32_t code = 0;
    if (!utf8_decode(text, &code))
        return false;
    if (code > FULL_WIDTH)
        code -= FULL_WIDTH;
    return code == '=' || code == '+' || code == '-' || code == '@';
}

/* An import may drop spaces and control characters. */
static bool is_blank(char c)
{
    return (unsigned char)c <= ' ';
}

static bool could_run(struct text cell)
{
    if (cell.len > 0 && (cell.ptr[0] == '\t' || cell.ptr[0] == '\r'))
        return true;
    while (cell.len > 0 && is_blank(cell.ptr[0]))
        drop_bytes(&cell, 1);
    return starts_formula(cell) && !looks_numeric(cell);
}

/* An import may split at these as well as at commas, and so start a cell within ours. */
static bool has_other_delimiter(struct text cell)
{
    bool found = false;
    for (size_t i = 0; i < cell.len; i++)
        found |= cell.ptr[i] == ';' || cell.ptr[i] == '\t';
    return found;
}

/* What stands between the last place where a cell may be split and the next visible character. */
struct gap {
    char split;   /* , ; tab or LF; 0 if the character cannot start a piece */
    bool tangled; /* imports differ on where the piece ends, so a number is no excuse */
};

/* While the quotes hold (`adrift` is false), a comma and a blank are prose and are left alone. */
static struct gap gap_after(struct gap gap, char c, bool adrift)
{
    if (c == ',' || c == ';')
        return (struct gap){c, false};
    if (gap.split == ',' && !adrift && is_blank(c))
        gap.split = 0;
    if (is_line_end(c))
        return (struct gap){'\n', gap.tangled};
    if (c == '\t')
        return (struct gap){c, gap.tangled || (gap.split && gap.split != c)};
    if (c == '"') /* doubled, it is an empty quotation to which the rest is joined */
        return (struct gap){gap.split, gap.split != 0};
    return is_blank(c) ? gap : (struct gap){0};
}

/* `rest` is the cell from the gap's end on. */
static bool piece_could_run(struct gap gap, struct text rest)
{
    if (!gap.split || !starts_formula(rest))
        return false;
    if (gap.tangled)
        return true;
    size_t len = 0;
    while (len < rest.len && rest.ptr[len] != gap.split && !is_line_end(rest.ptr[len]))
        len++;
    return !looks_numeric((struct text){rest.ptr, len});
}

/* Writes at most two bytes for one. An import that ends rows at line breaks within quotes is adrift
 * from the first of them to the end of our row. */
static char *put_quoted_text(char *to, struct text cell, bool *adrift)
{
    struct gap gap = {0};
    for (size_t i = 0; i < cell.len; i++) {
        char c = cell.ptr[i];
        if (piece_could_run(gap, (struct text){cell.ptr + i, cell.len - i}))
            *to++ = '\'';
        if (c == '"')
            *to++ = '"';
        *to++ = c;
        *adrift |= is_line_end(c);
        gap = gap_after(gap, c, *adrift);
    }
    return to;
}

static __attribute__((noinline)) char *put_guarded(char *to, struct text cell, bool *adrift)
{
    bool quoted = cell_needs_quotes(cell, ',') || has_other_delimiter(cell);
    if (quoted)
        *to++ = '"';
    if (could_run(cell))
        *to++ = '\'';
    to = quoted ? put_quoted_text(to, cell, adrift) : put_padded(to, cell);
    if (quoted)
        *to++ = '"';
    return to;
}

static inline vector may_need_quotes(vector bytes)
{
    return vector_is(bytes, ',') | vector_is(bytes, ';') | vector_is(bytes, '"') |
           vector_is(bytes, '\t') | vector_is(bytes, '\n') | vector_is(bytes, '\r');
}

/* Blanks, + and - come before the digits, and the full-width forms begin with one byte. */
static inline bool has_harmless_edges(struct text cell)
{
    if (cell.len == 0)
        return true;
    unsigned char first = (unsigned char)cell.ptr[0];
    return first >= '0' && first != '=' && first != '@' && first != 0xEF &&
           !is_blank(cell.ptr[cell.len - 1]);
}

static inline char *end_cell(char *to)
{
    *to = ',';
    return to + 1;
}

static inline char *put_text(void *adrift, char *to, struct text cell)
{
    bool plain = put_screened(to, cell, may_need_quotes) && has_harmless_edges(cell);
    return end_cell(plain ? to + cell.len : put_guarded(to, cell, adrift));
}

static inline char *put_own(void *adrift, char *to, struct text cell)
{
    bool plain = cell.len == 0 || ascii_is_digit(cell.ptr[0]);
    return end_cell(plain ? put_padded(to, cell) : put_guarded(to, cell, adrift));
}

static void begin(struct document *document, struct buffer *out)
{
    bool adrift = true; /* to an import that does not know the mark, it hides the first quote */
    buffer_append(out, TEXT("\xEF\xBB\xBF"));
    for (size_t i = 0; i < document->count; i++) {
        struct text name = document->columns[i].name;
        char *to = buffer_reserve(out, GROWTH * name.len + CELL_FRAME_SIZE);
        if (to)
            buffer_end_at(out, put_guarded(to, name, &adrift));
        buffer_append_char(out, i + 1 < document->count ? ',' : '\n');
    }
}

static __attribute__((flatten)) void consume(struct row_consumer *self,
                                             const struct result_row *row)
{
    struct encoder *encoder = encoder_begin_row(self, row);
    struct cell_style style = {put_text, put_own, GROWTH,
                               encoder->document.count * CELL_FRAME_SIZE};
    bool adrift = false;
    char *to = put_cells(encoder, row, style, &adrift);
    if (!to)
        return;
    to[-1] = '\n';
    buffer_end_at(&encoder->output->bytes, to);
    encoder_end_row(encoder);
}

const struct format excel_format = {.name = "excel", .begin = begin, .consume = consume};
