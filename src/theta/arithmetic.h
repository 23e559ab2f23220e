/* One step of θ's arithmetic, on numbers that may be NULL or infinite. */
#ifndef TPJOIN_THETA_ARITHMETIC_H
#define TPJOIN_THETA_ARITHMETIC_H

#include "theta/time_values.h"

/* False if the result is out of range. */
static inline bool calculate_number(decimal a, char sign, decimal b, decimal *result)
{
    if (!number_is_finite(a) || !number_is_finite(b))
        *result = calculate_unbounded(a, sign, b);
    else if (sign == '/' && b == decimal_make(0, 0))
        *result = NUMBER_NULL;
    else
        return sign == '-'   ? decimal_subtract(a, b, result)
               : sign == '+' ? decimal_add(a, b, result)
               : sign == '*' ? decimal_multiply(a, b, result)
                             : decimal_divide(a, b, result);
    return true;
}

#endif
