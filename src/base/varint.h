/* A number in groups of seven bits, the lowest first. Each byte but the last has its top bit set.
 */
#ifndef TPJOIN_BASE_VARINT_H
#define TPJOIN_BASE_VARINT_H

#include "base/text.h"

enum { VARINT_MAX = 10 }; /* bytes */

/* Returns the end. */
static inline char *put_varint(char *out, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
        *out++ = (char)(value | 0x80);
    *out = (char)value;
    return out + 1;
}

/* Both move *from past what they take, which must be whole. */
static inline uint64_t take_varint(const char **from)
{
    uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
        unsigned char byte = (unsigned char)*(*from)++;
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return value;
    }
}

/* A text that follows its length. */
static inline struct text take_counted(const char **from)
{
    size_t len = take_varint(from);
    *from += len;
    return (struct text){*from - len, len};
}

#endif
