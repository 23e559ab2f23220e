/* The fast way of scanning, for plain records: those on one line, whose quoted cells in TSV hold no
 * tab. Their cells point into the text, but for those with doubled quotes. */
#ifndef TPJOIN_CSV_PLAIN_H
#define TPJOIN_CSV_PLAIN_H

#include "csv/batch.h"
#include "csv/dialect.h"

struct marked_text {
    struct text text;     /* from batch_reset */
    const uint32_t *mark; /* from find_marks; those before the current record may be dropped */
};

/* Adds the records from offset `at` on to the batch, and returns the offset of the first that is
 * not plain, lacks its line end or does not fit. The batch's `parsed` has room for the text. */
size_t scan_plain(struct marked_text *marked, size_t at, const struct syntax *syntax,
                  struct scan_position *position, struct csv_batch *batch);

#endif
