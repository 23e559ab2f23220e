/* Decimal digits of unsigned integers, eight at a time in one machine word. */
#ifndef TPJOIN_BASE_DIGITS_H
#define TPJOIN_BASE_DIGITS_H

#include "base/text.h"

#define EIGHT_DIGITS 100000000U
#define EIGHT_ZEROS 0x3030303030303030U

/* The digits of n < 10^8 as byte values 0 to 9, in the order of store_word. Each step splits every
 * lane in two, dividing by multiplying with a reciprocal. */
static ALWAYS_INLINE uint64_t digits_spread(uint64_t n)
{
    uint64_t fours = n / 10000 | (n % 10000) << 32;
    uint64_t high = (fours * 10486 >> 20) & 0x0000007F0000007FU;
    uint64_t twos = high | (fours - 100 * high) << 16;
    high = (twos * 103 >> 10) & 0x000F000F000F000FU;
    return high | (twos - 10 * high) << 8;
}

/* Writes n < 10^8 as exactly eight digits. */
static ALWAYS_INLINE char *put_eight_digits(char *out, uint64_t n)
{
    store_word(out, digits_spread(n) | EIGHT_ZEROS);
    return out + 8;
}

/* Writes n < 10^8 without leading zeros, touching eight bytes. */
static ALWAYS_INLINE char *put_few_digits(char *out, uint64_t n)
{
    uint64_t digits = digits_spread(n);
    unsigned zeros = (unsigned)__builtin_ctzll(digits | (uint64_t)1 << 56) / 8;
    store_word(out, (digits | EIGHT_ZEROS) >> 8 * zeros);
    return out + 8 - zeros;
}

/* Writes n to padded memory and returns the end. */
static ALWAYS_INLINE char *put_unsigned(char *out, uint64_t n)
{
    if (n < EIGHT_DIGITS)
        return put_few_digits(out, n);
    uint64_t high = n / EIGHT_DIGITS;
    if (high < EIGHT_DIGITS)
        out = put_few_digits(out, high);
    else
        out = put_eight_digits(put_few_digits(out, high / EIGHT_DIGITS), high % EIGHT_DIGITS);
    return put_eight_digits(out, n % EIGHT_DIGITS);
}

#endif
