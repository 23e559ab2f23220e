/* The variable of a row under --exclusive: NAME:cell:cell#N, with its p scaled if need be. */
#ifndef TPJOIN_LOAD_GROUP_VARIABLE_H
#define TPJOIN_LOAD_GROUP_VARIABLE_H
#include "load/loader_state.h"

/* Makes the loader's `name` that of the group of a row with these cells. */
bool name_group(struct loader *loader, const struct text *cells);

/* Gives the row its lineage. */
bool find_alternative(struct loader *loader, struct row_parts *parts, struct row_chance chance);

#endif
