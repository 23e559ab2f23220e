/* The fast way of scanning, for plain records: those on one line, whose quoted cells hold no quote
 * (and in TSV no tab). Their cells point into the text. */
#ifndef TPJOIN_CSV_PLAIN_H
#define TPJOIN_CSV_PLAIN_H

#include "csv/batch.h"
#include "csv/dialect.h"

struct marked_text {
    struct text text;     /* from batch_reset */
    const uint32_t *mark; /* from find_marks; those before the current record may be dropped */
};

/* Adds the records from offset `at` on to the batch, and returns the offset of the first that is
 * not plain, lacks its line end or does not fit. */
size_t scan_plain(struct marked_text *marked, size_t at, const struct syntax *syntax,
                  struct scan_position *position, struct csv_batch *batch);

#endif
