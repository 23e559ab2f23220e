/* A box is its ranges, and then the room for the bounds of those that are of text. The test walks
 * the residual as the evaluator does, with ranges in the place of values. */
#include "theta/box.h"

#include "theta/compiled.h"
#include "theta/functions.h"
#include "theta/key.h"
#include "theta/operand.h"
#include "theta/range.h"

enum { ROOM_SIZE = 2 * BOUND_SIZE };

static enum type type_of(const struct box_shape *shape, size_t operand)
{
    return shape->theta->operands[shape->side].items[operand].node->type;
}

struct box_shape box_shape_of(const struct theta *theta, enum side side)
{
    struct box_shape shape = {theta, side, theta->operands[side].count, 0};
    for (size_t i = 0; i < shape.operand_count; i++)
        shape.size += sizeof(struct expr_range) + (type_of(&shape, i) == TYPE_TEXT ? ROOM_SIZE : 0);
    return shape;
}

void box_add_row(const struct box_shape *shape, struct box *box, const char *operands)
{
    struct expr_range *ranges = (struct expr_range *)box;
    char *room = (char *)(ranges + shape->operand_count);
    for (size_t i = 0; i < shape->operand_count; i++) {
        if (type_of(shape, i) == TYPE_TRUTH) {
            ranges[i].has |= 1U << operand_truth(operands, i * OPERAND_SIZE);
        } else if (type_of(shape, i) == TYPE_NUMBER) {
            range_add_number(&ranges[i], operand_number(operands, i * OPERAND_SIZE));
        } else {
            range_add_text(&ranges[i], operand_text(operands, i * OPERAND_SIZE), room);
            room += ROOM_SIZE;
        }
    }
}

void box_add_box(const struct box_shape *shape, struct box *box, const struct box *other)
{
    struct expr_range *ranges = (struct expr_range *)box;
    char *room = (char *)(ranges + shape->operand_count);
    for (size_t i = 0; i < shape->operand_count; i++) {
        const struct expr_range *added = (const struct expr_range *)other + i;
        bool is_text = type_of(shape, i) == TYPE_TEXT;
        if (added->has & HAS_SPAN && is_text) {
            range_add_text(&ranges[i], added->low.text, room);
            range_add_text(&ranges[i], added->high.text, room);
        } else if (added->has & HAS_SPAN) {
            range_add_number(&ranges[i], added->low.number);
            range_add_number(&ranges[i], added->high.number);
        }
        ranges[i].has |= added->has;
        room += is_text ? ROOM_SIZE : 0;
    }
}

void box_append_order(const struct box_shape *shape, const char *operands, size_t operand,
                      struct buffer *out)
{
    enum type type = type_of(shape, operand);
    union value value = operand_value(operands, operand * OPERAND_SIZE, type);
    if (type == TYPE_TEXT)
        value.text.len = smaller(value.text.len, BOUND_SIZE);
    key_append(out, type, value);
}

struct text box_row_operands(const struct box_shape *shape, const char *operands)
{
    size_t len = shape->operand_count * OPERAND_SIZE;
    for (size_t i = 0; i < shape->operand_count; i++) {
        struct text_slot slot = operand_slot(operands, i * OPERAND_SIZE);
        if (type_of(shape, i) == TYPE_TEXT && slot.len != OPERAND_NULL)
            len = larger(len, (size_t)slot.offset + slot.len);
    }
    return (struct text){operands, len};
}

struct box_test {
    const struct expr_range *ranges[SIDES];
    const char *operands; /* of a row, on the side that has no ranges */
    bool may_fail;        /* once it is set, the ranges mean nothing */
};

static void compute_range(struct box_test *test, const struct expr *node, struct expr_range *out);
static unsigned truths_of(struct box_test *test, const struct expr *node);

/* Returns the box's own range, or `spare`. */
static ALWAYS_INLINE const struct expr_range *
range_of(struct box_test *test, const struct expr *node, struct expr_range *spare)
{
    if (node->kind == EXPR_OPERAND && test->ranges[node->side])
        return &test->ranges[node->side][node->index / OPERAND_SIZE];
    if (node->kind == EXPR_OPERAND)
        *spare = range_of_value(node->type, operand_value(test->operands, node->index, node->type));
    else if (node->kind == EXPR_CONSTANT)
        *spare = range_of_value(node->type, node->value);
    else
        compute_range(test, node, spare);
    return spare;
}

/* For what ranges say nothing about: only a failure in an argument matters. */
static void visit_arguments(struct box_test *test, const struct expr *node)
{
    struct expr_range spare;
    for (size_t i = 0; i < node->count; i++)
        (void)range_of(test, expr_arg(node, i), &spare);
}

static void calculate_with(struct box_test *test, struct expr_range *range, char sign,
                           const struct expr *arg)
{
    struct expr_range spare;
    const struct expr_range *other = range_of(test, arg, &spare);
    test->may_fail = test->may_fail || !range_calculate(range, sign, other);
}

/* The overlap is 0, or the least of four lengths, each from a start to an end. The arguments are
 * R's start and end, then S's. */
static void bound_overlap(struct box_test *test, const struct expr *node, struct expr_range *out)
{
    struct expr_range spare;
    decimal most = DECIMAL_INFINITY;
    decimal most_finite = decimal_make(0, 0);
    for (size_t start = 0; start < node->count; start += 2) {
        for (size_t end = 1; end < node->count; end += 2) {
            struct expr_range length = *range_of(test, expr_arg(node, end), &spare);
            calculate_with(test, &length, '-', expr_arg(node, start));
            if (!(length.has & HAS_SPAN))
                continue;
            most_finite = decimal_max(most_finite, length.high.number);
            if (!(length.has & HAS_INFINITY))
                most = decimal_min(most, length.high.number);
        }
    }
    range_add_number(out, decimal_make(0, 0));
    range_add_number(out, decimal_max(most, decimal_make(0, 0)));
    if (most == DECIMAL_INFINITY)
        range_add_number(out, most_finite);
}

static void compute_number_range(struct box_test *test, const struct expr *node,
                                 struct expr_range *out)
{
    struct expr_range spare;
    *out = (struct expr_range){0};
    if (node->kind == EXPR_OVERLAP) {
        bound_overlap(test, node, out);
    } else if (node->kind == EXPR_NEGATE) {
        range_add_number(out, decimal_make(0, 0));
        calculate_with(test, out, '-', expr_arg(node, 0));
    } else if (node->kind == EXPR_ARITHMETIC) {
        *out = *range_of(test, expr_arg(node, 0), &spare);
        for (size_t i = 1; i < node->count; i++)
            calculate_with(test, out, node->args[i].sign, expr_arg(node, i));
    } else if (node->kind == EXPR_DISTANCE ||
               (node->kind == EXPR_CALL && node->function->of_number == number_abs)) {
        *out = *range_of(test, expr_arg(node, 0), &spare);
        if (node->kind == EXPR_DISTANCE)
            calculate_with(test, out, '-', expr_arg(node, 1));
        test->may_fail = test->may_fail || !range_abs(out);
    } else {
        test->may_fail = true;
    }
}

static __attribute__((noinline)) void compute_range(struct box_test *test, const struct expr *node,
                                                    struct expr_range *out)
{
    if (node->type == TYPE_NUMBER) {
        compute_number_range(test, node, out);
    } else if (node->type == TYPE_TRUTH) {
        *out = (struct expr_range){.has = truths_of(test, node)};
    } else {
        visit_arguments(test, node);
        *out = (struct expr_range){.has = HAS_ANY_TEXT | HAS_NULL};
    }
}

static unsigned compare_ranges(struct box_test *test, const struct expr *node)
{
    struct expr_range spares[2];
    const struct expr_range *a = range_of(test, expr_arg(node, 0), &spares[0]);
    const struct expr_range *b = range_of(test, expr_arg(node, 1), &spares[1]);
    if (test->may_fail)
        return HAS_ANY_TRUTH;
    unsigned outcomes = range_outcomes(expr_arg(node, 0)->type, a, b);
    return ((a->has | b->has) & HAS_NULL) | (outcomes & node->outcomes ? HAS_TRUE : 0U) |
           (outcomes & ~node->outcomes ? HAS_FALSE : 0U);
}

static unsigned negated(unsigned truths)
{
    return (truths & HAS_NULL) | (truths & HAS_TRUE ? HAS_FALSE : 0U) |
           (truths & HAS_FALSE ? HAS_TRUE : 0U);
}

/* AND, which one FALSE decides, or OR, which one TRUE does. What follows an argument that decides
 * for all the rows is never evaluated, and so cannot fail. */
static unsigned connect_truths(struct box_test *test, const struct expr *node, unsigned decisive)
{
    unsigned some = 0;
    unsigned all = HAS_ANY_TRUTH;
    for (size_t i = 0; i < node->count; i++) {
        unsigned truths = truths_of(test, expr_arg(node, i));
        if (truths == decisive)
            return decisive;
        some |= truths;
        all &= truths;
    }
    return (some & (decisive | HAS_NULL)) | (all & negated(decisive));
}

static unsigned truths_of(struct box_test *test, const struct expr *node)
{
    struct expr_range spare;
    switch (node->kind) {
    case EXPR_CONSTANT:
    case EXPR_OPERAND:
        return range_of(test, node, &spare)->has;
    case EXPR_AND:
        return connect_truths(test, node, HAS_FALSE);
    case EXPR_OR:
        return connect_truths(test, node, HAS_TRUE);
    case EXPR_NOT:
        return negated(truths_of(test, expr_arg(node, 0)));
    default:
        if (expr_compares(node))
            return compare_ranges(test, node);
        visit_arguments(test, node);
        return HAS_ANY_TRUTH;
    }
}

bool box_may_match(const struct box_shape *shape, const struct box *box, const char *operands)
{
    struct box_test test = {.operands = operands};
    test.ranges[shape->side] = (const struct expr_range *)box;
    return truths_of(&test, shape->theta->residual) & HAS_TRUE || test.may_fail;
}

bool boxes_may_overflow(const struct theta *theta)
{
    struct box_test test = {.ranges = {(const struct expr_range *)theta->rows_read[SIDE_R],
                                       (const struct expr_range *)theta->rows_read[SIDE_S]},
                            .operands = ""};
    if (!test.ranges[SIDE_R] || !test.ranges[SIDE_S])
        return theta->calculates;
    (void)truths_of(&test, theta->residual);
    return test.may_fail;
}
