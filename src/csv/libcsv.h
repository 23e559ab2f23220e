/* The general way of scanning: libcsv, on one measured record at a time. */
#ifndef TPJOIN_CSV_LIBCSV_H
#define TPJOIN_CSV_LIBCSV_H

#include "csv/batch.h"
#include "csv/boundary.h"

#include <csv.h>

void libcsv_init(struct csv_parser *parser, struct dialect dialect);

/* Copies the cells of the sound record at the start of a fresh walk into the batch, which has room
 * for them in `cells` and `parsed`. False if memory ran out. */
bool libcsv_parse(struct csv_parser *parser, struct walk *walk, const struct record_span *span,
                  struct csv_batch *batch);

#endif
