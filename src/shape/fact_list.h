/* A list of facts on the command line. */
#ifndef TPJOIN_SHAPE_FACT_LIST_H
#define TPJOIN_SHAPE_FACT_LIST_H

#include "base/schema.h"

/* Resolves COL[,COL]..., where the whole may also be one name with commas in it, or empty. Returns
 * the columns, for free(); or NULL, with an error as that of schema_find. */
size_t *fact_list_find(const struct schema *schema, const char *list, const char *option,
                       size_t *count, struct error *err);

#endif
