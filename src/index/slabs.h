/* Cuts the inner rows of each key into slabs: stretches of the table that an index sorts apart.
 *
 * One slab for a whole key would mix all times, and an outer row would meet the rows of its band
 * that hold at any of them. With many thin ones it would search each that it overlaps, and each
 * that still has a row that holds. So a slab ends where few rows of either side hold, compared with
 * those that have started in it; the fewer, the more slabs are still to be searched. */
#ifndef TPJOIN_INDEX_SLABS_H
#define TPJOIN_INDEX_SLABS_H

#include "active/end_queue.h"
#include "sort/table.h"

struct slab_side {
    uint64_t begin, count;
};

struct slab {
    uint64_t group;         /* the position of the key's first inner row */
    struct slab_side inner; /* never empty */
    struct slab_side outer; /* the rows that start before the next slab does */
};

/* A failure fills the cursors' error. */
struct slab_cutter {
    struct cursor inner, outer;
    struct end_queue inner_ends, outer_ends; /* of the rows that hold */
    struct end_queue slab_ends;              /* of the earlier slabs that have such a row */
    struct buffer key;
    uint64_t group;
    bool within_key;
};

void slab_cutter_init(struct slab_cutter *cutter, const struct table *inner,
                      const struct table *outer, struct error *err);
void slab_cutter_free(struct slab_cutter *cutter);
/* Leaves out the keys that no outer row has. False at the end, or after a failure. */
bool slab_cutter_next(struct slab_cutter *cutter, struct slab *slab);

#endif
