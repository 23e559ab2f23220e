#include "active/lineage_set.h"

#include "probability/solver.h"

#include <stdlib.h>

bool lineage_set_reset(struct lineage_set *set, size_t count)
{
    set->size = 4;
    while (set->size < 2 * count)
        set->size *= 2;
    if (!ARRAY_RESERVE(set->entries, set->capacity, set->size))
        return false;
    memset(set->entries, 0, set->size * sizeof *set->entries);
    return true;
}

struct lineage_entry *lineage_set_add(struct lineage_set *set, const struct row *row)
{
    for (size_t at = row_hash(row);; at++) {
        struct lineage_entry *entry = &set->entries[at & (set->size - 1)];
        if (!entry->row)
            entry->row = row;
        if (entry->row == row || (row_hash(entry->row) == row_hash(row) &&
                                  lineage_same(row_lineage(entry->row), row_lineage(row))))
            return entry;
    }
}

void lineage_set_free(struct lineage_set *set)
{
    free(set->entries);
}

bool rows_agree(const struct row *a, const struct row *b, struct error *err)
{
    if (a == b)
        return true;
    if (row_shape(a) == SHAPE_VARIABLE)
        return chances_agree(row_chance(a), row_chance(b)) ||
               fail_two_chances(show(row_lineage(a)).text, row_chance(a), row_chance(b), err);
    return subformulas_agree((struct subformula){row_formula(a), row_chance(a)},
                             (struct subformula){row_formula(b), row_chance(b)}, err);
}
