/* The lines below a header that are no rows. Each takes a row's number all the same, so that a
 * variable's name does not depend on what is known to be no row. */
#ifndef TPJOIN_SNIFF_LINE_KIND_H
#define TPJOIN_SNIFF_LINE_KIND_H

#include "sniff/layout.h"

enum line_kind {
    LINE_ROW,      /* good or bad */
    LINE_PREAMBLE, /* above the rows of an input without a header: track name=x */
    LINE_RULE,     /* ----+----, or the fence that ends a block of Markdown */
    LINE_COMMENT,  /* # checked up to here */
    LINE_COUNT,    /* (3 rows) */
    LINE_KINDS
};

/* Of a record that is no good row. A LINE_COUNT puts its number in *count. */
enum line_kind line_kind_of(const struct input_layout *layout, const struct csv_batch *batch,
                            const struct csv_record *record, uint64_t *count);

/* As `track name=x` and `browser hide all` do. */
bool starts_as_bed_header(struct text line);

/* As line_kind_of, for each record from a file's start, at least up to its first row. It sets the
 * file's top. */
enum line_kind line_kind_learn(struct input_layout *layout, const struct csv_batch *batch,
                               const struct csv_record *record);

#endif
