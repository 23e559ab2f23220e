#include "active/occurrences.h"

#include "base/shrink.h"

#include <stdlib.h>

enum { FIRST_OCCURRENCE_SLOTS = 1024 };

bool occurrences_grow(struct occurrences *occurrences, size_t more)
{
    struct occurrences grown = *occurrences;
    grown.size = occurrences->size ? occurrences->size : 1;
    while (grown.size < SHRUNK(FIRST_OCCURRENCE_SLOTS) ||
           grown.size < 4 * (occurrences->used + more))
        grown.size *= 2;
    grown.slots = calloc(grown.size, sizeof *grown.slots);
    if (!grown.slots)
        return false;
    grown.epoch = 1;
    for (size_t i = 0; i < occurrences->size; i++) {
        struct occurrence_slot slot = occurrences->slots[i];
        if (slot.epoch == occurrences->epoch)
            *occurrences_find(&grown, slot.hash) =
                (struct occurrence_slot){slot.hash, slot.count, 1};
    }
    free(occurrences->slots);
    *occurrences = grown;
    return true;
}

/* Moves later slots back into the hole wherever a search for them would pass it. */
static void vacate(struct occurrences *occurrences, size_t hole)
{
    size_t mask = occurrences->size - 1;
    for (size_t at = (hole + 1) & mask; occurrences->slots[at].epoch == occurrences->epoch;
         at = (at + 1) & mask)
        if (((at - occurrences->slots[at].hash) & mask) >= ((at - hole) & mask)) {
            occurrences->slots[hole] = occurrences->slots[at];
            hole = at;
        }
    occurrences->slots[hole].epoch = 0;
    occurrences->used--;
}

void occurrences_uncount(struct occurrences *occurrences, uint64_t hash)
{
    struct occurrence_slot *slot = occurrences_find(occurrences, hash);
    if (--slot->count > 0)
        occurrences->repeats--;
    else
        vacate(occurrences, (size_t)(slot - occurrences->slots));
}

static struct row_variables occurrences_of(const struct occurrences *occurrences,
                                           const struct row *row)
{
    struct row_variables variables = row_variables(row);
    if (variables.extra && occurrences->open_only)
        variables.count = variables.open_count;
    return variables;
}

bool occurrences_add(struct occurrences *occurrences, const struct row *row)
{
    struct row_variables variables = occurrences_of(occurrences, row);
    if (!occurrences_reserve(occurrences, variables.count))
        return false;
    for (size_t i = 0; i < variables.count; i++)
        occurrences_count(occurrences, hash_at(&variables, i));
    return true;
}

void occurrences_remove(struct occurrences *occurrences, const struct row *row)
{
    struct row_variables variables = occurrences_of(occurrences, row);
    for (size_t i = 0; i < variables.count; i++)
        occurrences_uncount(occurrences, hash_at(&variables, i));
}

bool occurrences_knows(const struct occurrences *occurrences, const struct row *row)
{
    struct row_variables variables = occurrences_of(occurrences, row);
    for (size_t i = 0; i < variables.count; i++)
        if (occurrences_has(occurrences, hash_at(&variables, i)))
            return true;
    return false;
}

void occurrences_clear(struct occurrences *occurrences)
{
    if (occurrences->used == 0)
        return;
    occurrences->used = occurrences->repeats = 0;
    if (++occurrences->epoch == 0) {
        memset(occurrences->slots, 0, occurrences->size * sizeof *occurrences->slots);
        occurrences->epoch = 1;
    }
}

void occurrences_free(struct occurrences *occurrences)
{
    free(occurrences->slots);
}

bool variables_apart(const struct row *a, const struct row *b)
{
    enum { MAX_PAIRS = 1024 }; /* beyond this the solver finds out faster */
    struct row_variables of_a = row_variables(a);
    struct row_variables of_b = row_variables(b);
    bool apart = of_a.count == 1 || of_b.count == 1 || of_a.count * of_b.count <= SHRUNK(MAX_PAIRS);
    for (size_t i = 0; apart && i < of_a.count; i++) {
        uint64_t hash = hash_at(&of_a, i);
        for (size_t j = 0; j < of_b.count; j++)
            apart &= hash != hash_at(&of_b, j);
    }
    return apart;
}
