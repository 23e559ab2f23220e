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
void occurrences_remove(struct occurrences *occurrences, const struct row *row);
void occurrences_clear(struct occurrences *occurrences);
void occurrences_free(struct occurrences *occurrences);

static inline struct row_variables occurrences_of(const struct occurrences *occurrences,
                                                  const struct row *row)
{
    struct row_variables variables = row_variables(row);
    if (variables.extra && occurrences->open_only)
        variables.count = variables.open_count;
    return variables;
}

static inline struct occurrence_slot *occurrences_find(const struct occurrences *occurrences,
                                                       uint64_t hash)
{
    for (size_t at = hash;; at++) {
        struct occurrence_slot *slot = &occurrences->slots[at & (occurrences->size - 1)];
        if (slot->epoch != occurrences->epoch || slot->hash == hash)
            return slot;
    }
}

static inline bool occurrences_add(struct occurrences *occurrences, const struct row *row)
{
    struct row_variables variables = occurrences_of(occurrences, row);
    if (4 * (occurrences->used + variables.count) > occurrences->size &&
        !occurrences_grow(occurrences, variables.count))
        return false;
    for (size_t i = 0; i < variables.count; i++) {
        uint64_t hash = hash_at(&variables, i);
        struct occurrence_slot *slot = occurrences_find(occurrences, hash);
        if (slot->epoch == occurrences->epoch) {
            slot->count++;
            occurrences->repeats++;
        } else {
            *slot = (struct occurrence_slot){hash, 1, occurrences->epoch};
            occurrences->used++;
        }
    }
    return true;
}

/* Whether one of the row's variables has been counted. The table must not be empty. */
static inline bool occurrences_knows(const struct occurrences *occurrences, const struct row *row)
{
    struct row_variables variables = occurrences_of(occurrences, row);
    for (size_t i = 0; i < variables.count; i++)
        if (occurrences_find(occurrences, hash_at(&variables, i))->epoch == occurrences->epoch)
            return true;
    return false;
}

/* Whether two rows surely share no variable. */
bool rows_independent(const struct row *a, const struct row *b);

#endif
