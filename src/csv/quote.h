/* Cells to CSV or TSV text that the scanner reads back unchanged. */
#ifndef TPJOIN_CSV_QUOTE_H
#define TPJOIN_CSV_QUOTE_H

#include "base/buffer.h"

/* The most bytes that put_cell writes for a cell of `len` bytes. */
static inline size_t cell_text_max(size_t len)
{
    return 2 * len + 2;
}

/* Whether a padded cell needs quotes: it holds the delimiter (',' or '\t') or a line end, starts or
 * ends with a space or tab, or has a quote (in TSV: starts with one). */
bool cell_needs_quotes(struct text cell, char delimiter);

/* Writes a padded cell to padded memory, quoted only where needed, and returns the end. */
char *put_cell(char *out, struct text cell, char delimiter);

/* The same for any text, padded or not. */
void buffer_append_cell(struct buffer *out, struct text cell, char delimiter);

/* The same for a file's first cell, which a reader would rob of a leading byte order mark. */
void buffer_append_first_cell(struct buffer *out, struct text cell, char delimiter);

#endif
