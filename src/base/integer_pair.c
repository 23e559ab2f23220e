/* Up to sixteen digits move to the end of a vector, behind zeros. Each step then joins neighbouring
 * lanes, as digits_gather does, and no branch depends on how many digits there were. */
#include "base/integer_pair.h"

#ifdef __x86_64__
#include <immintrin.h>

#define WITH_SSE4 __attribute__((target("sse4.1")))

enum { LANES = 16 };

WITH_SSE4 static inline __m128i digits_to_the_right(struct text text)
{
    /* Where each lane comes from, in a window that slides with the length. -1 gives a zero. */
    static const signed char origins[2 * LANES] = {-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
                                                   -1, -1, -1, -1, -1, 0,  1,  2,  3,  4,  5,
                                                   6,  7,  8,  9,  10, 11, 12, 13, 14, 15};
    __m128i values = _mm_loadu_si128((const void *)text.ptr) ^ _mm_set1_epi8('0');
    return _mm_shuffle_epi8(values, _mm_loadu_si128((const void *)(origins + text.len)));
}

WITH_SSE4 static inline __m128i fours_of(__m128i digits)
{
    __m128i twos = _mm_maddubs_epi16(digits, _mm_set1_epi16(1 << 8 | 10));
    return _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
}

WITH_SSE4 static bool read_with_sse4(struct text first, struct text second, uint64_t out[2])
{
    __m128i a = digits_to_the_right(first);
    __m128i b = digits_to_the_right(second);
    __m128i fours = _mm_packus_epi32(fours_of(a), fours_of(b));
    __m128i eights = _mm_madd_epi16(fours, _mm_set1_epi32(1 << 16 | 10000));
    __m128i highs = _mm_mul_epu32(eights, _mm_set1_epi64x(EIGHT_DIGITS));
    _mm_storeu_si128((void *)out, _mm_add_epi64(highs, _mm_srli_epi64(eights, 32)));
    __m128i flaws = _mm_subs_epu8(_mm_max_epu8(a, b), _mm_set1_epi8(9));
    return _mm_testz_si128(flaws, flaws);
}
#endif

__attribute__((noinline)) static bool read_one_by_one(struct text first, struct text second,
                                                      uint64_t out[2])
{
    return integer_read(first, &out[0]) && integer_read(second, &out[1]);
}

bool integer_pair_read(struct text first, struct text second, uint64_t out[2])
{
#ifdef WITH_SSE4
    if (((first.len - 1) | (second.len - 1)) < LANES && __builtin_cpu_supports("sse4.1"))
        return read_with_sse4(first, second, out);
#endif
    return read_one_by_one(first, second, out);
}
