/* A list of columns on the command line. */
#ifndef TPJOIN_SHAPE_LISTED_COLUMNS_H
#define TPJOIN_SHAPE_LISTED_COLUMNS_H
#include "base/schema.h"

/* schema_find or schema_find_fact. */
typedef bool column_finder(const struct schema *schema, struct text wanted, const char *option,
                           size_t *column, struct error *err);

/* Resolves COL[,COL]..., where the whole may also be one name with commas in it, or empty. Returns
 * the columns, for free(); or NULL, with the finder's error. */
size_t *listed_columns_find(const struct schema *schema, const char *list, const char *option,
                            column_finder *find, size_t *count, struct error *err);

#endif
