/* What the cells of one column of facts have in common, which labels need not repeat. */
#ifndef TPJOIN_PICTURE_KINSHIP_H
#define TPJOIN_PICTURE_KINSHIP_H

#include "base/text.h"

enum { KEPT_CELL_SIZE = 256 };

/* A zeroed one has seen no cell. */
struct kinship {
    bool has_empty, differs; /* the latter among the cells that are not empty */
    size_t len;              /* of the start that those share */
    char start[KEPT_CELL_SIZE];
};

/* Of a cell of up to KEPT_CELL_SIZE bytes. */
void kinship_add(struct kinship *kinship, struct text cell);
/* Whether the column tells facts apart. */
bool kinship_varies(const struct kinship *kinship);
/* The one cell of a column that does not vary. Else a start of all its cells that is worth leaving
 * out, such as a folder, or nothing. */
struct text kinship_shared(const struct kinship *kinship);

#endif
