#include "active/active_set.h"

#include "active/regroup.h"
#include "base/shrink.h"

#include <stdlib.h>

/* Up to this many rows, multiplying their chances anew costs less than keeping a tree. */
enum { MANY_ROWS = 256 };
/* A lineage's marks: a bit for each branch that has it before a boundary, and one for after it. */
enum { BEFORE = 1, AFTER = 1 << BRANCHES };

static struct active_row *active_row_of(struct disjunct *disjunct)
{
    return (struct active_row *)disjunct;
}

static void list_init(struct active_list *list)
{
    *list = (struct active_list){.last = &list->head, .last_settled = &list->head};
}

void active_set_init(struct active_set *set, struct error *err)
{
    *set = (struct active_set){.err = err};
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        list_init(&set->lists[branch]);
        list_init(&set->frozen[branch]);
    }
}

static void list_clear(struct active_set *set, struct active_list *list)
{
    if (!list->head.next)
        return;
    if (POISONING)
        for (struct disjunct *disjunct = list->head.next; disjunct; disjunct = disjunct->next)
            kept_row_clear(&active_row_of(disjunct)->kept);
    list->last->next = set->unused;
    set->unused = list->head.next;
    list_init(list);
}

static void thaw(struct active_set *set)
{
    for (size_t branch = 0; set->is_frozen && branch < BRANCHES; branch++)
        list_clear(set, &set->frozen[branch]);
    set->is_frozen = false;
}

void active_set_clear(struct active_set *set)
{
    for (size_t branch = 0; branch < BRANCHES; branch++)
        list_clear(set, &set->lists[branch]);
    thaw(set);
    set->ends.count = 0;
    occurrences_clear(&set->occurrences);
}

void active_set_free(struct active_set *set)
{
    active_set_clear(set);
    while (set->unused) {
        struct active_row *active = active_row_of(set->unused);
        set->unused = active->disjunct.next;
        buffer_free(&active->kept.copy);
        free(active);
    }
    end_queue_free(&set->ends);
    occurrences_free(&set->occurrences);
    lineage_set_free(&set->lineages);
}

/* Appends a row to a list as a newcomer. Active rows are used again, so few are ever allocated. */
static inline struct active_row *append(struct active_set *set, struct active_list *list,
                                        enum branch branch, const struct row *row)
{
    struct active_row *active =
        set->unused ? active_row_of(set->unused) : calloc(1, sizeof *active);
    if (!active)
        return NULL;
    set->unused = &active->disjunct;
    if (!keep_row(&active->kept, row, set->lent[branch]))
        return NULL;
    set->unused = active->disjunct.next;
    active->disjunct = (struct disjunct){active->kept.row, NULL};
    active->previous = list->last;
    active->branch = branch;
    list->last = list->last->next = &active->disjunct;
    list->newcomers++;
    return active;
}

void active_set_add(struct active_set *set, enum branch branch, const struct row *row, decimal te)
{
    struct active_row *active = NULL;
    if (end_queue_reserve(&set->ends) && occurrences_add(&set->occurrences, row))
        active = append(set, &set->lists[branch], branch, row);
    if (!active)
        fail_memory(set->err);
    else if (te < DECIMAL_INFINITY)
        end_queue_push(&set->ends, te, active);
}

static void leave(struct active_set *set, struct active_row *active)
{
    struct active_list *list = &set->lists[active->branch];
    struct disjunct *disjunct = &active->disjunct;
    active->previous->next = disjunct->next;
    if (disjunct->next)
        active_row_of(disjunct->next)->previous = active->previous;
    else
        list->last = active->previous;
    list->count--;
    if (list->tree)
        list->tree = chance_tree_remove(list->tree, &active->node);
    occurrences_remove(&set->occurrences, disjunct->row);
    kept_row_clear(&active->kept);
    disjunct->next = set->unused;
    set->unused = disjunct;
}

static void add_to_tree(struct active_list *list, struct disjunct *from)
{
    for (struct disjunct *disjunct = from; disjunct; disjunct = disjunct->next)
        list->tree = chance_tree_add(list->tree, &active_row_of(disjunct)->node, disjunct->row);
}

static void freeze(struct active_set *set)
{
    set->is_frozen = true;
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        const struct disjunct *disjunct = set->lists[branch].head.next;
        for (size_t i = 0; i < set->lists[branch].count; i++, disjunct = disjunct->next)
            if (!append(set, &set->frozen[branch], branch, disjunct->row))
                fail_memory(set->err);
        set->frozen[branch].count = set->frozen[branch].newcomers;
    }
}

void active_set_step(struct active_set *set, decimal time, bool changes)
{
    if (changes)
        thaw(set);
    else if (!set->is_frozen)
        freeze(set);
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        struct active_list *list = &set->lists[branch];
        list->count += list->newcomers;
        list->newcomers = 0;
        if (list->tree)
            add_to_tree(list, list->last_settled->next);
        else if (list->count > SHRUNK(MANY_ROWS))
            add_to_tree(list, list->head.next);
    }
    while (active_set_first_end(set) <= time)
        leave(set, end_queue_pop(&set->ends));
    for (size_t branch = 0; branch < BRANCHES; branch++)
        set->lists[branch].last_settled = set->lists[branch].last;
}

static void mark_lineages(struct active_set *set, decimal time)
{
    for (unsigned branch = 0; branch < BRANCHES; branch++) {
        unsigned shift = set->pooled ? 0 : branch;
        size_t index = 0;
        for (const struct disjunct *disjunct = set->lists[branch].head.next; disjunct;
             disjunct = disjunct->next) {
            struct lineage_entry *entry = lineage_set_add(&set->lineages, disjunct->row);
            entry->marks |= index++ < set->lists[branch].count ? (unsigned)BEFORE << shift : 0;
            entry->marks |= disjunct->row->te > time ? (unsigned)AFTER << shift : 0;
        }
    }
}

static __attribute__((noinline)) bool lineages_change(struct active_set *set, decimal time)
{
    struct active_list *lists = set->lists;
    size_t count = lists[0].count + lists[0].newcomers + lists[1].count + lists[1].newcomers;
    if (!lineage_set_reset(&set->lineages, count)) {
        fail_memory(set->err);
        return true;
    }
    mark_lineages(set, time);
    bool same = true;
    for (size_t i = 0; same && i < set->lineages.size; i++) {
        unsigned marks = set->lineages.entries[i].marks;
        same = marks / AFTER == marks % AFTER;
    }
    if (!same && !(set->pooled && only_regrouped(&set->lineages, BEFORE, AFTER, set->err)))
        return true;
    /* The window runs on with the probabilities that it began with, so newcomers' must match. */
    for (size_t branch = 0; branch < BRANCHES; branch++)
        for (const struct disjunct *disjunct = lists[branch].last_settled->next; disjunct;
             disjunct = disjunct->next)
            if (set->err->kind == ERROR_NONE)
                rows_agree(lineage_set_add(&set->lineages, disjunct->row)->row, disjunct->row,
                           set->err);
    return false;
}

bool active_set_changes(struct active_set *set, decimal time)
{
    return set->occurrences.repeats == 0 || lineages_change(set, time);
}

bool active_set_describe(const struct active_set *set, const struct row *outer,
                         struct disjunction out[BRANCHES])
{
    const struct active_list *lists = set->is_frozen ? set->frozen : set->lists;
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        const struct active_list *list = &lists[branch];
        out[branch] = (struct disjunction){.first = list->head.next, .count = list->count};
        if (list->count > SHRUNK(MANY_ROWS) && list->tree) {
            out[branch].has_chance = true;
            out[branch].chance = list->tree->any;
        }
    }
    return !set->is_frozen && set->occurrences.repeats == 0 &&
           !(outer && occurrences_knows(&set->occurrences, outer));
}
