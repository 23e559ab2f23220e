/* Sums, products and quotients are monotonic in each argument, also as they are rounded. So their
 * extremes are among the results for the ranges' ends. */
#include "theta/range.h"

#include "theta/arithmetic.h"
#include "theta/functions.h"

enum { MOST_ENDS = 4 };

static struct text keep_start(struct text text, char *room)
{
    size_t len = smaller(text.len, BOUND_SIZE);
    return (struct text){memcpy(room, text.ptr, len), len};
}

void range_add_text(struct expr_range *range, struct text text, char *room)
{
    if (!text.ptr) {
        range->has |= HAS_NULL;
        return;
    }
    bool first = !(range->has & HAS_SPAN);
    range->has |= HAS_SPAN;
    if (first || text_compare(text, range->low.text) < 0)
        range->low.text = keep_start(text, room);
    if (!first && text_compare(text, range->high.text) <= 0)
        return;
    range->high.text = keep_start(text, room + BOUND_SIZE);
    unsigned char *last = (unsigned char *)room + 2 * (size_t)BOUND_SIZE - 1;
    if (text.len > BOUND_SIZE && ++*last == 0) /* what is cut short is rounded up */
        range->has |= HAS_ANY_TEXT;
}

static size_t list_ends(const struct expr_range *range, decimal ends[MOST_ENDS])
{
    size_t count = 0;
    if (range->has & HAS_SPAN)
        ends[count++] = range->low.number;
    if (range->has & HAS_SPAN && range->high.number != range->low.number)
        ends[count++] = range->high.number;
    if (range->has & HAS_MINUS_INFINITY)
        ends[count++] = DECIMAL_MINUS_INFINITY;
    if (range->has & HAS_INFINITY)
        ends[count++] = DECIMAL_INFINITY;
    return count;
}

static bool spans_zero(const struct expr_range *range)
{
    const decimal zero = decimal_make(0, 0);
    return range->has & HAS_SPAN && range->low.number <= zero && zero <= range->high.number;
}

static __attribute__((noinline)) bool calculate_ends(struct expr_range *a, char sign,
                                                     const struct expr_range *b)
{
    if (sign == '/' && spans_zero(b) && b->low.number != b->high.number)
        return false;
    decimal left[MOST_ENDS];
    decimal right[MOST_ENDS];
    size_t left_count = list_ends(a, left);
    size_t right_count = list_ends(b, right);
    /* An infinity times a zero within the other range is NULL. */
    a->has = (a->has | b->has) & (HAS_NULL | HAS_INFINITIES) ? HAS_NULL : 0;
    for (size_t i = 0; i < left_count; i++) {
        for (size_t j = 0; j < right_count; j++) {
            decimal result = NUMBER_NULL;
            if (!calculate_number(left[i], sign, right[j], &result))
                return false;
            range_add_number(a, result);
        }
    }
    return true;
}

bool range_calculate(struct expr_range *a, char sign, const struct expr_range *b)
{
    if (a->has != HAS_SPAN || b->has != HAS_SPAN || (sign != '+' && sign != '-'))
        return calculate_ends(a, sign, b);
    decimal *low = &a->low.number;
    decimal *high = &a->high.number;
    if (sign == '+')
        return decimal_add(*low, b->low.number, low) && decimal_add(*high, b->high.number, high);
    return decimal_subtract(*low, b->high.number, low) &&
           decimal_subtract(*high, b->low.number, high);
}

bool range_abs(struct expr_range *range)
{
    if (range->has == HAS_SPAN && range->low.number >= decimal_make(0, 0))
        return true;
    if (range->has == HAS_SPAN && range->high.number <= decimal_make(0, 0)) {
        decimal low = range->low.number;
        return number_abs(range->high.number, &range->low.number) &&
               number_abs(low, &range->high.number);
    }
    decimal ends[MOST_ENDS];
    size_t count = list_ends(range, ends);
    bool has_zero = spans_zero(range);
    range->has &= HAS_NULL;
    if (has_zero)
        range_add_number(range, decimal_make(0, 0));
    for (size_t i = 0; i < count; i++) {
        decimal result = NUMBER_NULL;
        if (!number_abs(ends[i], &result))
            return false;
        range_add_number(range, result);
    }
    return true;
}

static inline decimal least_number(const struct expr_range *range)
{
    if (range->has & HAS_MINUS_INFINITY)
        return DECIMAL_MINUS_INFINITY;
    return range->has & HAS_SPAN ? range->low.number : DECIMAL_INFINITY;
}

static inline decimal greatest_number(const struct expr_range *range)
{
    if (range->has & HAS_INFINITY)
        return DECIMAL_INFINITY;
    return range->has & HAS_SPAN ? range->high.number : DECIMAL_MINUS_INFINITY;
}

/* The order of a's least value and b's greatest. */
static inline int compare_ends(enum type type, const struct expr_range *a,
                               const struct expr_range *b)
{
    if (type == TYPE_TEXT)
        return text_compare(a->low.text, b->high.text);
    return (least_number(a) > greatest_number(b)) - (least_number(a) < greatest_number(b));
}

unsigned range_outcomes(enum type type, const struct expr_range *a, const struct expr_range *b)
{
    if (a->has == HAS_NULL || b->has == HAS_NULL)
        return 0;
    if (type == TYPE_TRUTH || (a->has | b->has) & HAS_ANY_TEXT)
        return OUTCOME_LESS | OUTCOME_EQUAL | OUTCOME_GREATER;
    int below = compare_ends(type, a, b);
    int above = compare_ends(type, b, a);
    return (below < 0 ? OUTCOME_LESS : 0U) | (above < 0 ? OUTCOME_GREATER : 0U) |
           (below <= 0 && above <= 0 ? OUTCOME_EQUAL : 0U);
}
