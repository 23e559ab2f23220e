/* All the values that an expression may have for some rows. A range may hold more than those, but
 * never fewer. */
#ifndef TPJOIN_THETA_RANGE_H
#define TPJOIN_THETA_RANGE_H

#include "theta/expr.h"

/* The infinities are kept apart, so that they do not hide how large the finite numbers are. */
enum {
    HAS_FALSE = 1 << TRUTH_FALSE,
    HAS_NULL = 1 << TRUTH_NULL,
    HAS_TRUE = 1 << TRUTH_TRUE,
    HAS_SPAN = 8, /* the finite numbers or the texts from `low` to `high` */
    HAS_MINUS_INFINITY = 16,
    HAS_INFINITY = 32,
    HAS_ANY_TEXT = 64,
    HAS_ANY_TRUTH = HAS_FALSE | HAS_NULL | HAS_TRUE,
    HAS_INFINITIES = HAS_MINUS_INFINITY | HAS_INFINITY,
};

/* Empty if zeroed. */
struct expr_range {
    union value low, high;
    unsigned has;
};

/* So many bytes of a text bound it. */
enum { BOUND_SIZE = 48 };

static inline void range_add_number(struct expr_range *range, decimal number)
{
    if (!number_is_finite(number)) {
        range->has |= number == NUMBER_NULL ? HAS_NULL
                      : number < 0          ? HAS_MINUS_INFINITY
                                            : HAS_INFINITY;
        return;
    }
    bool first = !(range->has & HAS_SPAN);
    range->low.number = first ? number : decimal_min(range->low.number, number);
    range->high.number = first ? number : decimal_max(range->high.number, number);
    range->has |= HAS_SPAN;
}

/* The range keeps its bounds in `room`, which is padded and has 2 * BOUND_SIZE bytes. */
void range_add_text(struct expr_range *range, struct text text, char *room);

/* It borrows a text. */
static inline struct expr_range range_of_value(enum type type, union value value)
{
    struct expr_range range = {value, value, 0};
    if (type == TYPE_NUMBER && number_is_finite(value.number))
        range.has = HAS_SPAN;
    else if (type == TYPE_NUMBER)
        range_add_number(&range, value.number);
    else if (type == TYPE_TEXT)
        range.has = value.text.ptr ? HAS_SPAN : HAS_NULL;
    else
        range.has = 1U << value.truth;
    return range;
}

/* These are false if some of the numbers may give a result out of range. */
bool range_calculate(struct expr_range *a, char sign, const struct expr_range *b);
bool range_abs(struct expr_range *range);

/* The set of outcomes that comparing two values may have, where neither is NULL. */
unsigned range_outcomes(enum type type, const struct expr_range *a, const struct expr_range *b);

#endif
