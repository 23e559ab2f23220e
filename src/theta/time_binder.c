#include "theta/time_binder.h"

#include "theta/calendar_steps.h"
#include "theta/caret.h"
#include "theta/dimensions.h"

static unsigned clocks_among(const struct expr *node)
{
    unsigned clocks = 0;
    for (size_t i = 0; i < node->count; i++)
        clocks |= expr_arg(node, i)->clocks;
    return clocks;
}

/* Makes a node that has arguments stand for another. Constant folding drops the idle num(). */
static bool become(struct expr *node, struct expr *value)
{
    if (!value)
        return false;
    if (value->kind == EXPR_ARITHMETIC && value->count == 1)
        node->args[0].node = expr_arg(value, 0);
    else
        node->args[0].node = value;
    node->kind = EXPR_NUM;
    node->count = 1;
    expr_inherit(node, value);
    set_dimension(node, value->dimension, value->clocks, value->parts);
    return true;
}

static struct expr *start_chain(struct theta *theta, struct expr *first, struct span span,
                                struct error *err)
{
    struct expr *chain = expr_around(&theta->arena, EXPR_ARITHMETIC, TYPE_NUMBER, first, err);
    if (chain) {
        chain->span = span;
        set_dimension(chain, first->dimension, first->clocks, first->parts);
    }
    return chain;
}

bool bind_time_comparison(struct theta *theta, struct expr *node, struct error *err)
{
    unsigned clocks = clocks_among(node);
    bool of_times = false;
    for (size_t i = 0; i < node->count; i++)
        of_times |= expr_arg(node, i)->dimension == DIMENSION_TIME;
    for (struct edge *arg = node->args; arg < node->args + node->count; arg++) {
        arg->node = (of_times ? as_time : as_length)(theta, arg->node, clocks, err);
        if (!arg->node || !need_fixed_length(arg->node, err))
            return false;
    }
    return true;
}

/* Whether an argument of a sum is a time or is to be read as one. A fact is one only where a time
 * is taken from it. */
static bool is_time_term(const struct theta *theta, const struct expr *sum, size_t index,
                         unsigned clocks)
{
    const struct expr *term = expr_arg(sum, index);
    if (term->dimension != DIMENSION_NONE)
        return term->dimension == DIMENSION_TIME;
    if (index == 0 && expr_arg(sum, 1)->dimension == DIMENSION_TIME)
        return sum->args[1].sign == '-';
    return sum->args[index].sign != '+' && is_time_literal(theta, term, clocks);
}

static struct expr *typed_term(struct theta *theta, const struct expr *sum, size_t index,
                               unsigned clocks, struct error *err)
{
    return (is_time_term(theta, sum, index, clocks) ? as_time : as_length)(
        theta, expr_arg(sum, index), clocks, err);
}

/* Returns the chain with one more term, which may be another chain. */
static struct expr *add_term(struct theta *theta, struct expr *chain, char sign, struct expr *term,
                             struct error *err)
{
    if (chain->dimension == DIMENSION_TIME && term->dimension == DIMENSION_LENGTH)
        return add_length_to_time(theta, chain, sign, term, err);
    if (chain->dimension == DIMENSION_LENGTH && term->dimension == DIMENSION_TIME && sign == '+') {
        struct expr *time = start_chain(theta, term, chain->span, err);
        return time ? add_length_to_time(theta, time, sign, chain, err) : NULL;
    }
    if (term->dimension == DIMENSION_TIME && (chain->dimension != DIMENSION_TIME || sign != '-')) {
        caret_error(err, &term->span,
                    "a time can only be subtracted from another, or have a length added; for the "
                    "middle of a row, write r.ts + (r.te - r.ts) / 2");
        return NULL;
    }
    if (!chain_add(chain, sign, term, err))
        return NULL;
    set_dimension(chain, DIMENSION_LENGTH, chain->clocks | term->clocks,
                  term->dimension == DIMENSION_TIME ? ALL_EXACT : chain->parts | term->parts);
    return term->dimension == DIMENSION_TIME ? start_chain(theta, chain, chain->span, err) : chain;
}

static bool bind_sum(struct theta *theta, struct expr *node, struct error *err)
{
    unsigned clocks = clocks_among(node);
    struct expr *chain =
        start_chain(theta, typed_term(theta, node, 0, clocks, err), node->span, err);
    for (size_t i = 1; chain && i < node->count; i++) {
        struct expr *term = typed_term(theta, node, i, chain->clocks ? chain->clocks : clocks, err);
        chain = term ? add_term(theta, chain, node->args[i].sign, term, err) : NULL;
    }
    return become(node, chain);
}

static struct expr *typed_factor(struct theta *theta, struct expr *factor, struct error *err)
{
    if (factor->dimension != DIMENSION_NONE)
        return as_length(theta, factor, 0, err);
    return expr_around(&theta->arena, EXPR_NUM, TYPE_NUMBER, factor, err);
}

/* A number that is divided by a length is a length itself, so the quotient is a rate per bare unit.
 */
static bool divide_by_length(struct theta *theta, struct expr *chain, struct expr *divisor,
                             struct error *err)
{
    if (!need_fixed_length(divisor, err) || !need_fixed_length(chain, err))
        return false;
    if (chain->dimension == DIMENSION_NONE) {
        const struct expr place = {.span = chain->span};
        struct expr *unit = bare_unit(theta, &place, divisor->clocks, err);
        if (!chain_add(chain, '*', unit, err) || !need_fixed_length(unit, err))
            return false;
    }
    set_dimension(chain, DIMENSION_NONE, 0, 0);
    return chain_add(chain, '/', divisor, err);
}

static bool add_factor(struct theta *theta, struct expr *chain, char sign, struct expr *factor,
                       struct error *err)
{
    if (factor->dimension == DIMENSION_NONE)
        return chain_add(chain, sign, factor, err);
    if (sign == '/')
        return divide_by_length(theta, chain, factor, err);
    if (chain->dimension == DIMENSION_LENGTH)
        return fail_at(err, &factor->span,
                       "two lengths cannot be multiplied; divide by a length first, or make a "
                       "number of one with num()");
    set_dimension(chain, DIMENSION_LENGTH, factor->clocks, factor->parts);
    return chain_add(chain, sign, factor, err);
}

static bool bind_product(struct theta *theta, struct expr *node, struct error *err)
{
    struct expr *chain =
        start_chain(theta, typed_factor(theta, expr_arg(node, 0), err), node->span, err);
    for (size_t i = 1; chain && i < node->count; i++) {
        struct expr *factor = typed_factor(theta, expr_arg(node, i), err);
        if (!factor || !add_factor(theta, chain, node->args[i].sign, factor, err))
            return false;
    }
    return become(node, chain);
}

bool bind_time_arithmetic(struct theta *theta, struct expr *node, struct error *err)
{
    char sign = node->args[1].sign;
    return (sign == '+' || sign == '-' ? bind_sum : bind_product)(theta, node, err);
}

static bool bind_overlap(struct theta *theta, struct expr *node, struct error *err)
{
    if (theta->scope != BOTH_SIDES)
        return fail_at(
            err, &node->span,
            "overlap() needs two rows, so it belongs in --on; a row's own length is te - ts");
    for (enum side side = SIDE_R; side < SIDES; side++) {
        for (enum expr_kind kind = EXPR_START; kind <= EXPR_END; kind++) {
            struct expr *bound = expr_new(&theta->arena, kind, TYPE_NUMBER, node->span, err);
            if (!bound)
                return false;
            bound->side = side;
            bound->sides = side_bit(side);
            bound->uses = USES_VALUES;
            if (!expr_add(node, bound, err))
                return false;
        }
    }
    set_dimension(node, DIMENSION_LENGTH, BOTH_SIDES, ALL_EXACT);
    return true;
}

/* time(x) is whatever x would be if it were compared with the bounds of its own side. */
static bool bind_time(struct theta *theta, struct expr *node, struct error *err)
{
    struct expr *arg = expr_arg(node, 0);
    bool is_time = dimension_of_bounds(theta, arg->sides) == DIMENSION_TIME;
    unsigned clocks = arg->sides ? arg->sides : BOTH_SIDES;
    return become(node, (is_time ? as_time : as_length)(theta, arg, clocks, err));
}

/* num(length) is how many of the bare unit it is. */
static bool bind_count(struct theta *theta, struct expr *node, struct error *err)
{
    struct expr *length = expr_arg(node, 0);
    const struct expr place = {.span = node->span};
    struct expr *unit = bare_unit(theta, &place, length->clocks, err);
    struct expr *chain = unit ? start_chain(theta, length, node->span, err) : NULL;
    return chain && divide_by_length(theta, chain, unit, err) && become(node, chain);
}

/* Of a sign, num() or abs(). The sign of a length of several parts is that of their exact sum. */
static bool bind_on_length(struct theta *theta, struct expr *node, struct error *err)
{
    const struct expr *length = as_length(theta, expr_arg(node, 0), 0, err);
    if (!length)
        return false;
    if (node->kind == EXPR_NUM && node->function)
        return bind_count(theta, node, err);
    bool is_summed = node->kind == EXPR_CALL && __builtin_popcount(length->parts) > 1;
    set_dimension(node, DIMENSION_LENGTH, length->clocks, is_summed ? ALL_EXACT : length->parts);
    return !is_summed || need_fixed_length(length, err);
}

bool bind_time_call(struct theta *theta, struct expr *node, struct error *err)
{
    switch (node->kind) {
    case EXPR_INTERVAL:
        return become(node, as_length(theta, expr_arg(node, 0), 0, err));
    case EXPR_OVERLAP:
        return bind_overlap(theta, node, err);
    case EXPR_TIME:
        return bind_time(theta, node, err);
    case EXPR_IS_NULL:
        return need_fixed_length(expr_arg(node, 0), err);
    default:
        return bind_on_length(theta, node, err);
    }
}
