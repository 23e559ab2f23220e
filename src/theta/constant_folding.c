/* From the leaves up: drops calls that change nothing, evaluates constants, and sorts lists of
 * constants for binary search. A node with two parents is folded twice, to no further effect. */
#include "theta/constant_folding.h"

#include "theta/caret.h"
#include "theta/evaluator.h"
#include "theta/functions.h"

#include <stdlib.h>

static struct expr *without_idle_call(struct expr *node)
{
    struct expr *arg = node->count > 0 ? expr_arg(node, 0) : node;
    switch (node->kind) {
    case EXPR_TEXT:
        return arg->type == TYPE_TEXT ? arg : node;
    case EXPR_NUM:
        if (arg->kind == EXPR_TEXT)
            return expr_arg(arg, 0);
        return arg->type == TYPE_NUMBER ? arg : node;
    case EXPR_CALL:
        return arg->kind == EXPR_TEXT && node->function->keeps_numerals ? arg : node;
    default:
        return node;
    }
}

static bool fail_constant(const struct expr *node, enum fault fault, const struct workspace *space,
                          struct error *err)
{
    if (fault == FAULT_SYSTEM)
        return workspace_fail(space, err);
    if (fault == FAULT_NO_NUMBER)
        return fail_at(err, &node->span,
                       "this text is no number, but is used as one; to compare text, put text() "
                       "around the number");
    if (fault == FAULT_PART_OF_MONTH)
        return fail_at(err, &node->span,
                       "a time cannot be moved by a fraction of a month; give the length in days");
    return fail_at(err, &node->span, "this number is beyond 64 bits; use smaller numbers");
}

static bool make_constant(struct expr *node, struct error *err)
{
    struct workspace space = {0};
    struct evaluation eval = {.space = &space};
    node->value = evaluate(&eval, node);
    node->kind = EXPR_CONSTANT;
    node->count = 0;
    if (node->type == TYPE_TEXT && node->value.text.ptr) {
        buffer_append(&node->bytes, node->value.text);
        node->value.text = buffer_text(&node->bytes);
    }
    bool made = eval.fault == FAULT_NONE || fail_constant(node, eval.fault, &space, err);
    workspace_free(&space);
    return made && (!node->bytes.failed || fail_memory(err));
}

static int compare_constants(const void *a, const void *b)
{
    const struct expr *first = ((const struct edge *)a)->node;
    const struct expr *second = ((const struct edge *)b)->node;
    return value_compare(first->type, first->value, second->value);
}

static void sort_list(struct expr *node)
{
    for (size_t i = 1; i < node->count; i++) {
        const struct expr *item = expr_arg(node, i);
        if (item->kind != EXPR_CONSTANT || value_is_null(item->type, item->value))
            return;
    }
    qsort(node->args + 1, node->count - 1, sizeof *node->args, compare_constants);
    node->kind = EXPR_IN_SORTED;
}

/* abs(a - b) is what a tolerance is written with, so it runs for many pairs. */
static bool fuse_distance(struct expr *node, struct error *err)
{
    const struct expr *sum = expr_arg(node, 0);
    if (sum->kind != EXPR_ARITHMETIC || sum->count != 2 || sum->args[1].sign != '-')
        return true;
    node->kind = EXPR_DISTANCE;
    node->args[0].node = expr_arg(sum, 0);
    return expr_add(node, expr_arg(sum, 1), err);
}

static bool splits_month(const struct expr *months)
{
    return months->kind == EXPR_CONSTANT && number_is_finite(months->value.number) &&
           decimal_fraction(months->value.number) != 0;
}

struct expr *fold_constants(struct expr *node, struct error *err)
{
    for (size_t i = 0; i < node->count; i++) {
        node->args[i].node = fold_constants(expr_arg(node, i), err);
        if (!node->args[i].node)
            return NULL;
    }
    if (node->sides == 0)
        return node->kind == EXPR_CONSTANT || make_constant(node, err) ? node : NULL;
    if (node->kind == EXPR_MOVE && splits_month(expr_arg(node, 1 + PART_MONTHS))) {
        (void)fail_constant(node, FAULT_PART_OF_MONTH, NULL, err);
        return NULL;
    }
    if (node->kind == EXPR_IN)
        sort_list(node);
    if (node->kind == EXPR_CALL && node->function->of_number == number_abs &&
        !fuse_distance(node, err))
        return NULL;
    node = without_idle_call(node);
    if (node->kind != EXPR_CALL || node->type != TYPE_TEXT || node->sides != BOTH_SIDES)
        return node;
    caret_error(err, &node->span, "this function takes the columns of one input only");
    return NULL;
}
