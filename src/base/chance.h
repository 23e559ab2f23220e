/* Probabilities that keep their relative precision near 0 and near 1.
 *
 * A chance holds p and q = 1 - p side by side, and every operation only adds and multiplies, so
 * nothing cancels. p is 0 only for the impossible and q is 0 only for the certain: what would
 * underflow stays at CHANCE_FLOOR. The operands of `and` and `or` must be independent. */
#ifndef TPJOIN_BASE_CHANCE_H
#define TPJOIN_BASE_CHANCE_H

#include "base/buffer.h"

struct chance {
    double p;
    double q;
};

#define CHANCE_CERTAIN ((struct chance){1, 0})
#define CHANCE_IMPOSSIBLE ((struct chance){0, 1})
#define CHANCE_FLOOR 1e-305

/* a * b, which is 0 only if one of them is. */
static inline double chance_times(double a, double b)
{
    double product = a * b;
    return __builtin_expect(product < CHANCE_FLOOR, 0) && a > 0 && b > 0 ? CHANCE_FLOOR : product;
}

static inline struct chance chance_not(struct chance a)
{
    return (struct chance){a.q, a.p};
}

static inline struct chance chance_and(struct chance a, struct chance b)
{
    return (struct chance){chance_times(a.p, b.p), a.q + a.p * b.q};
}

static inline struct chance chance_or(struct chance a, struct chance b)
{
    return chance_not(chance_and(chance_not(a), chance_not(b)));
}

/* Undoes the rounding that may carry a sum past 1, or leave the certain short of it. */
static inline struct chance chance_tidy(struct chance chance)
{
    return (struct chance){chance.p > 1 || chance.q == 0 ? 1 : chance.p,
                           chance.q > 1 || chance.p == 0 ? 1 : chance.q};
}

/* Whether x, from 0 to 1, is the double of a decimal of 15 places, of which no two are one double.
 * That decimal is *steps / CHANCE_STEPS. */
#define CHANCE_STEPS 1e15
static inline bool chance_is_short(double x, int64_t *steps)
{
    *steps = (int64_t)(x * CHANCE_STEPS + 0.5);
    return (double)*steps / CHANCE_STEPS == x;
}

/* Reads padded text such as 0.7, .00025, 7e-1 or 70%; `mark` is '.' or ','. False if it is no
 * number from 0 to 1. q comes from the digits, not from the rounded p. */
bool chance_parse(struct text text, char mark, struct chance *out);

/* Appends text that chance_parse accepted in one spelling and without loss: 70% as 0.7. */
void chance_respell(struct text text, char mark, struct buffer *out);

/* Writes p to padded memory as "%.*g" would with 1 to 17 digits, except that only certainty is 1
 * (else 0.99...9), only impossibility is 0, and nothing else is below 1e-300. A line end stands at
 * the end that it returns. */
enum { CHANCE_TEXT_MAX = 32, CHANCE_DIGITS = 12 };
char *put_chance(char *out, struct chance chance, int digits);

#endif
