/* Times as plain integers, in the units of a decimal's fraction, so that `+`, `-` and `>>` work. */
#ifndef TPJOIN_PICTURE_FINE_H
#define TPJOIN_PICTURE_FINE_H

#include "base/decimal.h"

__extension__ typedef __int128 fine __attribute__((aligned(8)));

#define FINE_ONE ((fine)DECIMAL_UNIT)
#define FINE_OPEN ((fine)1 << 125) /* past any time; its negative is before any */

/* Of a finite time. */
static inline fine fine_of(decimal time)
{
    return decimal_floor(time) * FINE_ONE + (fine)decimal_fraction(time);
}

/* Of a length that is not negative. A cast would be a call. */
static inline double fine_to_double(fine length)
{
    return (double)(int64_t)(length >> 63) * 0x1p63 + (double)(int64_t)(length & INT64_MAX);
}

#endif
