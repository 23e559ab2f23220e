/* A row's place in the order as a string of 64-bit words: its key, seven bytes a word, then its
 * start, then its number. */
#ifndef TPJOIN_SORT_WORDS_H
#define TPJOIN_SORT_WORDS_H

#include "sort/row.h"

enum { KEY_STEP = 7 };

/* The word at a place from which `left` bytes are the key's, give or take PADDING. Its lowest byte
 * is the number of those in it, or 8 if more follow. */
static ALWAYS_INLINE uint64_t word_at(const char *at, int64_t left)
{
#define KEEP(bytes) (~(UINT64_MAX >> 8 * (bytes)) | (bytes))
    static const uint64_t masks[] = {[PADDING + 1] = KEEP(1),
                                     KEEP(2),
                                     KEEP(3),
                                     KEEP(4),
                                     KEEP(5),
                                     KEEP(6),
                                     KEEP(7),
                                     [PADDING + 8 ... 2 * PADDING] = KEEP(7) + 1};
#undef KEEP
    return (__builtin_bswap64(load_word(at)) | 0xFF) & masks[PADDING + left];
}

static ALWAYS_INLINE uint64_t key_word(struct text key, size_t offset)
{
    return word_at(key.ptr + offset, (int64_t)smaller(key.len - offset, PADDING));
}

static inline bool key_goes_on(uint64_t word)
{
    return (word & 0xFF) > KEY_STEP;
}

/* Without its fraction. */
static ALWAYS_INLINE uint64_t start_word(const struct row *row)
{
    return (uint64_t)decimal_floor(row_ts(row)) ^ (uint64_t)1 << 63;
}

#endif
