/* A result row as an entry of an overview: a header, the values and the facts, cut to a limit. */
#ifndef TPJOIN_OUTPUT_SVG_ENTRY_H
#define TPJOIN_OUTPUT_SVG_ENTRY_H

#include "output/encoder.h"
#include "picture/overview.h"

/* What a result with these columns shows. It borrows their names. */
void svg_entry_describe(const struct document *document, struct subject *subject);
void svg_entry_encode(const struct document *document, const struct subject *subject,
                      const struct result_row *row, struct buffer *out);
/* Takes the first entry off `encoded`. */
void svg_entry_add(struct overview *overview, struct text *encoded);

#endif
