#include "active/regroup.h"

#include "active/occurrences.h"
#include "lineage/lineage.h"

#include <stdlib.h>

/* Counts the operands of the lineages that come or leave, and lists them unless `out` is NULL. */
static size_t list_operands(const struct changed_lineage *changed, size_t size, bool coming,
                            struct text *out)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        if (changed[i].comes != coming)
            continue;
        for (struct text rest = row_lineage(changed[i].row); rest.len > 0; count++) {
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

static bool has_disjunction(const struct changed_lineage *changed, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (row_shape(changed[i].row) == SHAPE_OR)
            return true;
    return false;
}

/* That any of those that come or leave holds. False if they share a variable, or if it fails. */
static bool chance_of_any(const struct changed_lineage *changed, size_t size, bool coming,
                          struct chance *any, struct error *err)
{
    struct occurrences occurrences = {0};
    bool counted = occurrences_grow(&occurrences, 0) || fail_memory(err);
    *any = CHANCE_IMPOSSIBLE;
    for (size_t i = 0; counted && i < size; i++) {
        if (changed[i].comes != coming)
            continue;
        counted = occurrences_add(&occurrences, changed[i].row) || fail_memory(err);
        *any = chance_or(*any, row_chance(changed[i].row));
    }
    occurrences_free(&occurrences);
    return counted && occurrences.repeats == 0;
}

/* A window that ran on would hide the later rows' p. */
static bool chance_changes(const struct changed_lineage *changed, size_t size, struct error *err)
{
    struct chance before;
    struct chance after;
    return chance_of_any(changed, size, false, &before, err) &&
           chance_of_any(changed, size, true, &after, err) && !chances_agree(before, after);
}

bool only_regrouped(const struct changed_lineage *changed, size_t size, struct error *err)
{
    size_t count = has_disjunction(changed, size) ? list_operands(changed, size, false, NULL) : 0;
    if (count == 0 || count != list_operands(changed, size, true, NULL))
        return false;
    struct text *before = calloc(2 * count, sizeof *before);
    if (!before)
        return fail_memory(err);
    struct text *after = before + count;
    qsort(before, list_operands(changed, size, false, before), sizeof *before, compare_operands);
    qsort(after, list_operands(changed, size, true, after), sizeof *after, compare_operands);
    bool same = true;
    for (size_t i = 0; same && i < count; i++)
        same = text_equal(before[i], after[i]);
    free(before);
    return same && !chance_changes(changed, size, err);
}
