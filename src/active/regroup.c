#include "active/regroup.h"

#include "active/occurrences.h"
#include "lineage/lineage.h"

#include <stdlib.h>

/* Counts the operands of the lineages with this mark, and lists them unless `out` is NULL. */
static size_t list_operands(const struct lineage_set *set, unsigned mark, struct text *out)
{
    size_t count = 0;
    for (size_t i = 0; i < set->size; i++) {
        if (set->entries[i].marks != mark)
            continue;
        for (struct text rest = row_lineage(set->entries[i].row); rest.len > 0; count++) {
            struct text operand = lineage_take_disjunct(&rest);
            if (out)
                out[count] = operand;
        }
    }
    return count;
}

static int compare_operands(const void *a, const void *b)
{
    return text_compare(*(const struct text *)a, *(const struct text *)b);
}

static bool has_disjunction(const struct lineage_set *set, unsigned leaving, unsigned coming)
{
    for (const struct lineage_entry *entry = set->entries; entry < set->entries + set->size;
         entry++)
        if ((entry->marks == leaving || entry->marks == coming) && entry->row->shape == SHAPE_OR)
            return true;
    return false;
}

/* That any lineage with this mark holds. False if they share a variable, or if it fails. */
static bool chance_of_any(const struct lineage_set *set, unsigned mark, struct chance *any,
                          struct error *err)
{
    struct occurrences occurrences = {0};
    bool counted = occurrences_grow(&occurrences, 0) || fail_memory(err);
    *any = CHANCE_IMPOSSIBLE;
    for (size_t i = 0; counted && i < set->size; i++) {
        if (set->entries[i].marks != mark)
            continue;
        counted = occurrences_add(&occurrences, set->entries[i].row) || fail_memory(err);
        *any = chance_or(*any, set->entries[i].row->chance);
    }
    occurrences_free(&occurrences);
    return counted && occurrences.repeats == 0;
}

/* A window that ran on would hide the later rows' p. */
static bool chance_changes(const struct lineage_set *set, unsigned leaving, unsigned coming,
                           struct error *err)
{
    struct chance before;
    struct chance after;
    return chance_of_any(set, leaving, &before, err) && chance_of_any(set, coming, &after, err) &&
           !chances_agree(before, after);
}

bool only_regrouped(const struct lineage_set *set, unsigned leaving, unsigned coming,
                    struct error *err)
{
    size_t count = has_disjunction(set, leaving, coming) ? list_operands(set, leaving, NULL) : 0;
    if (count == 0 || count != list_operands(set, coming, NULL))
        return false;
    struct text *before = calloc(2 * count, sizeof *before);
    if (!before)
        return fail_memory(err);
    struct text *after = before + count;
    qsort(before, list_operands(set, leaving, before), sizeof *before, compare_operands);
    qsort(after, list_operands(set, coming, after), sizeof *after, compare_operands);
    bool same = true;
    for (size_t i = 0; same && i < count; i++)
        same = text_equal(before[i], after[i]);
    free(before);
    return same && !chance_changes(set, leaving, coming, err);
}
