/* Chooses for each outer row between a walk and a search of the index, by what they lately cost.
 *
 * A search is the dearer where few rows overlap, or where the boxes rule little out, as under
 * r.x = s.x OR r.y = s.y. The dearer way is tried again now and then, at a small part of the whole
 * cost, since the data may have changed. */
#ifndef TPJOIN_INDEX_WAY_H
#define TPJOIN_INDEX_WAY_H

#include "base/text.h"

enum way { WAY_WALK, WAY_SEARCH, WAYS };

/* One thread's, and zeroed at first. Costs are in tests of the residual. */
struct way_chooser {
    uint64_t recent[WAYS]; /* about the sum for the last WAY_MEMORY rows that went each way */
    uint64_t since[WAYS];  /* what has been spent on the other since */
};

enum { WAY_MEMORY = 8, WAY_PATIENCE = 4 };

static inline void way_note_cost(struct way_chooser *chooser, enum way way, uint64_t cost)
{
    uint64_t *recent = &chooser->recent[way];
    if (*recent == 0)
        *recent = WAY_MEMORY * cost;
    else if (chooser->since[way] > 0) /* what it knew is old */
        *recent = (*recent + WAY_MEMORY * cost) / 2;
    else
        *recent += cost - *recent / WAY_MEMORY;
    chooser->since[way] = 0;
    chooser->since[!way] += cost;
}

static inline enum way way_choose(const struct way_chooser *chooser)
{
    enum way dearer =
        chooser->recent[WAY_SEARCH] > chooser->recent[WAY_WALK] ? WAY_SEARCH : WAY_WALK;
    bool is_due = chooser->since[dearer] > WAY_PATIENCE * chooser->recent[dearer];
    return is_due == (dearer == WAY_SEARCH) ? WAY_SEARCH : WAY_WALK;
}

#endif
