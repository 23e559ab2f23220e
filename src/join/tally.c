#include "join/tally.h"

#include "base/shrink.h"

#include <stdlib.h>

enum { FIRST_TALLY_SIZE = 1024 };

bool tally_grow(struct tally *tally, size_t more)
{
    struct tally grown = *tally;
    grown.size = tally->size ? tally->size : 1;
    while (grown.size < SHRUNK(FIRST_TALLY_SIZE) || grown.size < 4 * (tally->used + more))
        grown.size *= 2;
    grown.slots = calloc(grown.size, sizeof *grown.slots);
    if (!grown.slots)
        return false;
    grown.epoch = 1;
    for (size_t i = 0; i < tally->size; i++) {
        struct tally_slot slot = tally->slots[i];
        if (slot.epoch == tally->epoch)
            *tally_find(&grown, slot.hash) = (struct tally_slot){slot.hash, slot.count, 1};
    }
    free(tally->slots);
    *tally = grown;
    return true;
}

/* Moves later slots back into the hole wherever a search for them would pass it. */
static void vacate(struct tally *tally, size_t hole)
{
    size_t mask = tally->size - 1;
    for (size_t at = (hole + 1) & mask; tally->slots[at].epoch == tally->epoch;
         at = (at + 1) & mask)
        if (((at - tally->slots[at].hash) & mask) >= ((at - hole) & mask)) {
            tally->slots[hole] = tally->slots[at];
            hole = at;
        }
    tally->slots[hole].epoch = 0;
    tally->used--;
}

void tally_remove(struct tally *tally, const struct row *row)
{
    size_t count = 0;
    const uint64_t *hashes = row_variables(row, &count);
    for (size_t i = 0; i < count; i++) {
        struct tally_slot *slot = tally_find(tally, hashes[i]);
        if (--slot->count > 0)
            tally->repeats--;
        else
            vacate(tally, (size_t)(slot - tally->slots));
    }
}

void tally_clear(struct tally *tally)
{
    if (tally->used == 0)
        return;
    tally->used = tally->repeats = 0;
    if (++tally->epoch == 0) {
        memset(tally->slots, 0, tally->size * sizeof *tally->slots);
        tally->epoch = 1;
    }
}

void tally_free(struct tally *tally)
{
    free(tally->slots);
}
