#include "join/holding.h"

#include "base/shrink.h"
#include "join/regroup.h"

#include <stdlib.h>

/* Up to this many rows, multiplying their chances anew costs less than keeping a tree. */
enum { MANY_ROWS = 256 };

static struct holder *holder_of(struct term *term)
{
    return (struct holder *)term;
}

static void list_init(struct term_list *list)
{
    *list = (struct term_list){.last = &list->head, .last_settled = &list->head};
}

void holding_init(struct holding *holding, struct error *err)
{
    *holding = (struct holding){.err = err};
    for (size_t group = 0; group < GROUPS; group++) {
        list_init(&holding->lists[group]);
        list_init(&holding->frozen[group]);
    }
}

static void list_clear(struct holding *holding, struct term_list *list)
{
    if (!list->head.next)
        return;
    if (POISONING)
        for (struct term *term = list->head.next; term; term = term->next)
            kept_row_clear(&holder_of(term)->kept);
    list->last->next = holding->unused;
    holding->unused = list->head.next;
    list_init(list);
}

static void thaw(struct holding *holding)
{
    for (size_t group = 0; holding->is_frozen && group < GROUPS; group++)
        list_clear(holding, &holding->frozen[group]);
    holding->is_frozen = false;
}

void holding_clear(struct holding *holding)
{
    for (size_t group = 0; group < GROUPS; group++)
        list_clear(holding, &holding->lists[group]);
    thaw(holding);
    holding->heap_count = 0;
    tally_clear(&holding->tally);
}

void holding_free(struct holding *holding)
{
    holding_clear(holding);
    while (holding->unused) {
        struct holder *holder = holder_of(holding->unused);
        holding->unused = holder->term.next;
        buffer_free(&holder->kept.copy);
        free(holder);
    }
    free(holding->heap);
    tally_free(&holding->tally);
    lineage_set_free(&holding->set);
}

/* Appends a row to a list as a newcomer. Holders are used again, so few are ever allocated. */
static inline struct holder *append(struct holding *holding, struct term_list *list,
                                    enum group group, const struct row *row)
{
    struct holder *holder =
        holding->unused ? holder_of(holding->unused) : calloc(1, sizeof *holder);
    if (!holder)
        return NULL;
    holding->unused = &holder->term;
    if (!keep_row(&holder->kept, row, holding->lent[group]))
        return NULL;
    holding->unused = holder->term.next;
    holder->term = (struct term){holder->kept.row, NULL};
    holder->previous = list->last;
    holder->group = group;
    list->last = list->last->next = &holder->term;
    list->newcomers++;
    return holder;
}

static void heap_push(struct holding *holding, struct ending ending)
{
    struct ending *heap = holding->heap;
    size_t at = holding->heap_count++;
    for (; at > 0 && ending.te < heap[(at - 1) / 2].te; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = ending;
}

static struct holder *heap_pop(struct holding *holding)
{
    struct ending *heap = holding->heap;
    struct holder *first = heap[0].holder;
    size_t count = --holding->heap_count;
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * child + 1) {
        child += heap[child + 1].te < heap[child].te;
        if (heap[count].te <= heap[child].te)
            break;
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
    return first;
}

void holding_add(struct holding *holding, const struct window *window, bool ends)
{
    struct term_list *list = &holding->lists[window->group];
    if (list->newcomers == 0)
        holding->newcomers_position = window->position;
    struct holder *holder = NULL;
    if (ARRAY_RESERVE(holding->heap, holding->heap_capacity, holding->heap_count + 1) &&
        tally_add(&holding->tally, window->inner))
        holder = append(holding, list, window->group, window->inner);
    if (!holder)
        fail_memory(holding->err);
    else if (ends)
        heap_push(holding, (struct ending){window->te, holder});
}

static void leave(struct holding *holding, struct holder *holder)
{
    struct term_list *list = &holding->lists[holder->group];
    struct term *term = &holder->term;
    holder->previous->next = term->next;
    if (term->next)
        holder_of(term->next)->previous = holder->previous;
    else
        list->last = holder->previous;
    list->count--;
    if (list->tree)
        list->tree = chance_tree_remove(list->tree, &holder->node);
    tally_remove(&holding->tally, term->row);
    kept_row_clear(&holder->kept);
    term->next = holding->unused;
    holding->unused = term;
}

static void plant(struct term_list *list, struct term *from)
{
    for (struct term *term = from; term; term = term->next)
        list->tree = chance_tree_add(list->tree, &holder_of(term)->node, term->row);
}

static void freeze(struct holding *holding)
{
    holding->is_frozen = true;
    for (enum group group = 0; group < GROUPS; group++) {
        const struct term *term = holding->lists[group].head.next;
        for (size_t i = 0; i < holding->lists[group].count; i++, term = term->next)
            if (!append(holding, &holding->frozen[group], group, term->row))
                fail_memory(holding->err);
        holding->frozen[group].count = holding->frozen[group].newcomers;
    }
}

void holding_step(struct holding *holding, decimal time, bool changes)
{
    if (changes)
        thaw(holding);
    else if (!holding->is_frozen)
        freeze(holding);
    for (size_t group = 0; group < GROUPS; group++) {
        struct term_list *list = &holding->lists[group];
        list->count += list->newcomers;
        list->newcomers = 0;
        if (list->tree)
            plant(list, list->last_settled->next);
        else if (list->count > SHRUNK(MANY_ROWS))
            plant(list, list->head.next);
    }
    while (holding_first_end(holding) <= time)
        leave(holding, heap_pop(holding));
    for (size_t group = 0; group < GROUPS; group++)
        holding->lists[group].last_settled = holding->lists[group].last;
}

/* Marks each lineage with the groups that have it before the boundary and, shifted, after it. */
static void mark_lineages(struct holding *holding, decimal time)
{
    for (unsigned group = 0; group < GROUPS; group++) {
        unsigned mark = holding->pooled ? 1 : 1U << group;
        size_t index = 0;
        for (const struct term *term = holding->lists[group].head.next; term; term = term->next) {
            struct lineage_entry *entry = lineage_set_add(&holding->set, term->row);
            entry->marks |= index++ < holding->lists[group].count ? mark : 0;
            entry->marks |= term->row->te > time ? mark << GROUPS : 0;
        }
    }
}

static __attribute__((noinline)) bool lineages_change(struct holding *holding, decimal time)
{
    struct term_list *lists = holding->lists;
    size_t count = lists[0].count + lists[0].newcomers + lists[1].count + lists[1].newcomers;
    if (!lineage_set_reset(&holding->set, count))
        return !fail_memory(holding->err);
    mark_lineages(holding, time);
    bool same = true;
    for (size_t i = 0; same && i < holding->set.size; i++) {
        unsigned marks = holding->set.entries[i].marks;
        same = marks >> GROUPS == (marks & ((1U << GROUPS) - 1));
    }
    if (!same && !(holding->pooled && only_regrouped(&holding->set, 1, 1 << GROUPS, holding->err)))
        return true;
    /* The window runs on with the probabilities that it began with, so newcomers' must match. */
    for (size_t group = 0; group < GROUPS; group++)
        for (const struct term *term = lists[group].last_settled->next; term; term = term->next)
            if (holding->err->kind == ERROR_NONE)
                rows_agree(lineage_set_add(&holding->set, term->row)->row, term->row, holding->err);
    return false;
}

bool holding_changes(struct holding *holding, decimal time)
{
    return holding->tally.repeats == 0 || lineages_change(holding, time);
}

bool holding_describe(const struct holding *holding, const struct row *outer,
                      struct disjunction out[GROUPS])
{
    const struct term_list *lists = holding->is_frozen ? holding->frozen : holding->lists;
    for (size_t group = 0; group < GROUPS; group++) {
        const struct term_list *list = &lists[group];
        out[group] = (struct disjunction){.first = list->head.next, .count = list->count};
        if (list->count > SHRUNK(MANY_ROWS) && list->tree) {
            out[group].has_chance = true;
            out[group].chance = list->tree->any;
        }
    }
    return !holding->is_frozen && holding->tally.repeats == 0 &&
           !(outer && tally_knows(&holding->tally, outer));
}
