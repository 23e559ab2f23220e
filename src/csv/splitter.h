/* Splits a stretch (stretch.h) into records and cells. It needs nothing but its batch, so threads
 * do it side by side. */
#ifndef TPJOIN_CSV_SPLITTER_H
#define TPJOIN_CSV_SPLITTER_H

#include "csv/batch.h"
#include "csv/dialect.h"

/* The batch has a stretch, and if that is `doubled`, room in `parsed` for all its text. */
void split_stretch(struct csv_batch *batch);

#endif
