/* A filter is a θ with one side, no key and no operands: its tree is evaluated on the row itself.
 *
 * To rule a row out early, the conditions under AND, OR and NOT are asked one by one. One that
 * needs ts, te or p, or that meets a cell which it cannot read, may have any truth. */
#include "theta/filter.h"

#include "theta/planner.h"
#include "theta/row_fault.h"

#include <stdlib.h>

struct filter {
    struct theta theta;
    enum side side;
};

struct filter_reader {
    const struct theta *theta;
    struct workspace space;
};

struct filter *filter_compile(struct text_list where, const struct schema *schema, enum side side,
                              struct error *err)
{
    struct filter *filter = allocate(sizeof *filter, err);
    if (!filter)
        return NULL;
    *filter = (struct filter){
        {.option = "--where", .scope = side_bit(side), .schemas = {schema, schema}}, side};
    const struct expr *all = plan_conjuncts(&filter->theta, where, err);
    if (all) {
        filter->theta.residual = all->count == 1 ? expr_arg(all, 0) : all;
        return filter;
    }
    filter_free(filter);
    return NULL;
}

void filter_free(struct filter *filter)
{
    if (filter)
        theta_release(&filter->theta);
    free(filter);
}

bool filter_needs_values(const struct filter *filter)
{
    return filter->theta.residual->uses & USES_VALUES;
}

bool filter_reads(const struct filter *filter, size_t column)
{
    return expr_reads(filter->theta.residual, column);
}

void filter_explain(const struct filter *filter, struct buffer *out)
{
    theta_show_residual(&filter->theta, "true", out);
}

bool filter_check_types(const struct filter *filter, struct error *err)
{
    return theta_check_types(&filter->theta, err);
}

struct profile *filter_profile(struct filter *filter)
{
    return &filter->theta.profile;
}

struct filter_reader *filter_reader_new(const struct filter *filter, struct error *err)
{
    const struct theta *theta = &filter->theta;
    struct filter_reader *reader = allocate(sizeof *reader, err);
    if (!reader)
        return NULL;
    reader->theta = theta;
    if (workspace_init(&reader->space, theta->schemas[filter->side], filter->side, &theta->profile,
                       err))
        return reader;
    free(reader);
    return NULL;
}

void filter_reader_finish(struct filter *filter, struct filter_reader *reader)
{
    if (!reader)
        return;
    if (filter)
        profile_merge(&filter->theta.profile, &reader->space.profile);
    workspace_free(&reader->space);
    free(reader);
}

/* Whether a condition may be true, or false if that is `wanted`. `unknown` is USES_VALUES, or 0 if
 * the row has them. */
static bool may_be(struct workspace *space, const struct expr *node, enum truth wanted,
                   unsigned unknown)
{
    if (node->kind == EXPR_NOT)
        return may_be(space, expr_arg(node, 0), truth_if(wanted == TRUTH_FALSE), unknown);
    if (node->kind == EXPR_AND || node->kind == EXPR_OR) {
        bool needs_all = (node->kind == EXPR_AND) == (wanted == TRUTH_TRUE);
        for (size_t i = 0; i < node->count; i++)
            if (may_be(space, expr_arg(node, i), wanted, unknown) != needs_all)
                return !needs_all;
        return needs_all;
    }
    if (node->uses & unknown)
        return true;
    struct evaluation eval;
    evaluation_start(&eval, space);
    return evaluate_condition(&eval, node) == wanted || eval.fault != FAULT_NONE;
}

/* The profile gets only the cells that had a say. */
static bool is_ruled_out(struct filter_reader *reader, unsigned unknown)
{
    struct workspace *space = &reader->space;
    profile_start_row(&space->profile);
    if (may_be(space, reader->theta->residual, TRUTH_TRUE, unknown))
        return false;
    profile_note_row(&space->profile, space->side, space->row.cells, space->row.line);
    return true;
}

bool filter_rules_out(struct filter_reader *reader, const struct text *cells, uint64_t line)
{
    reader->space.row.cells = cells;
    reader->space.row.line = line;
    return is_ruled_out(reader, USES_VALUES);
}

bool filter_keeps(struct filter_reader *reader, const struct row_values *row, bool *keep,
                  struct error *err)
{
    struct workspace *space = &reader->space;
    struct evaluation eval;
    evaluation_start(&eval, space);
    space->row = *row;
    *keep = evaluate_condition(&eval, reader->theta->residual) == TRUTH_TRUE;
    if (eval.fault == FAULT_NONE) {
        profile_note_row(&space->profile, space->side, row->cells, row->line);
        return true;
    }
    *keep = false;
    return (eval.fault != FAULT_SYSTEM && is_ruled_out(reader, 0)) ||
           fail_row(reader->theta, &eval, err);
}
