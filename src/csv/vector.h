/* Sixteen bytes at a time, on any processor: the compiler maps these to SSE2 or NEON. */
#ifndef TPJOIN_CSV_VECTOR_H
#define TPJOIN_CSV_VECTOR_H

#include "base/text.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#ifdef __x86_64__
#include <immintrin.h>

/* For a function that is called only if has_avx2. */
#define WITH_AVX2 __attribute__((target("avx2,bmi,popcnt")))

static inline bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("popcnt");
}
#endif

enum { VECTOR_SIZE = 16 };
typedef signed char vector __attribute__((vector_size(VECTOR_SIZE)));

static inline vector vector_load(const char *from)
{
    vector bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

/* All ones in each byte that is `c`, zero in the others. */
static inline vector vector_is(vector bytes, char c)
{
    return (vector)(bytes == (signed char)c);
}

/* Likewise in each that, unsigned, is `c` or less. */
static inline vector vector_at_most(vector bytes, char c)
{
    typedef unsigned char unsigned_vector __attribute__((vector_size(VECTOR_SIZE)));
    return (vector)((unsigned_vector)bytes <= (unsigned char)c);
}

/* The top bit of each byte, the first byte's lowest. */
static inline unsigned vector_bits(vector bytes)
{
#ifdef __SSE2__
    return (unsigned)_mm_movemask_epi8((__m128i)bytes);
#else
    const uint64_t tops = 0x8080808080808080U;
    const uint64_t gather = 0x0002040810204081U;
    uint64_t low = (load_word((const char *)&bytes) & tops) * gather >> 56;
    uint64_t high = (load_word((const char *)&bytes + 8) & tops) * gather >> 56;
    return (unsigned)(low | high << 8);
#endif
}

static inline size_t ascii_prefix(const char *from, size_t len)
{
    enum { STEP = 4 * VECTOR_SIZE };
    size_t at = 0;
    for (; at + STEP <= len; at += STEP) {
        vector any = vector_load(from + at);
        for (size_t i = VECTOR_SIZE; i < STEP; i += VECTOR_SIZE)
            any |= vector_load(from + at + i);
        if (vector_bits(any))
            break;
    }
    for (; at + VECTOR_SIZE <= len; at += VECTOR_SIZE) {
        unsigned high = vector_bits(vector_load(from + at));
        if (high)
            return at + (size_t)__builtin_ctz(high);
    }
    while (at < len && (signed char)from[at] >= 0)
        at++;
    return at;
}

#endif
