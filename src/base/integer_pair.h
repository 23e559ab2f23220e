/* Two whole numbers at once, as a row's start and end are. */
#ifndef TPJOIN_BASE_INTEGER_PAIR_H
#define TPJOIN_BASE_INTEGER_PAIR_H

#include "base/numeral.h"

/* Reads padded text of nothing but digits, and too few of them to overflow an int64_t. */
static inline bool integer_read(struct text text, uint64_t *out)
{
    return text.len > 0 && text.len < WORD_DIGITS_MAX && digits_read(text, out);
}

/* The same for both, and faster. */
bool integer_pair_read(struct text first, struct text second, uint64_t out[2]);

#endif
