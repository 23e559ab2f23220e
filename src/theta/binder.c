/* A column is text until its use says otherwise. Text that meets a number, or arithmetic, is
 * wrapped in num(); two bare columns under `<` are wrapped in order keys. Nothing else converts by
 * itself. BETWEEN and IN mean the comparisons that SQL defines them by, each typed on its own.
 * What has a time or a length among its arguments is left to time_binder.h. */
#include "theta/binder.h"

#include "theta/caret.h"
#include "theta/chance_number.h"
#include "theta/dimensions.h"
#include "theta/resolver.h"
#include "theta/time_binder.h"

static bool need_condition(const struct expr *node, struct error *err)
{
    return node->type == TYPE_TRUTH ||
           fail_at(err, &node->span,
                   "this is a value where a condition is needed; compare it with something, as in "
                   "r.a = s.a or r.a = 'true' (-k joins on equal columns)");
}

static bool need_value(const struct expr *node, struct error *err)
{
    return node->type != TYPE_TRUTH ||
           fail_at(err, &node->span,
                   "this is a condition where a number or text is needed; join conditions with AND "
                   "or OR, and write a cell's text in single quotes, as in 'true'");
}

static bool need_no_dimension(const struct expr *node, struct error *err)
{
    return node->dimension == DIMENSION_NONE ||
           fail_at(err, &node->span,
                   "a time or a length has no text; compare it with another, as in BETWEEN "
                   "'2024-03-01' AND '2024-04-01'");
}

static bool need_text(const struct expr *node, struct error *err)
{
    return need_value(node, err) && need_no_dimension(node, err) &&
           (node->type == TYPE_TEXT ||
            fail_at(err, &node->span, "this is a number where text is needed; use text()"));
}

static bool make_number(struct theta *theta, struct edge *arg, struct error *err)
{
    if (!need_value(arg->node, err))
        return false;
    if (arg->node->type == TYPE_TEXT)
        arg->node = expr_around(&theta->arena, EXPR_NUM, TYPE_NUMBER, arg->node, err);
    return arg->node != NULL;
}

static bool make_order_keys(struct theta *theta, struct edge args[2], struct error *err)
{
    for (size_t i = 0; i < 2; i++)
        args[i].node = expr_around(&theta->arena, EXPR_ORDER_KEY, TYPE_TEXT, args[i].node, err);
    return args[0].node && args[1].node &&
           profile_add_pair(&theta->profile, args[0].node, args[1].node, err);
}

static bool has_argument(const struct expr *node, enum expr_kind kind)
{
    for (size_t i = 0; i < node->count; i++)
        if (expr_arg(node, i)->kind == kind)
            return true;
    return false;
}

static bool has_dimension(const struct expr *node)
{
    for (size_t i = 0; i < node->count; i++)
        if (expr_arg(node, i)->dimension != DIMENSION_NONE)
            return true;
    return false;
}

static bool need_values(const struct expr *node, struct error *err)
{
    for (size_t i = 0; i < node->count; i++)
        if (!need_value(expr_arg(node, i), err))
            return false;
    return true;
}

/* Makes numbers of all that a node compares. Those that meet p are rounded as p was when it was
 * read. */
static bool compare_as_numbers(struct theta *theta, struct expr *node, struct error *err)
{
    bool meets_chance = has_argument(node, EXPR_CHANCE);
    for (struct edge *arg = node->args; arg < node->args + node->count; arg++) {
        if (!make_number(theta, arg, err))
            return false;
        if (!meets_chance || arg->node->kind == EXPR_CHANCE)
            continue;
        arg->node = expr_around(&theta->arena, EXPR_CALL, TYPE_NUMBER, arg->node, err);
        if (!arg->node)
            return false;
        arg->node->function = &chance_rounding;
    }
    return true;
}

static bool type_comparison(struct theta *theta, struct expr *node, struct error *err)
{
    if (has_dimension(node))
        return need_values(node, err) && bind_time_comparison(theta, node, err);
    const struct expr *a = expr_arg(node, 0);
    const struct expr *b = expr_arg(node, 1);
    bool orders = !(node->outcomes & OUTCOME_LESS) != !(node->outcomes & OUTCOME_GREATER);
    if (a->type == TYPE_TRUTH && b->type == TYPE_TRUTH && !orders)
        return true;
    if (a->type != TYPE_TEXT || b->type != TYPE_TEXT)
        return compare_as_numbers(theta, node, err);
    return !orders || a->kind != EXPR_COLUMN || b->kind != EXPR_COLUMN ||
           make_order_keys(theta, node->args, err);
}

static bool type_between(struct theta *theta, struct expr *node, struct error *err)
{
    static const unsigned outcomes[] = {OUTCOME_GREATER | OUTCOME_EQUAL,
                                        OUTCOME_LESS | OUTCOME_EQUAL};
    struct expr *subject = expr_arg(node, 0);
    for (size_t i = 0; i < 2; i++) {
        struct expr *test = expr_around(&theta->arena, EXPR_COMPARE, TYPE_TRUTH, subject, err);
        if (!expr_add(test, expr_arg(node, i + 1), err))
            return false;
        test->outcomes = outcomes[i];
        if (!type_comparison(theta, test, err))
            return false;
        node->args[i].node = test;
    }
    node->kind = EXPR_AND;
    node->count = 2;
    return true;
}

/* Text IN (numbers and text) becomes an OR of two lists. */
static bool split_list(struct theta *theta, struct expr *node, struct error *err)
{
    struct expr *subject = expr_arg(node, 0);
    struct expr *texts = expr_around(&theta->arena, EXPR_IN, TYPE_TRUTH, subject, err);
    struct expr *numbers = expr_around(&theta->arena, EXPR_IN, TYPE_TRUTH, subject, err);
    if (!texts || !numbers || !make_number(theta, &numbers->args[0], err))
        return false;
    for (size_t i = 1; i < node->count; i++) {
        struct expr *item = expr_arg(node, i);
        if (!need_value(item, err) ||
            !expr_add(item->type == TYPE_TEXT ? texts : numbers, item, err))
            return false;
    }
    node->kind = EXPR_OR;
    node->args[0].node = numbers;
    node->args[1].node = texts;
    node->count = 2;
    return true;
}

static bool type_in(struct theta *theta, struct expr *node, struct error *err)
{
    if (has_dimension(node))
        return need_values(node, err) && bind_time_comparison(theta, node, err);
    enum type type = expr_arg(node, 0)->type;
    size_t alike = 0;
    for (size_t i = 1; i < node->count; i++)
        alike += expr_arg(node, i)->type == type;
    if (alike == node->count - 1 && type != TYPE_NUMBER)
        return true;
    if (type == TYPE_TEXT && alike > 0)
        return split_list(theta, node, err);
    return compare_as_numbers(theta, node, err);
}

static bool type_arithmetic(struct theta *theta, struct expr *node, struct error *err)
{
    if (has_dimension(node))
        return bind_time_arithmetic(theta, node, err);
    for (size_t i = 0; i < node->count; i++)
        if (!make_number(theta, &node->args[i], err))
            return false;
    return true;
}

static bool type_argument(struct theta *theta, const struct expr *node, struct edge *arg,
                          struct error *err)
{
    switch (node->kind) {
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_NOT:
        return need_condition(arg->node, err);
    case EXPR_NEGATE:
    case EXPR_LIKE:
    case EXPR_CALL:
        return node->type == TYPE_NUMBER ? make_number(theta, arg, err) : need_text(arg->node, err);
    case EXPR_ARITHMETIC:
    case EXPR_NUM:
    case EXPR_TIME:
        return need_value(arg->node, err);
    case EXPR_TEXT:
        return need_value(arg->node, err) && need_no_dimension(arg->node, err);
    default:
        return true;
    }
}

static bool bind(struct theta *theta, struct expr *node, struct error *err)
{
    for (size_t i = 0; i < node->count; i++) {
        if (!bind(theta, expr_arg(node, i), err) ||
            !type_argument(theta, node, &node->args[i], err))
            return false;
        expr_inherit(node, expr_arg(node, i));
    }
    switch (node->kind) {
    case EXPR_COLUMN:
        if (!resolve_column(theta->schemas, theta->scope, node, err))
            return false;
        if (node->kind == EXPR_START || node->kind == EXPR_END)
            give_bound_dimension(theta, node);
        return true;
    case EXPR_ARITHMETIC:
        return type_arithmetic(theta, node, err);
    case EXPR_INTERVAL:
    case EXPR_OVERLAP:
    case EXPR_TIME:
        return bind_time_call(theta, node, err);
    case EXPR_COMPARE:
    case EXPR_DISTINCT:
        return type_comparison(theta, node, err);
    case EXPR_BETWEEN:
        return type_between(theta, node, err);
    case EXPR_IN:
        return type_in(theta, node, err);
    case EXPR_NUM:
    case EXPR_NEGATE:
    case EXPR_CALL:
    case EXPR_IS_NULL:
        return !has_dimension(node) || bind_time_call(theta, node, err);
    default:
        return true;
    }
}

bool bind_condition(struct theta *theta, struct expr *node, struct error *err)
{
    return bind(theta, node, err) && need_condition(node, err);
}
