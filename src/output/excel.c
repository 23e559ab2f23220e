/* CSV for spreadsheets. A byte order mark tells them that it is UTF-8, and an apostrophe goes in
 * front of text that they would run as a formula. Quotes alone do not stop that.
 *
 * Nor do they keep a cell together. To a spreadsheet that splits at semicolons, the quotes in
 * a,"x;=1;y" stand in the middle of cells and mean nothing. The same goes for tabs and line breaks,
 * and for commas once an import has lost track of the quotes. So every piece of a cell that could
 * become a cell gets its own apostrophe. */
#include "output/encoder.h"

#include "base/numeral.h"
#include "base/utf8.h"
#include "csv/lines.h"
#include "csv/quote.h"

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

static void append_cell(struct buffer *out, struct text cell, bool last, bool *adrift)
{
    char *to = buffer_reserve(out, cell_text_max(cell.len) + 2);
    if (!to)
        return;
    bool quoted = cell_needs_quotes(cell, ',') || has_other_delimiter(cell);
    if (quoted)
        *to++ = '"';
    if (could_run(cell))
        *to++ = '\'';
    to = quoted ? put_quoted_text(to, cell, adrift) : put_padded(to, cell);
    if (quoted)
        *to++ = '"';
    *to++ = last ? '\n' : ',';
    buffer_end_at(out, to);
}

static void begin(struct document *document, struct buffer *out)
{
    bool adrift = true; /* to an import that does not know the mark, it hides the first quote */
    buffer_append(out, TEXT("\xEF\xBB\xBF"));
    for (size_t i = 0; i < document->count; i++)
        append_cell(out, document->columns[i].name, i + 1 == document->count, &adrift);
}

static void encode(struct encoder *encoder, const struct result_row *row, struct buffer *out)
{
    const struct text *cells = encoder_cells(encoder, row);
    bool adrift = false;
    for (size_t i = 0; cells && i < encoder->document.count; i++)
        append_cell(out, cells[i], i + 1 == encoder->document.count, &adrift);
}

const struct format excel_format = {.name = "excel", .begin = begin, .encode = encode};
