/* Counts how often each variable occurs among some rows, to tell at once whether any repeats.
 *
 * Variables are known by their hashes. Two that collide only look shared, which sends their window
 * to the slower exact path. This is an open-addressed table that is inline because it is touched
 * twice for every pair of rows. */
#ifndef TPJOIN_ACTIVE_OCCURRENCES_H
#define TPJOIN_ACTIVE_OCCURRENCES_H

#include "sort/row.h"

struct occurrence_slot {
    uint64_t hash;
    uint32_t count;
    uint32_t epoch; /* the slot is empty unless this is the table's, so clearing is one step */
};

/* Empty if zeroed. */
struct occurrences {
    struct occurrence_slot *slots;
    size_t size; /* a power of two, at least four times `used` */
    size_t used;
    size_t repeats; /* occurrences beyond each variable's first */
    uint32_t epoch;
    bool open_only; /* counts just the open variables, which is enough for p */
};

bool occurrences_grow(struct occurrences *occurrences, size_t more);
bool occurrences_add(struct occurrences *occurrences, const struct row *row);
void occurrences_uncount(struct occurrences *occurrences, uint64_t hash);
void occurrences_remove(struct occurrences *occurrences, const struct row *row);
void occurrences_clear(struct occurrences *occurrences);
void occurrences_free(struct occurrences *occurrences);

static inline struct occurrence_slot *occurrences_find(const struct occurrences *occurrences,
                                                       uint64_t hash)
{
    for (size_t at = hash;; at++) {
        struct occurrence_slot *slot = &occurrences->slots[at & (occurrences->size - 1)];
        if (slot->epoch != occurrences->epoch || slot->hash == hash)
            return slot;
    }
}

static inline bool occurrences_reserve(struct occurrences *occurrences, size_t more)
{
    return 4 * (occurrences->used + more) <= occurrences->size ||
           occurrences_grow(occurrences, more);
}

/* For one variable, for which there is room. */
static inline void occurrences_count(struct occurrences *occurrences, uint64_t hash)
{
    struct occurrence_slot *slot = occurrences_find(occurrences, hash);
    if (slot->epoch == occurrences->epoch) {
        slot->count++;
        occurrences->repeats++;
    } else {
        *slot = (struct occurrence_slot){hash, 1, occurrences->epoch};
        occurrences->used++;
    }
}

/* The table must not be empty. */
static inline bool occurrences_has(const struct occurrences *occurrences, uint64_t hash)
{
    return occurrences_find(occurrences, hash)->epoch == occurrences->epoch;
}

/* Whether one of the row's variables has been counted. The table must not be empty. */
bool occurrences_knows(const struct occurrences *occurrences, const struct row *row);

bool variables_apart(const struct row *a, const struct row *b);

/* Whether two rows surely share no variable. */
static inline bool rows_independent(const struct row *a, const struct row *b)
{
    if (row_is_named(a) && row_is_named(b))
        return !padded_equal(row_lineage(a), row_lineage(b));
    return variables_apart(a, b);
}

#endif
