/* Nearly every cell goes into a format as it is. So a format copies it, looks in the same pass for
 * the bytes that it must treat, and starts again the slow way only if there was one. */
#ifndef TPJOIN_OUTPUT_SCREEN_H
#define TPJOIN_OUTPUT_SCREEN_H

#include "csv/vector.h"

/* Copies padded text to padded memory. False if `suspects` sets the top bit of any of its bytes. */
static inline bool put_screened(char *to, struct text text, vector (*suspects)(vector bytes))
{
    unsigned found = 0;
    size_t at = 0;
    vector bytes = vector_load(text.ptr);
    for (; at + VECTOR_SIZE < text.len; at += VECTOR_SIZE) {
        memcpy(to + at, &bytes, sizeof bytes);
        found |= vector_bits(suspects(bytes));
        bytes = vector_load(text.ptr + at + VECTOR_SIZE);
    }
    memcpy(to + at, &bytes, sizeof bytes);
    return !(found | (vector_bits(suspects(bytes)) & ((1U << (text.len - at)) - 1)));
}

#endif
