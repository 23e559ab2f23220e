/* Of   lower(r.a) = s.a AND abs(r.v - s.v) < 2 * r.w AND s.b LIKE 'x%'   the plan is
 *
 *     key        lower(r.a) | s.a
 *     operands   R0 = num(r.v), R1 = 2 * num(r.w) | S0 = s.b LIKE 'x%', S1 = num(s.v)
 *     residual   S0 AND abs(R0 - S1) < R1
 *
 * The operands are the largest subtrees that depend on one side, each stored once. A row of S for
 * which S0 is not true is paired with nothing. */
#include "theta/planner.h"

#include "theta/binder.h"
#include "theta/constant_folding.h"
#include "theta/functions.h"
#include "theta/grammar.h"
#include "theta/operand.h"

static bool is_one_sided(unsigned sides)
{
    return sides != 0 && sides != BOTH_SIDES;
}

static enum side side_of(const struct expr *node)
{
    return node->sides == side_bit(SIDE_R) ? SIDE_R : SIDE_S;
}

static bool may_be_empty(const struct expr *text)
{
    return text->kind == EXPR_CALL && (text->function->empties || may_be_empty(expr_arg(text, 0)));
}

static bool add_key_part(struct theta *theta, const struct expr *a, const struct expr *b,
                         struct error *err)
{
    if (!ARRAY_RESERVE(theta->parts, theta->part_capacity, theta->part_count + 1))
        return fail_memory(err);
    struct key_part *part = &theta->parts[theta->part_count++];
    part->of[side_of(a)] = a;
    part->of[side_of(b)] = b;
    theta->ends_raw = a->type == TYPE_TEXT && !may_be_empty(a) && !may_be_empty(b);
    return true;
}

static struct expr *new_column(struct theta *theta, enum side side, size_t index, struct error *err)
{
    struct expr *column = expr_new(&theta->arena, EXPR_COLUMN, TYPE_TEXT, (struct span){0}, err);
    if (column) {
        column->side = side;
        column->sides = side_bit(side);
        column->index = index;
    }
    return column;
}

bool plan_columns(struct theta *theta, const size_t columns[SIDES], struct error *err)
{
    const struct expr *r = new_column(theta, SIDE_R, columns[SIDE_R], err);
    const struct expr *s = r ? new_column(theta, SIDE_S, columns[SIDE_S], err) : NULL;
    return s && add_key_part(theta, r, s, err);
}

static bool add_operand(struct operand_layout *list, struct expr *node, struct error *err)
{
    if (!ARRAY_RESERVE(list->items, list->capacity, list->count + 1))
        return fail_memory(err);
    list->items[list->count++].node = node;
    return true;
}

bool plan_carried_number(struct theta *theta, size_t column, struct error *err)
{
    struct expr *number = expr_around(&theta->arena, EXPR_NUM, TYPE_NUMBER,
                                      new_column(theta, SIDE_R, column, err), err);
    return number && add_operand(&theta->operands[SIDE_R], number, err);
}

/* Never one on time: a key would have no code for an infinity, and rows are sorted by time anyway.
 */
static bool is_key_part(const struct expr *node)
{
    return node->kind == EXPR_COMPARE && node->outcomes == OUTCOME_EQUAL &&
           node->sides == BOTH_SIDES && !node->uses && is_one_sided(expr_arg(node, 0)->sides) &&
           is_one_sided(expr_arg(node, 1)->sides);
}

/* Whether the ranges of some rows' operands can show that a condition is true for none of them. */
static bool boxes_decide(const struct expr *node)
{
    if (node->sides != BOTH_SIDES || expr_compares(node))
        return true;
    if (node->kind != EXPR_AND && node->kind != EXPR_OR && node->kind != EXPR_NOT)
        return false;
    size_t decided = 0;
    for (size_t i = 0; i < node->count; i++)
        decided += boxes_decide(expr_arg(node, i));
    return node->kind == EXPR_AND ? decided > 0 : decided == node->count;
}

static bool append_conjunct(struct buffer *text, const struct expr *node, bool needs_brackets)
{
    buffer_printf(text, "%s%s", text->len > 0 ? " AND " : "", needs_brackets ? "(" : "");
    buffer_append(text, node->span.text);
    buffer_append(text, text_of(needs_brackets ? ")" : ""));
    return !text->failed;
}

/* Adds each conjunct of a parsed tree to the key, or to the AND that is the residual. */
static bool add_conjuncts(struct theta *theta, struct expr *node, struct expr *residual,
                          struct error *err)
{
    if (node->kind == EXPR_AND) {
        for (size_t i = 0; i < node->count; i++)
            if (!add_conjuncts(theta, expr_arg(node, i), residual, err))
                return false;
        return true;
    }
    bool needs_brackets = node->kind == EXPR_OR && !node->bracketed;
    if (!bind_condition(theta, node, err) || !fold_constants(node, err))
        return false;
    if (is_key_part(node))
        return add_key_part(theta, expr_arg(node, 0), expr_arg(node, 1), err);
    if (node->kind == EXPR_CONSTANT && node->value.truth == TRUTH_TRUE)
        return true;
    theta->tests_pairs |= !is_one_sided(node->sides);
    struct buffer *kind = is_one_sided(node->sides) ? &theta->one_sided_text : &theta->boxed_text;
    if (!append_conjunct(&theta->residual_text, node, needs_brackets) ||
        (boxes_decide(node) && !append_conjunct(kind, node, needs_brackets)))
        return fail_memory(err);
    return expr_add(residual, node, err);
}

/* Puts the arguments of an AND or an OR that depend on `side` alone under one node, at the front,
 * where they cost one operand and may settle the matter. */
static bool gather_conditions(struct arena *arena, struct expr *node, enum side side,
                              struct error *err)
{
    struct expr *own = expr_new(arena, node->kind, node->type, node->span, err);
    if (!own)
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < node->count; i++) {
        if (expr_arg(node, i)->sides != side_bit(side))
            node->args[kept++] = node->args[i];
        else if (!expr_add(own, expr_arg(node, i), err))
            return false;
    }
    if (own->count > 0) {
        memmove(node->args + 1, node->args, kept * sizeof *node->args);
        node->args[0].node = own->count > 1 ? own : expr_arg(own, 0);
        node->count = kept + 1;
    }
    return true;
}

/* Brackets the start of a chain that depends on one side: r.a * 2 * s.b is (r.a * 2) * s.b. Any
 * other regrouping could round or overflow differently. */
static bool gather_start(struct arena *arena, struct expr *node, struct error *err)
{
    size_t count = 0;
    unsigned sides = 0;
    while ((sides | expr_arg(node, count)->sides) != BOTH_SIDES)
        sides |= expr_arg(node, count++)->sides;
    if (count < 2 || sides == 0)
        return true;
    struct expr *start = expr_new(arena, node->kind, node->type, node->span, err);
    for (size_t i = 0; i < count; i++) {
        if (!expr_add(start, expr_arg(node, i), err))
            return false;
        start->args[i].sign = node->args[i].sign;
    }
    node->args[0].node = start;
    memmove(node->args + 1, node->args + count, (node->count - count) * sizeof *node->args);
    node->count -= count - 1;
    return true;
}

static struct expr *operand_for(struct theta *theta, struct expr *node, struct error *err)
{
    struct operand_layout *list = &theta->operands[side_of(node)];
    size_t slot = 0;
    while (slot < list->count && !expr_same(list->items[slot].node, node))
        slot++;
    if (slot == list->count && !add_operand(list, node, err))
        return NULL;
    struct expr *operand = expr_new(&theta->arena, EXPR_OPERAND, node->type, node->span, err);
    if (operand) {
        operand->side = side_of(node);
        operand->sides = node->sides;
        operand->index = slot * OPERAND_SIZE;
    }
    return operand;
}

static bool is_text_operand(const struct expr *node)
{
    return node->kind == EXPR_OPERAND && node->type == TYPE_TEXT;
}

/* Returns the tree with operands in the place of its one-sided subtrees. */
static struct expr *with_operands(struct theta *theta, struct expr *node, struct error *err)
{
    if (node->kind == EXPR_CONSTANT || node->kind == EXPR_OPERAND)
        return node;
    if (is_one_sided(node->sides))
        return operand_for(theta, node, err);
    if ((node->kind == EXPR_AND || node->kind == EXPR_OR) &&
        !(gather_conditions(&theta->arena, node, SIDE_S, err) &&
          gather_conditions(&theta->arena, node, SIDE_R, err)))
        return NULL;
    if (node->kind == EXPR_ARITHMETIC && !gather_start(&theta->arena, node, err))
        return NULL;
    for (size_t i = 0; i < node->count; i++) {
        node->args[i].node = with_operands(theta, expr_arg(node, i), err);
        if (!node->args[i].node)
            return NULL;
    }
    theta->calculates |= node->type == TYPE_NUMBER;
    if (node->kind == EXPR_COMPARE && is_text_operand(expr_arg(node, 0)) &&
        is_text_operand(expr_arg(node, 1)))
        node->kind = EXPR_COMPARE_OPERANDS;
    if (node->kind == EXPR_COMPARE && expr_arg(node, 0)->type == TYPE_NUMBER)
        node->kind = EXPR_COMPARE_NUMBERS;
    return node;
}

struct expr *plan_conjuncts(struct theta *theta, struct text_list conditions, struct error *err)
{
    struct expr *residual = expr_new(&theta->arena, EXPR_AND, TYPE_TRUTH, (struct span){0}, err);
    for (size_t i = 0; residual && i < conditions.count; i++) {
        struct expr *root = parse_theta(&theta->arena, theta->option, conditions.items[i], err);
        if (!root || !add_conjuncts(theta, root, residual, err))
            return NULL;
    }
    return residual;
}

/* gather_conditions has left at most one for each side. */
static void find_own_tests(struct theta *theta, const struct expr *node)
{
    if (node->kind == EXPR_OPERAND)
        theta->own_tests[node->side] = node;
    for (size_t i = 0; node->kind == EXPR_AND && i < node->count; i++)
        if (expr_arg(node, i)->kind == EXPR_OPERAND)
            find_own_tests(theta, expr_arg(node, i));
}

bool plan_conditions(struct theta *theta, struct text_list on, struct error *err)
{
    struct expr *residual = plan_conjuncts(theta, on, err);
    if (!residual)
        return false;
    if (residual->count == 0)
        return true;
    theta->residual =
        with_operands(theta, residual->count > 1 ? residual : expr_arg(residual, 0), err);
    if (theta->residual)
        find_own_tests(theta, theta->residual);
    return theta->residual != NULL;
}
