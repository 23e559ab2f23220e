/* Chooses the operand by which a slab is sorted.
 *
 * Of `r.y < s.y AND abs(r.x - s.x) <= 3`, either may be the one that few pairs satisfy. So each
 * operand is tried on a sample: the best makes the boxes that the fewest outer rows may match. */
#ifndef TPJOIN_INDEX_SLAB_ORDER_H
#define TPJOIN_INDEX_SLAB_ORDER_H

#include "index/slabs.h"
#include "theta/box.h"

/* Moves both cursors. After a failure, which fills their error, the choice is arbitrary. */
size_t choose_slab_order(const struct box_shape *shape, const struct slab *slab,
                         struct cursor *inner, struct cursor *outer);

#endif
