#include "active/components.h"

#include <stdlib.h>

/* An outcome has a bit for each branch in which some row is true. */
enum { NEITHER, ONLY_A, ONLY_B, BOTH, OUTCOMES };

struct variable_use {
    struct chain_link link; /* first, so that its address is the use's */
    struct linked_row *row;
    struct variable_use *next; /* of that row */
    uint64_t search;           /* the last that followed this variable */
};

struct linked_row {
    const struct kept_row *kept;
    enum branch branch;
    uint64_t key; /* its branch, then its event's hash */
    uint64_t search;
    struct variable_use *uses;
    struct component *component;   /* or NULL */
    LIST_ENTRY(linked_row) beside; /* in that, or among the loose */
};

struct found_row {
    uint64_t key; /* the row's, at hand for sorting */
    struct linked_row *row;
};

struct odds {
    double of[OUTCOMES];
    size_t largest; /* the most rows in a component of both branches; SIZE_MAX if one could not be
                       solved */
};

struct component {
    struct treap_node node; /* first, so that its address is the component's */
    struct linked_rows rows;
    struct odds own, below;
    bool is_stale; /* `below` is, and so is that of the components above */
};

void components_init(struct components *components, enum connective connective)
{
    *components = (struct components){.connective = connective,
                                      .row_pool.item_size = sizeof(struct linked_row),
                                      .use_pool.item_size = sizeof(struct variable_use),
                                      .component_pool.item_size = sizeof(struct component)};
}

void components_free(struct components *components)
{
    chain_table_free(&components->uses);
    pool_free(&components->row_pool, NULL);
    pool_free(&components->use_pool, NULL);
    pool_free(&components->component_pool, NULL);
    free(components->found);
    free(components->subformulas);
    solver_free(components->solver);
}

static struct odds multiply_odds(const struct odds *a, const struct odds *b)
{
    struct odds product = {.largest = larger(a->largest, b->largest)};
    for (unsigned i = 0; i < OUTCOMES; i++)
        for (unsigned j = 0; a->of[i] > 0 && j < OUTCOMES; j++)
            product.of[i | j] += b->of[j] > 0 ? chance_times(a->of[i], b->of[j]) : 0;
    return product;
}

/* Products wait until they are asked for, since several changes mostly come together. */
static void mark_stale(struct treap_node *node)
{
    ((struct component *)node)->is_stale = true;
}

static const struct odds *odds_below(struct treap_node *node)
{
    struct component *component = (struct component *)node;
    if (component->is_stale) {
        component->below =
            node->left ? multiply_odds(odds_below(node->left), &component->own) : component->own;
        if (node->right)
            component->below = multiply_odds(&component->below, odds_below(node->right));
        component->is_stale = false;
    }
    return &component->below;
}

static void move_row(struct linked_row *row, struct linked_rows *list, struct component *component)
{
    LIST_REMOVE(row, beside);
    LIST_INSERT_HEAD(list, row, beside);
    row->component = component;
}

static void dissolve(struct components *components, struct component *component)
{
    if (!component)
        return;
    while (!LIST_EMPTY(&component->rows))
        move_row(LIST_FIRST(&component->rows), &components->loose, NULL);
    components->tree = treap_remove(components->tree, &component->node, mark_stale);
    pool_give(&components->component_pool, component);
}

static bool add_use(struct components *components, struct linked_row *row, uint64_t variable)
{
    struct variable_use *use = pool_take(&components->use_pool);
    if (!use || !chain_table_add(&components->uses, &use->link, variable))
        return false;
    use->row = row;
    use->next = row->uses;
    row->uses = use;
    return true;
}

struct linked_row *components_add(struct components *components, const struct kept_row *kept,
                                  enum branch branch)
{
    struct linked_row *row = pool_take(&components->row_pool);
    if (!row)
        return NULL;
    *row = (struct linked_row){kept, branch,
                               .key = event_hash(kept->row) >> 1 | (uint64_t)branch << 63};
    LIST_INSERT_HEAD(&components->loose, row, beside);
    struct row_variables variables = row_variables(kept->row);
    for (size_t i = 0; i < variables.open_count; i++) {
        if (!add_use(components, row, hash_at(&variables, i))) {
            components_remove(components, row);
            return NULL;
        }
    }
    return row;
}

void components_remove(struct components *components, struct linked_row *row)
{
    dissolve(components, row->component);
    LIST_REMOVE(row, beside);
    for (struct variable_use *use = row->uses, *next; use; use = next) {
        next = use->next;
        chain_table_remove(&components->uses, &use->link);
        pool_give(&components->use_pool, use);
    }
    pool_give(&components->row_pool, row);
}

static bool find_row(struct components *components, struct linked_row *row)
{
    if (row->search == components->search)
        return true;
    if (!ARRAY_RESERVE(components->found, components->found_capacity, components->found_count + 1))
        return false;
    row->search = components->search;
    dissolve(components, row->component);
    components->found[components->found_count++] = (struct found_row){row->key, row};
    components->found_in_a += row->branch == BRANCH_A;
    return true;
}

/* Lists the rows of the first loose row's component. False if memory is short. */
static bool find_component(struct components *components)
{
    components->search++;
    components->found_count = components->found_in_a = 0;
    bool found = find_row(components, LIST_FIRST(&components->loose));
    for (size_t i = 0; found && i < components->found_count; i++) {
        for (const struct variable_use *own = components->found[i].row->uses; own;
             own = own->next) {
            if (own->search == components->search)
                continue;
            for (struct chain_link *link = chain_first(&components->uses, own->link.hash);
                 link && found; link = chain_next(link)) {
                ((struct variable_use *)link)->search = components->search;
                found = find_row(components, ((struct variable_use *)link)->row);
            }
        }
    }
    return found;
}

/* How many they are if they are in both branches; else 0. */
static size_t found_in_both(const struct components *components)
{
    bool both = components->found_in_a > 0 && components->found_in_a < components->found_count;
    return both ? components->found_count : 0;
}

static int compare_found(const void *a, const void *b)
{
    uint64_t first = ((const struct found_row *)a)->key;
    uint64_t second = ((const struct found_row *)b)->key;
    return (first > second) - (first < second);
}

/* Rows of both branches are listed twice over, so that either branch can stand first. */
static void list_subformulas(struct components *components)
{
    size_t count = components->found_count;
    qsort(components->found, count, sizeof *components->found, compare_found);
    for (size_t i = 0; i < count; i++) {
        const struct row *row = components->found[i].row->kept->row;
        components->subformulas[i] = (struct subformula){row_formula(row), row_chance(row)};
    }
    memcpy(components->subformulas + count, components->subformulas,
           found_in_both(components) * sizeof *components->subformulas);
}

/* Why one cannot be solved is for the whole window to say. */
static bool solve_found(struct components *components, double *of)
{
    size_t count = components->found_count;
    size_t a_count = components->found_in_a;
    list_subformulas(components);
    const struct subformula *rows = components->subformulas;
    struct solver *solver = components->solver;
    struct error ignored;
    struct chance any = rows[0].chance;
    if (count > 1 && !solver_chance(solver, CONNECT_OR, rows, count, count, &any, &ignored))
        return false;
    of[NEITHER] = any.q;
    if (a_count == count || a_count == 0) {
        of[a_count ? ONLY_A : ONLY_B] = any.p;
        return count == 1 || a_count > 0 || components->connective != CONNECT_AND_NOT ||
               solver_knows_complement(solver, any);
    }
    struct chance chances[OUTCOMES] = {0};
    bool solved =
        solver_knows_complement(solver, any) &&
        solver_chance(solver, CONNECT_AND_NOT, rows, a_count, count, &chances[ONLY_A], &ignored) &&
        solver_chance(solver, CONNECT_AND_NOT, rows + a_count, count - a_count, count,
                      &chances[ONLY_B], &ignored) &&
        solver_chance(solver, CONNECT_AND, rows, a_count, count, &chances[BOTH], &ignored);
    for (unsigned i = ONLY_A; i < OUTCOMES; i++)
        of[i] = chances[i].p;
    return solved;
}

static bool make_component(struct components *components)
{
    size_t count = components->found_count;
    if (!ARRAY_RESERVE(components->subformulas, components->subformula_capacity,
                       count + found_in_both(components)))
        return false;
    struct component *component = pool_take(&components->component_pool);
    if (!component)
        return false;
    *component = (struct component){0};
    component->own.largest =
        solve_found(components, component->own.of) ? found_in_both(components) : SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        component->node.key += components->found[i].row->key;
        move_row(components->found[i].row, &component->rows, component);
    }
    components->tree = treap_add(components->tree, &component->node, mark_stale);
    return true;
}

static struct chance connect_odds(enum connective connective, const struct odds *odds)
{
    unsigned wanted = connective == CONNECT_AND ? BOTH : ONLY_A;
    struct chance chance = {0, 0};
    for (unsigned i = 0; i < OUTCOMES; i++)
        *(i == wanted ? &chance.p : &chance.q) += odds->of[i];
    return chance_tidy(chance);
}

bool components_chance(struct components *components, size_t most, struct chance *out, bool *solved,
                       struct error *err)
{
    *solved = false;
    if (!components->solver)
        components->solver = solver_new(0, err);
    if (!components->solver)
        return false;
    while (!LIST_EMPTY(&components->loose)) {
        if (!find_component(components))
            return fail_memory(err);
        if (found_in_both(components) > most)
            return true;
        if (!make_component(components))
            return fail_memory(err);
    }
    *solved = components->tree && odds_below(components->tree)->largest <= most;
    if (*solved)
        *out = connect_odds(components->connective, odds_below(components->tree));
    return true;
}
