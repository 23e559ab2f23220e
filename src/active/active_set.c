#include "active/active_set.h"

#include "base/shrink.h"

#include <stdlib.h>

/* Up to this many rows, multiplying their chances anew costs less than keeping a tree. */
enum { MANY_ROWS = 256 };

static struct active_row *active_row_of(struct disjunct *disjunct)
{
    return (struct active_row *)disjunct;
}

static void list_init(struct active_list *list)
{
    *list = (struct active_list){.last = &list->head, .last_settled = &list->head};
}

void active_set_init(struct active_set *set, enum connective connective, struct error *err)
{
    *set = (struct active_set){.err = err};
    for (size_t branch = 0; branch < BRANCHES; branch++)
        list_init(&set->lists[branch]);
    distinct_init(&set->distinct, connective, set->lent);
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

static void stop_sharing(struct active_set *set)
{
    if (set->is_shared)
        distinct_clear(&set->distinct);
    set->is_shared = set->ran_on = false;
}

static void fail_to_share(struct active_set *set)
{
    stop_sharing(set);
    fail_memory(set->err);
}

void active_set_clear(struct active_set *set)
{
    for (size_t branch = 0; branch < BRANCHES; branch++)
        list_clear(set, &set->lists[branch]);
    stop_sharing(set);
    set->selves = set->settled_selves = 0;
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
        free(active->held);
        free(active);
    }
    end_queue_free(&set->ends);
    occurrences_free(&set->occurrences);
    distinct_free(&set->distinct);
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
    active->disjunct = disjunct_of(active->kept.row, NULL);
    active->previous = list->last;
    active->branch = branch;
    list->last = list->last->next = &active->disjunct;
    list->newcomers++;
    return active;
}

static __attribute__((noinline)) void share_row(struct active_set *set, struct active_row *active)
{
    if (!active->held && (active->held = malloc(sizeof *active->held)))
        active->held->owner = active;
    if (!active->held ||
        !distinct_add(&set->distinct, active->held, active->branch, active->disjunct.row))
        fail_to_share(set);
}

/* Most lineages are one variable, whose hash is worked out only once. */
static inline bool count_variables(struct occurrences *occurrences, const struct row *row,
                                   uint64_t hash)
{
    if (row_extra(row))
        return occurrences_add(occurrences, row);
    if (!occurrences_reserve(occurrences, 1))
        return false;
    occurrences_count(occurrences, hash);
    return true;
}

static inline bool meets_outer(const struct active_set *set)
{
    return row_extra(set->outer) ? occurrences_knows(&set->occurrences, set->outer)
                                 : occurrences_has(&set->occurrences, set->outer_hash);
}

void active_set_add(struct active_set *set, enum branch branch, const struct row *row, decimal te)
{
    if (set->outer && set->occurrences.used == 0)
        set->outer_hash = row_hash(set->outer);
    uint64_t hash = row_hash(row);
    struct active_row *active = NULL;
    if (end_queue_reserve(&set->ends) && count_variables(&set->occurrences, row, hash))
        active = append(set, &set->lists[branch], branch, row);
    if (!active) {
        fail_memory(set->err);
        return;
    }
    if (te < DECIMAL_INFINITY)
        end_queue_push(&set->ends, te, active);
    active->hash = hash;
    active->is_apart =
        set->outer && hash != set->outer_hash && !row_extra(row) && !row_extra(set->outer);
    active->is_self = hash == set->outer_hash && set->outer && row_shape(row) == SHAPE_VARIABLE &&
                      same_event(row, set->outer);
    set->selves += active->is_self;
    if (set->is_shared)
        share_row(set, active);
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
    set->selves -= active->is_self;
    if (list->tree)
        list->tree = chance_tree_remove(list->tree, &active->node);
    if (row_extra(disjunct->row))
        occurrences_remove(&set->occurrences, disjunct->row);
    else
        occurrences_uncount(&set->occurrences, active->hash);
    kept_row_clear(&active->kept);
    disjunct->next = set->unused;
    set->unused = disjunct;
}

static void add_to_tree(struct active_list *list, struct disjunct *from)
{
    for (struct disjunct *disjunct = from; disjunct; disjunct = disjunct->next)
        list->tree = chance_tree_add(list->tree, &active_row_of(disjunct)->node,
                                     row_number(disjunct->row), disjunct->chance);
}

static void step_distinct(struct active_set *set, bool changes)
{
    const struct held_row *first[BRANCHES];
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        const struct active_list *list = &set->lists[branch];
        first[branch] = list->count ? active_row_of(list->head.next)->held : NULL;
    }
    if (!distinct_step(&set->distinct, changes, first))
        fail_to_share(set);
}

/* Enters the open window's rows, and then the newcomers. */
static __attribute__((noinline)) void start_sharing(struct active_set *set)
{
    set->is_shared = set->err->kind == ERROR_NONE;
    struct disjunct *next[BRANCHES];
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        next[branch] = set->lists[branch].head.next;
        for (size_t i = 0; i < set->lists[branch].count && set->is_shared; i++) {
            share_row(set, active_row_of(next[branch]));
            next[branch] = next[branch]->next;
        }
    }
    if (set->is_shared)
        step_distinct(set, true);
    for (size_t branch = 0; branch < BRANCHES; branch++)
        for (; next[branch] && set->is_shared; next[branch] = next[branch]->next)
            share_row(set, active_row_of(next[branch]));
}

static void announce_ends(struct active_set *set, decimal time)
{
    while (active_set_first_end(set) <= time)
        distinct_end(&set->distinct, ((struct active_row *)end_queue_pop(&set->ends))->held);
}

static __attribute__((noinline)) void step_shared(struct active_set *set, decimal time,
                                                  bool changes)
{
    announce_ends(set, time);
    for (struct held_row *held = SLIST_FIRST(&set->distinct.ended); held;
         held = SLIST_NEXT(held, ending))
        leave(set, held->owner);
    set->ran_on = !changes;
    step_distinct(set, changes);
    if (active_set_is_empty(set))
        stop_sharing(set);
}

void active_set_step(struct active_set *set, decimal time, bool changes)
{
    size_t newcomers = active_set_count_newcomers(set);
    size_t before = active_set_count_settled(set) + newcomers;
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        struct active_list *list = &set->lists[branch];
        list->count += list->newcomers;
        list->newcomers = 0;
        if (list->tree)
            add_to_tree(list, list->last_settled->next);
    }
    if (set->is_shared)
        step_shared(set, time, changes);
    while (active_set_first_end(set) <= time)
        leave(set, end_queue_pop(&set->ends));
    set->settled_selves = set->selves;
    if (changes)
        set->turnover = newcomers + before - active_set_count_settled(set);
    for (struct active_list *list = set->lists; list < set->lists + BRANCHES; list++) {
        list->last_settled = list->last;
        if (list->count > SHRUNK(MANY_ROWS) && !list->tree && set->occurrences.repeats == 0)
            add_to_tree(list, list->head.next);
    }
}

static __attribute__((noinline)) bool lineages_change(struct active_set *set, decimal time)
{
    if (!set->is_shared)
        start_sharing(set);
    if (!set->is_shared)
        return true;
    announce_ends(set, time);
    if (distinct_changes(&set->distinct, set->err))
        return true;
    /* The window runs on with the probabilities that it began with, so newcomers' must match. */
    for (size_t branch = 0; branch < BRANCHES; branch++)
        for (struct disjunct *disjunct = set->lists[branch].last_settled->next;
             disjunct && set->err->kind == ERROR_NONE; disjunct = disjunct->next)
            distinct_agrees(active_row_of(disjunct)->held, set->err);
    return false;
}

bool active_set_changes(struct active_set *set, decimal time)
{
    return set->occurrences.repeats == 0 || active_set_is_empty(set) || lineages_change(set, time);
}

bool active_set_describe(struct active_set *set, struct disjunction out[BRANCHES],
                         struct distinct_rows **distinct)
{
    bool apart = !set->ran_on && set->occurrences.repeats == 0;
    bool independent = apart && (!set->outer || set->settled_selves > 0 || !meets_outer(set));
    if (!independent && !set->is_shared &&
        bundles_pay(active_set_count_settled(set), set->turnover))
        start_sharing(set);
    if (!independent && set->is_shared) {
        *distinct = &set->distinct;
        distinct_describe(*distinct, set->turnover, out);
        return false;
    }
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        const struct active_list *list = &set->lists[branch];
        out[branch] = (struct disjunction){.first = list->head.next, .count = list->count};
        if (list->count > SHRUNK(MANY_ROWS) && list->tree) {
            out[branch].has_chance = true;
            out[branch].chance = list->tree->any;
        }
    }
    if (apart && set->settled_selves > 0) { /* wherever the outer row is true, so is B */
        out[BRANCH_B].has_chance = true;
        out[BRANCH_B].chance = CHANCE_CERTAIN;
    }
    return independent;
}
