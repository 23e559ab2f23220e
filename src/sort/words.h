/* A row's place in the order as a string of 64-bit words: its key, seven bytes a word, then its
 * start, then its number. */
#ifndef TPJOIN_SORT_WORDS_H
#define TPJOIN_SORT_WORDS_H

#include "sort/row.h"

enum { KEY_STEP = 7 };

/* The lowest byte is the number of key bytes in the word, or 8 if more follow. */
static inline uint64_t key_word(struct text key, size_t offset)
{
    size_t left = key.len - offset;
    uint64_t word = __builtin_bswap64(load_word(key.ptr + offset));
    return (word & ~(UINT64_MAX >> 8 * smaller(left, KEY_STEP))) | smaller(left, KEY_STEP + 1);
}

static inline bool key_goes_on(uint64_t word)
{
    return (word & 0xFF) > KEY_STEP;
}

/* Without its fraction. */
static inline uint64_t start_word(const struct row *row)
{
    return (uint64_t)decimal_floor(row_ts(row)) ^ (uint64_t)1 << 63;
}

#endif
