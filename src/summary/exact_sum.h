/* Sums of p × amount that lose no bit, and their text.
 *
 * A sum of doubles would drift as rows come and go, and depend on where a thread began. This one is
 * a binary fixed-point number wide enough for every term, so it follows from the set of its terms
 * alone. Its unit is a power of ten, in which an amount, and a p of up to 15 places, are whole: so
 * 0.1 + 0.2 - 0.3 is 0. GMP would do the three loops, but would end the run if memory is short. */
#ifndef TPJOIN_SUMMARY_EXACT_SUM_H
#define TPJOIN_SUMMARY_EXACT_SUM_H

#include "base/decimal.h"

enum {
    SUM_FRACTION_LIMBS = 17, /* hold the last bit of the least p */
    SUM_LIMBS = SUM_FRACTION_LIMBS + 9,
    SUM_PLACES = 33,   /* the unit is 10 to the minus this, */
    TOTAL_PLACES = 51, /* or this for a sum of exact_sum_add_product */
};

/* A zeroed sum is 0. Terms of the two signs stay apart, so that no borrow runs through all limbs.
 */
struct exact_sum {
    unsigned low, high; /* the limbs outside [low, high) are 0 */
    uint64_t limbs[2][SUM_LIMBS];
};

void exact_sum_clear(struct exact_sum *sum);
void exact_sum_add(struct exact_sum *sum, double p, fine_count amount);
/* Only a term that was added. */
void exact_sum_remove(struct exact_sum *sum, double p, fine_count amount);
/* Adds a sum times a number that is not negative. A factor of 1 leaves its unit as it is. */
void exact_sum_add_product(struct exact_sum *sum, const struct exact_sum *other, fine_count factor);

/* A sum is printed as sum × times / per / 10^places, with so many significant digits. */
struct figure_form {
    uint64_t times, per;
    int places, digits;
};

/* Writes to padded memory. All digits before the point are kept, a tie rounds to even, and only a
 * figure below 0.0001 has an exponent. */
enum { FIGURE_TEXT_MAX = 127 };
char *put_figure(char *out, const struct exact_sum *sum, struct figure_form form);

#endif
