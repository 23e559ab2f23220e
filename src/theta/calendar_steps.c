/* A length is taken apart at compile time, so that all values stay plain numbers:
 *
 *     r.ts + r.n * INTERVAL '1 month 2h'   is   move(r.ts, r.n * 1, 0) + r.n * 7200
 *
 * Each part is a copy of the length's tree with that part of every constant. */
#include "theta/calendar_steps.h"

#include "theta/caret.h"
#include "theta/dimensions.h"

/* Each move makes the tree higher, and gives a factor up to three parents. */
enum { MOVES_MAX = 8 };

bool chain_add(struct expr *chain, char sign, struct expr *arg, struct error *err)
{
    if (!expr_add(chain, arg, err))
        return false;
    chain->args[chain->count - 1].sign = sign;
    return true;
}

static decimal part_of_constant(const struct length *length, enum length_part part)
{
    if (part == PART_EXACT)
        return length->amount;
    return decimal_make(part == PART_MONTHS ? length->months : length->days * DAY, 0);
}

/* In a product only the last length is one: any before it have been divided by another. */
static bool is_taken_apart(const struct expr *node, size_t index)
{
    bool is_product = node->count > 1 && (node->args[1].sign == '*' || node->args[1].sign == '/');
    for (size_t i = index + 1; is_product && i < node->count; i++)
        if (expr_arg(node, i)->dimension == DIMENSION_LENGTH)
            return false;
    return expr_arg(node, index)->dimension == DIMENSION_LENGTH;
}

static struct expr *part_of(struct theta *theta, struct expr *node, enum length_part part,
                            struct error *err)
{
    if (!(node->parts & 1U << part))
        return new_number(theta, decimal_make(0, 0), node->span, err);
    if (node->parts == ALL_EXACT)
        return node;
    if (node->kind == EXPR_CONSTANT)
        return new_number(theta, part_of_constant(&node->length, part), node->span, err);
    struct expr *copy = expr_new(&theta->arena, node->kind, TYPE_NUMBER, node->span, err);
    if (!copy)
        return NULL;
    copy->function = node->function;
    copy->uses = node->uses;
    for (size_t i = 0; i < node->count; i++) {
        struct expr *arg = expr_arg(node, i);
        if (!chain_add(copy, node->args[i].sign,
                       is_taken_apart(node, i) ? part_of(theta, arg, part, err) : arg, err))
            return NULL;
    }
    return copy;
}

static struct expr *new_move(struct theta *theta, struct expr *time, char sign, struct expr *length,
                             struct error *err)
{
    struct expr *move = expr_around(&theta->arena, EXPR_MOVE, TYPE_NUMBER, time, err);
    for (enum length_part part = PART_MONTHS; part <= PART_DAYS; part++) {
        struct expr *count = move ? part_of(theta, length, part, err) : NULL;
        if (sign == '-')
            count = expr_around(&theta->arena, EXPR_NEGATE, TYPE_NUMBER, count, err);
        if (!expr_add(move, count, err))
            return NULL;
    }
    move->scale = scale_of(theta, time->clocks);
    if (++move->moves <= MOVES_MAX)
        return move;
    caret_error(err, &length->span,
                "more than %d steps on the calendar build on each other; add the lengths up in "
                "brackets first",
                MOVES_MAX);
    return NULL;
}

struct expr *add_length_to_time(struct theta *theta, struct expr *time, char sign,
                                struct expr *length, struct error *err)
{
    if (length->parts == ALL_EXACT)
        return chain_add(time, sign, length, err) ? time : NULL;
    struct expr *moved = expr_around(&theta->arena, EXPR_ARITHMETIC, TYPE_NUMBER,
                                     new_move(theta, time, sign, length, err), err);
    if (!moved || (length->parts & 1U << PART_EXACT &&
                   !chain_add(moved, sign, part_of(theta, length, PART_EXACT, err), err)))
        return NULL;
    set_dimension(moved, DIMENSION_TIME, time->clocks, 0);
    return moved;
}
