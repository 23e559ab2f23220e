#include "driver/inner_side.h"

#include "join/cover.h"

/* Whether, wherever a certain match holds, nothing else that holds there shows. */
static bool certain_rows_cover(const struct job *job, const struct pass *pass)
{
    const struct operation *operation = job->operation;
    bool drops_impossible = operation->roles & ROLE(CHANCE) && !job->keep_zero;
    bool hides_matches = job->whole && job->notation == NOTATION_NONE;
    return ((operation->connective == CONNECT_AND_NOT && drops_impossible) || hides_matches) &&
           !(pass->kinds & WINDOW_OVERLAPPING);
}

/* The threads' copies of long rows may have the other half. */
static size_t memory_for_index(const struct plan *plan, const struct tables *tables)
{
    struct budget budget = budget_of(plan->job);
    size_t taken = sorter_memory(tables->sorters[SIDE_R]) + sorter_memory(tables->sorters[SIDE_S]);
    return (budget.scratch + budget.rows - smaller(taken, budget.rows)) / 2;
}

bool inner_side_open(struct inner_side *side, struct pass *pass, const struct plan *plan,
                     struct tables *tables, struct error *err)
{
    const struct theta *theta = plan->theta;
    enum side inner = other_side(pass->residual.outer_side);
    struct table *table = sorter_table(tables->sorters[inner]);
    if (theta_tests_rows(theta, inner)) {
        if (!admitted_select(&side->admitted, table, theta, inner, err))
            return false;
        table = &side->admitted.table;
    }
    pass->inner[BRANCH_B] = table;
    if (theta_suits_boxes(theta)) {
        pass->index = &side->index;
        inner_index_init(pass->index, table, pass->outer, box_shape_of(theta, inner),
                         &tables->spill, memory_for_index(plan, tables));
    }
    if (!tables->loads[inner].has_certain || !certain_rows_cover(plan->job, pass))
        return true;
    pass->skip_certain = !theta_tests_pairs(theta);
    pass->skip_certain_matches = !pass->skip_certain && !boxes_may_overflow(theta);
    return !pass->skip_certain || cover_certain(table, err);
}

void inner_side_close(struct inner_side *side)
{
    inner_index_free(&side->index);
    admitted_free(&side->admitted);
}
