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
    /* The outer row stays for many windows. Its address and its number tell when it is another. */
    struct disjunct outer, inner;
    uint64_t outer_number;
    struct disjunction just_outer, just_inner;
    struct text outer_facts, lone_facts[SIDES]; /* the latter where there is no inner row */
    struct correlated correlated;
    struct window_counts counts;
    struct error *err;
};

static inline void take_outer(struct builder *builder, const struct row *outer)
{
    if (outer == builder->outer.row && row_number(outer) == builder->outer_number)
        return;
    builder->outer = disjunct_of(outer, NULL);
    builder->outer_number = row_number(outer);
    builder->outer_facts = row_facts(outer);
    bool is_r = builder->rules.outer_side == SIDE_R;
    builder->lone_facts[SIDE_R] = is_r ? builder->outer_facts : row_stand_in(outer);
    builder->lone_facts[SIDE_S] = is_r ? builder->rules.no_s : builder->outer_facts;
}

static inline bool describe_overlapping(struct builder *builder, const struct window *window,
                                        struct result_row *row)
{
    const struct disjunct *inner = window->apart;
    if (!inner) {
        builder->inner = disjunct_of(window->inner, NULL);
        inner = &builder->inner;
    }
    builder->just_inner.first = inner;
    if (builder->rules.outer_side == SIDE_R) {
        row->lineage =
            (struct concatenation){CONNECT_AND, &builder->just_outer, &builder->just_inner};
        row->chance = chance_and(builder->outer.chance, inner->chance);
        row->facts[SIDE_R] = builder->outer_facts;
        row->facts[SIDE_S] = row_facts(window->inner);
    } else {
        row->lineage =
            (struct concatenation){CONNECT_AND, &builder->just_inner, &builder->just_outer};
        row->chance = chance_and(inner->chance, builder->outer.chance);
        row->facts[SIDE_R] = row_facts(window->inner);
        row->facts[SIDE_S] = builder->outer_facts;
    }
    return window->apart || rows_independent(window->outer, window->inner);
}

/* Counts the window, gives its row facts and a lineage, and returns whether its chance is surely a
 * product. Only then has it its chance too. */
static inline bool describe_joined(struct builder *builder, const struct window *window,
                                   struct result_row *row)
{
    static const struct disjunction no_rows;
    take_outer(builder, window->outer);
    if (window->kind == WINDOW_OVERLAPPING) {
        builder->counts.overlapping++;
        return describe_overlapping(builder, window, row);
    }
    memcpy(row->facts, builder->lone_facts, sizeof row->facts);
    if (window->kind == WINDOW_UNMATCHED) {
        builder->counts.unmatched++;
        row->lineage = (struct concatenation){CONNECT_AND_NOT, &builder->just_outer, &no_rows};
        row->chance = builder->outer.chance;
        return true;
    }
    builder->counts.negating++;
    row->lineage = (struct concatenation){builder->rules.connective, &builder->just_outer,
                                          &window->active[BRANCH_B]};
    if (window->independent)
        row->chance = connect(builder->rules.connective, builder->outer.chance,
                              disjunction_chance(row->lineage.b));
    return window->independent;
}

/* A set operation's window may lack a branch that the operation needs. */
static inline bool is_complete(const struct concatenation *lineage)
{
    return lineage->connective == CONNECT_OR ||
           (lineage->a->count > 0 && (lineage->b->count > 0 || lineage->connective != CONNECT_AND));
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

/* With `solve`, the row gets its chance, and is passed on only if that keeps it. */
static inline bool settle(struct builder *builder, const struct window *window,
                          struct result_row *row, bool independent, bool solve)
{
    row->window = window;
    row->outer_side = builder->rules.outer_side;
    return (independent ||
            resolve_repeats(builder, window, &row->lineage, solve ? &row->chance : NULL)) &&
           (!solve || is_kept(&builder->rules, row->chance));
}

static __attribute__((noinline)) void build_merged(struct builder *builder,
                                                   const struct window *window, bool solve)
{
    struct result_row row;
    row.lineage = (struct concatenation){builder->rules.connective, &window->active[BRANCH_A],
                                         &window->active[BRANCH_B]};
    if (solve && !is_complete(&row.lineage))
        return;
    builder->counts.merged++;
    if (window->independent)
        row.chance = independent_chance(&row.lineage);
    if (!settle(builder, window, &row, window->independent, solve))
        return;
    /* Only now are its rows surely listed. */
    row.facts[SIDE_R] =
        row_facts((row.lineage.a->count ? row.lineage.a : row.lineage.b)->first->row);
    row.facts[SIDE_S] = builder->rules.no_s;
    builder->next->consume(builder->next, &row);
}

static inline void build(struct builder *builder, const struct window *window, bool solve)
{
    struct result_row row;
    if (!window->outer)
        build_merged(builder, window, solve);
    else if (settle(builder, window, &row, describe_joined(builder, window, &row), solve))
        builder->next->consume(builder->next, &row);
}

static __attribute__((flatten)) void solve_window(struct window_consumer *self,
                                                  const struct window *window)
{
    build((struct builder *)self, window, true);
}

static void list_window(struct window_consumer *self, const struct window *window)
{
    build((struct builder *)self, window, false);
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
                                .just_outer = {.first = &builder->outer, .count = 1},
                                .just_inner.count = 1,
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
