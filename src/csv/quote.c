/* Nearly every cell needs no quotes, so put_cell copies it and looks for special bytes in the same
 * pass, a vector at a time, and starts again with quotes only if it met one. */
#include "csv/quote.h"

#include "base/utf8.h"
#include "csv/vector.h"

/* A bit for each byte that needs quotes wherever it stands. In TSV a quote is not one of them. */
static inline unsigned special_bits(vector bytes, char delimiter)
{
    char quote = delimiter == '\t' ? '\t' : '"';
    return vector_bits(vector_is(bytes, delimiter) | vector_is(bytes, quote) |
                       vector_is(bytes, '\n') | vector_is(bytes, '\r'));
}

/* The same for the first `len` bytes, at most a vector's. */
static inline unsigned special_bits_within(vector bytes, size_t len, char delimiter)
{
    return special_bits(bytes, delimiter) & ((1U << len) - 1);
}

static inline bool has_special_edge(struct text cell)
{
    if (cell.len == 0)
        return false;
    unsigned char first = (unsigned char)cell.ptr[0];
    unsigned char last = (unsigned char)cell.ptr[cell.len - 1];
    if (first > '"' && last > ' ')
        return false;
    return first == '"' || first == ' ' || first == '\t' || last == ' ' || last == '\t';
}

bool cell_needs_quotes(struct text cell, char delimiter)
{
    unsigned found = 0;
    size_t at = 0;
    for (; at + VECTOR_SIZE < cell.len; at += VECTOR_SIZE)
        found |= special_bits(vector_load(cell.ptr + at), delimiter);
    found |= special_bits_within(vector_load(cell.ptr + at), cell.len - at, delimiter);
    return found || has_special_edge(cell);
}

/* Copies a vector at a time, and goes on from just after its first quote if it has one. */
__attribute__((noinline)) static char *put_quoted(char *out, struct text padded)
{
    *out++ = '"';
    for (size_t at = 0; at < padded.len;) {
        vector bytes = vector_load(padded.ptr + at);
        memcpy(out, &bytes, sizeof bytes);
        unsigned quotes = vector_bits(vector_is(bytes, '"'));
        size_t step = quotes ? (size_t)__builtin_ctz(quotes) + 1 : VECTOR_SIZE;
        if (step > padded.len - at) {
            out += padded.len - at;
            break;
        }
        out[step] = '"';
        out += step + (quotes != 0);
        at += step;
    }
    *out++ = '"';
    return out;
}

static char *put_quoted_unpadded(char *out, struct text cell)
{
    *out++ = '"';
    for (size_t i = 0; i < cell.len; i++) {
        if (cell.ptr[i] == '"')
            *out++ = '"';
        *out++ = cell.ptr[i];
    }
    *out++ = '"';
    return out;
}

char *put_cell(char *out, struct text cell, char delimiter)
{
    unsigned found = 0;
    size_t at = 0;
    vector bytes = vector_load(cell.ptr);
    for (; at + VECTOR_SIZE < cell.len; at += VECTOR_SIZE) {
        memcpy(out + at, &bytes, sizeof bytes);
        found |= special_bits(bytes, delimiter);
        bytes = vector_load(cell.ptr + at + VECTOR_SIZE);
    }
    memcpy(out + at, &bytes, sizeof bytes);
    found |= special_bits_within(bytes, cell.len - at, delimiter);
    if (__builtin_expect(found || has_special_edge(cell), 0))
        return put_quoted(out, cell);
    return out + cell.len;
}

void buffer_append_cell(struct buffer *out, struct text cell, char delimiter)
{
    char *to = buffer_reserve(out, cell_text_max(cell.len));
    if (!to || cell.len == 0)
        return;
    memcpy(to, cell.ptr, cell.len); /* the copy is padded, which the cell may not be */
    bool quoted = cell_needs_quotes((struct text){to, cell.len}, delimiter);
    buffer_end_at(out, quoted ? put_quoted_unpadded(to, cell) : to + cell.len);
}

void buffer_append_first_cell(struct buffer *out, struct text cell, char delimiter)
{
    if (!starts_with(cell, UTF8_BOM)) {
        buffer_append_cell(out, cell, delimiter);
        return;
    }
    char *to = buffer_reserve(out, cell_text_max(cell.len));
    if (to)
        buffer_end_at(out, put_quoted_unpadded(to, cell));
}
