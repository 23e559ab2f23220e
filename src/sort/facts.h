/* How a row holds its facts, which the output's format chooses by a delimiter.
 *
 * With a comma or a tab they are finished text, each cell followed by the delimiter, and writing
 * them is a copy. With COUNTED_FACTS each cell follows its length, in groups of seven bits. Either
 * way the delimiter alone is an empty cell. */
#ifndef TPJOIN_SORT_FACTS_H
#define TPJOIN_SORT_FACTS_H

#include "base/varint.h"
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
    out = put_varint(out, cell.len);
    *copy = out;
    return put_padded(out, cell);
}

/* Takes the first cell off counted facts. */
static inline struct text next_fact(struct text *facts)
{
    const char *end = facts->ptr + facts->len;
    const char *at = facts->ptr;
    struct text cell = take_counted(&at);
    *facts = text_between(at, end);
    return cell;
}

#endif
