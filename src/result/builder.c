/* A window's lineage is `A op B` (concat.h), and its facts are those of the rows in it:
 *
 *   window        A           op               B               R's facts   S's facts
 *   unmatched     outer row                                    outer row   none
 *   overlapping   row of R    and              row of S        row of R    row of S
 *   negating      outer row   the operation's  active rows     outer row   none
 *   of a set      R's active  the operation's  S's active      first row
 *
 * Where S is the outer side, its row gives the facts of both: its keys stand in for R's. */
#include "result/builder.h"

#include "active/distinct_rows.h"
#include "active/occurrences.h"
#include "result/correlated.h"

#include <stdlib.h>

struct builder {
    struct window_consumer consumer; /* first, so that its address is the builder's */
    struct row_consumer *next;
    struct result_rules rules;
    /* Of the row being built, where a branch is one row. */
    struct disjunct a, b;
    struct disjunction just_a, just_b;
    struct correlated correlated;
    struct window_counts counts;
    struct error *err;
};

/* Gives the row its lineage, and returns whether its chance is surely a product. Only then has
 * it its chance too. */
static inline bool concatenate(struct builder *builder, const struct window *window,
                               struct result_row *row)
{
    static const struct disjunction no_rows;
    builder->a.row = window->outer;
    switch (window->kind) {
    case WINDOW_UNMATCHED:
        row->lineage = (struct concatenation){CONNECT_AND_NOT, &builder->just_a, &no_rows};
        row->chance = row_chance(window->outer);
        return true;
    case WINDOW_OVERLAPPING:
        builder->a.row = builder->rules.outer_side == SIDE_R ? window->outer : window->inner;
        builder->b.row = builder->rules.outer_side == SIDE_R ? window->inner : window->outer;
        row->lineage = (struct concatenation){CONNECT_AND, &builder->just_a, &builder->just_b};
        row->chance = chance_and(row_chance(builder->a.row), row_chance(builder->b.row));
        return rows_independent(window->outer, window->inner);
    default:
        row->lineage = (struct concatenation){
            builder->rules.connective, window->outer ? &builder->just_a : &window->active[BRANCH_A],
            &window->active[BRANCH_B]};
        if (window->independent)
            row->chance = independent_chance(&row->lineage);
        return window->independent;
    }
}

/* A set operation's window may lack a branch that the operation needs. */
static inline bool is_complete(const struct concatenation *lineage)
{
    return lineage->connective == CONNECT_OR ||
           (lineage->a->count > 0 && (lineage->b->count > 0 || lineage->connective != CONNECT_AND));
}

static inline void count_window(struct window_counts *counts, const struct window *window)
{
    if (window->kind == WINDOW_OVERLAPPING)
        counts->overlapping++;
    else if (window->kind == WINDOW_UNMATCHED)
        counts->unmatched++;
    else if (window->outer)
        counts->negating++;
    else
        counts->merged++;
}

/* Many rows are not even listed, if their components give the chance and nobody reads their text.
 */
static bool solve_repeats(struct builder *builder, const struct window *window,
                          struct concatenation *lineage, struct chance *chance)
{
    struct distinct_rows *distinct = window->kind == WINDOW_NEGATING ? window->distinct : NULL;
    bool solved = false;
    if (distinct && chance &&
        !distinct_chance(distinct, window->outer, chance, &solved, builder->err))
        return false;
    if (solved && !(builder->rules.shows_lineage && is_kept(&builder->rules, *chance)))
        return true;
    return (!distinct || distinct_list(distinct, builder->err)) &&
           correlated_chance(&builder->correlated, lineage, solved ? NULL : chance, builder->err);
}

/* As correlated_chance, with the place in its error. */
static __attribute__((noinline)) bool resolve_repeats(struct builder *builder,
                                                      const struct window *window,
                                                      struct concatenation *lineage,
                                                      struct chance *chance)
{
    struct error *err = builder->err;
    if (err->kind != ERROR_NONE)
        return false;
    if (solve_repeats(builder, window, lineage, chance))
        return true;
    name_place(&builder->rules, "window", window->ts, err);
    return false;
}

/* Completes a row that has its lineage, and hands it on. */
static inline void pass_on(struct builder *builder, const struct window *window,
                           struct result_row *row)
{
    const struct row *first = (row->lineage.a->count ? row->lineage.a : row->lineage.b)->first->row;
    row->facts[SIDE_R] = row_facts(first);
    row->facts[SIDE_S] = builder->rules.no_s;
    if (window->kind == WINDOW_OVERLAPPING) {
        row->facts[SIDE_S] = row_facts(builder->b.row);
    } else if (builder->rules.outer_side == SIDE_S) {
        row->facts[SIDE_R] = row_stand_in(first);
        row->facts[SIDE_S] = row_facts(first);
    }
    row->window = window;
    row->outer_side = builder->rules.outer_side;
    builder->next->consume(builder->next, row);
}

static __attribute__((flatten)) void solve_window(struct window_consumer *self,
                                                  const struct window *window)
{
    struct builder *builder = (struct builder *)self;
    struct result_row row;
    bool independent = concatenate(builder, window, &row);
    if (!is_complete(&row.lineage))
        return;
    count_window(&builder->counts, window);
    if ((independent || resolve_repeats(builder, window, &row.lineage, &row.chance)) &&
        is_kept(&builder->rules, row.chance))
        pass_on(builder, window, &row);
}

static void list_window(struct window_consumer *self, const struct window *window)
{
    struct builder *builder = (struct builder *)self;
    struct result_row row;
    count_window(&builder->counts, window);
    if (concatenate(builder, window, &row) || resolve_repeats(builder, window, &row.lineage, NULL))
        pass_on(builder, window, &row);
}

static void close_builder(struct window_consumer *self, struct window_counts *sum)
{
    struct builder *builder = (struct builder *)self;
    sum->overlapping += builder->counts.overlapping;
    sum->unmatched += builder->counts.unmatched;
    sum->negating += builder->counts.negating;
    sum->merged += builder->counts.merged;
    builder->next->close(builder->next, sum);
    correlated_free(&builder->correlated);
    free(builder);
}

struct window_consumer *open_solved(const struct result_rules *rules, struct row_consumer *next,
                                    struct error *err)
{
    struct builder *builder = allocate(sizeof *builder, err);
    if (!builder)
        return NULL;
    *builder = (struct builder){.consumer = {solve_window, close_builder},
                                .next = next,
                                .rules = *rules,
                                .just_a = {.first = &builder->a, .count = 1},
                                .just_b = {.first = &builder->b, .count = 1},
                                .correlated.epsilon = rules->epsilon,
                                .err = err};
    return &builder->consumer;
}

struct window_consumer *open_listed(const struct result_rules *rules, struct row_consumer *next,
                                    struct error *err)
{
    struct window_consumer *consumer = open_solved(rules, next, err);
    if (consumer)
        consumer->consume = list_window;
    return consumer;
}
