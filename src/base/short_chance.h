/* The quick way to read the probabilities that most tables hold: 0, 1, and up to six places. */
#ifndef TPJOIN_BASE_SHORT_CHANCE_H
#define TPJOIN_BASE_SHORT_CHANCE_H

#include "base/chance.h"
#include "base/numeral.h"

/* Gives what chance_parse would. False means only that this must decide.
 *
 * The text is filled up with zeros to eight bytes, and its mark is read as one more, so that no
 * branch depends on its length. Both operands are exact, so one division rounds correctly. */
static inline bool short_chance_parse(struct text text, char mark, struct chance *out)
{
    enum { MILLION = 1000000 };
    if (text.len - 1 >= 8)
        return false;
    uint64_t pattern = EIGHT_ZEROS ^ (uint64_t)(unsigned char)(mark ^ '0') << 8;
    uint64_t values = (load_word(text.ptr) ^ pattern) & UINT64_MAX >> 8 * (8 - text.len);
    bool certain = values == 1;
    if (digits_flaws(values) | (values & (0xFFFFU - certain)))
        return false;
    int64_t part = (int64_t)smaller(digits_gather(values), MILLION);
    *out = (struct chance){(double)part / MILLION, (double)(MILLION - part) / MILLION};
    return true;
}

#endif
