/* How a row holds its facts, which the output's format chooses by a delimiter.
 *
 * With a comma or a tab they are finished text, each cell followed by the delimiter, and writing
 * them is a copy. With COUNTED_FACTS each cell follows its length, in groups of seven bits. Either
 * way the delimiter alone is an empty cell. */
#ifndef TPJOIN_SORT_FACTS_H
#define TPJOIN_SORT_FACTS_H

#include "csv/quote.h"

#define COUNTED_FACTS '\0'

static inline size_t fact_size_max(struct text cell)
{
    return cell_text_max(cell.len) + 1;
}

/* Writes a padded cell to padded memory, and returns the end. *copy becomes the place where the
 * cell stands unchanged, or NULL. */
static inline char *put_fact(char *out, struct text cell, char delimiter, const char **copy)
{
    if (delimiter != COUNTED_FACTS) {
        char *end = put_cell(out, cell, delimiter);
        *copy = end == out + cell.len ? out : NULL;
        *end = delimiter;
        return end + 1;
    }
    size_t len = cell.len;
    for (; len >= 0x80; len >>= 7)
        *out++ = (char)(len | 0x80);
    *out++ = (char)len;
    *copy = out;
    return put_padded(out, cell);
}

/* Takes the first cell off counted facts. */
static inline struct text next_fact(struct text *facts)
{
    const char *end = facts->ptr + facts->len;
    struct text cell = {facts->ptr, 0};
    for (unsigned shift = 0, more = 1; more; shift += 7, cell.ptr++) {
        cell.len |= (size_t)(*cell.ptr & 0x7F) << shift;
        more = *cell.ptr & 0x80;
    }
    *facts = (struct text){cell.ptr + cell.len, (size_t)(end - cell.ptr) - cell.len};
    return cell;
}

#endif
