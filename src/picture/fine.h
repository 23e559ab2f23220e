/* What charts need of times as a fine_count. */
#ifndef TPJOIN_PICTURE_FINE_H
#define TPJOIN_PICTURE_FINE_H

#include "base/decimal.h"

#define FINE_ONE ((fine_count)DECIMAL_UNIT)
#define FINE_OPEN ((fine_count)1 << 125) /* past any time; its negative is before any */

/* Of a length that is not negative. A cast would be a call. */
static inline double fine_to_double(fine_count length)
{
    return (double)(int64_t)(length >> 63) * 0x1p63 + (double)(int64_t)(length & INT64_MAX);
}

#endif
