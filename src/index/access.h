/* Chooses for each outer row between a walk and a search of the index, by what they lately cost.
 *
 * A search is the dearer where few rows overlap, or where the boxes rule little out, as under
 * r.x = s.x OR r.y = s.y. The dearer way is tried again now and then, at a small part of the whole
 * cost, since the data may have changed. */
#ifndef TPJOIN_INDEX_ACCESS_H
#define TPJOIN_INDEX_ACCESS_H

#include "base/text.h"

enum access { ACCESS_WALK, ACCESS_SEARCH, ACCESSES };

/* One thread's, and zeroed at first. Costs are in tests of the residual. */
struct access_chooser {
    uint64_t
        recent[ACCESSES];     /* about the sum for the last ACCESS_MEMORY rows that went each way */
    uint64_t since[ACCESSES]; /* what has been spent on the other since */
};

enum { ACCESS_MEMORY = 8, ACCESS_PATIENCE = 4 };

static inline void access_note_cost(struct access_chooser *chooser, enum access way, uint64_t cost)
{
    uint64_t *recent = &chooser->recent[way];
    if (*recent == 0)
        *recent = ACCESS_MEMORY * cost;
    else if (chooser->since[way] > 0) /* what it knew is old */
        *recent = (*recent + ACCESS_MEMORY * cost) / 2;
    else
        *recent += cost - *recent / ACCESS_MEMORY;
    chooser->since[way] = 0;
    chooser->since[!way] += cost;
}

static inline enum access access_choose(const struct access_chooser *chooser)
{
    enum access dearer =
        chooser->recent[ACCESS_SEARCH] > chooser->recent[ACCESS_WALK] ? ACCESS_SEARCH : ACCESS_WALK;
    bool is_due = chooser->since[dearer] > ACCESS_PATIENCE * chooser->recent[dearer];
    return is_due == (dearer == ACCESS_SEARCH) ? ACCESS_SEARCH : ACCESS_WALK;
}

#endif
