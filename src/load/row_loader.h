/* The way of a row from its record to the sorter's bin. */
#ifndef TPJOIN_LOAD_ROW_LOADER_H
#define TPJOIN_LOAD_ROW_LOADER_H

#include "load/loader_state.h"

/* Loads the rows of the loader's `batch`. */
bool load_batch(struct loader *loader);

/* The rest of the way for a row that has its interval and its chance. */
bool load_decoded(struct loader *loader, struct row_parts *parts, uint64_t line);

#endif
