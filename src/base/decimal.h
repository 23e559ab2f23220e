/* Exact numbers: a 64-bit integer part and 18 decimal places. Times and θ's numbers are these.
 *
 * The upper half holds the floor and the lower half 1 + the fraction in units of 10^-18. So plain
 * `<` and `==` compare, printing needs no 128-bit division, and there is room below and above
 * every number for the two infinities. Plain `+` and `-` do NOT add, but x - 1 and x + 1 are
 * points just before and just after x, which a sweep may compare and must not print. */
#ifndef TPJOIN_BASE_DECIMAL_H
#define TPJOIN_BASE_DECIMAL_H

#include "base/text.h"

__extension__ typedef __int128 decimal __attribute__((aligned(8)));
__extension__ typedef unsigned __int128 uint128;

#define DECIMAL_UNIT 1000000000000000000U
#define DECIMAL_INFINITY ((decimal)(~(uint128)0 >> 1) - 1)
#define DECIMAL_MINUS_INFINITY ((decimal)((uint128)1 << 127))

/* floor + fraction / 10^18, where fraction < DECIMAL_UNIT. */
static inline decimal decimal_make(int64_t floor, uint64_t fraction)
{
    return (decimal)((uint128)(uint64_t)floor << 64 | (fraction + 1));
}

static inline int64_t decimal_floor(decimal x)
{
    return (int64_t)(x >> 64);
}

static inline uint64_t decimal_fraction(decimal x)
{
    return (uint64_t)x - 1;
}

static inline bool decimal_is_infinite(decimal x)
{
    return x == DECIMAL_INFINITY || x == DECIMAL_MINUS_INFINITY;
}

/* A finite number in units of its last place, in which plain `+` and `-` work. */
__extension__ typedef __int128 fine_count __attribute__((aligned(8)));

static inline fine_count decimal_to_fine(decimal x)
{
    return decimal_floor(x) * (fine_count)DECIMAL_UNIT + (fine_count)decimal_fraction(x);
}

/* Rounds towards minus infinity; b > 0. */
static inline fine_count fine_divide(fine_count a, fine_count b)
{
    return a / b - (a % b < 0);
}

/* False if it is out of range. */
static inline bool decimal_from_fine(fine_count count, decimal *out)
{
    fine_count floor = fine_divide(count, DECIMAL_UNIT);
    *out = decimal_make((int64_t)floor, (uint64_t)(count - floor * DECIMAL_UNIT));
    return floor == (int64_t)floor;
}

static inline decimal decimal_min(decimal a, decimal b)
{
    return a < b ? a : b;
}

static inline decimal decimal_max(decimal a, decimal b)
{
    return a > b ? a : b;
}

enum decimal_result { DECIMAL_OK, DECIMAL_NO_NUMBER, DECIMAL_OUT_OF_RANGE };

/* Reads padded text such as -12, +.5, 3. or 1.86e+08, where `mark` is '.' or ','. With ',' a point
 * is no number. Digits past the 18th place round half away from zero. */
enum decimal_result decimal_parse(struct text text, char mark, decimal *out);

/* Writes a finite number to padded memory, with no exponent and no trailing zeros. */
enum { DECIMAL_TEXT_MAX = 40 };
char *put_decimal(char *out, decimal x);
/* Writes only the point and the places, for 0 < fraction < DECIMAL_UNIT. */
char *put_fraction(char *out, uint64_t fraction);

/* Arithmetic on finite numbers; false if the result is out of range (or the divisor 0). Products
 * and quotients round half away from zero at the 18th place. */
bool decimal_add(decimal a, decimal b, decimal *out);
bool decimal_subtract(decimal a, decimal b, decimal *out);
bool decimal_multiply(decimal a, decimal b, decimal *out);
bool decimal_divide(decimal a, decimal b, decimal *out);

#endif
