/* Each 64 bytes become 64 bits, and the bits become offsets. The offsets are written five at a
 * time whether or not there are that many, which costs less than a branch that cannot be foreseen;
 * the next block overwrites the surplus. */
#include "csv/marks.h"

#include "csv/vector.h"

enum { BLOCK_SIZE = 64, GROUP = 5 };

static ALWAYS_INLINE uint32_t *put_offsets(uint32_t *out, uint64_t bits, size_t base)
{
    const uint64_t last_bit = (uint64_t)1 << (BLOCK_SIZE - 1); /* zero has no first bit */
    uint32_t *end = out + __builtin_popcountll(bits);
    do {
#pragma GCC unroll 5
        for (int i = 0; i < GROUP; i++) {
            out[i] = (uint32_t)base + (uint32_t)__builtin_ctzll(bits | last_bit);
            __asm__("" ::: "memory"); /* or gcc gathers the group in a vector, which is slower */
            bits &= bits - 1;
        }
        out += GROUP;
    } while (bits);
    return end;
}

static void find_portably(const char *text, size_t len, char delimiter, uint32_t *out)
{
    for (size_t at = 0; at <= len; at += BLOCK_SIZE) {
        uint64_t bits = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < BLOCK_SIZE; i += VECTOR_SIZE) {
            vector bytes = vector_load(text + at + i);
            vector hits = vector_is(bytes, delimiter) | vector_is(bytes, '"') |
                          vector_is(bytes, '\n') | vector_is(bytes, '\r');
            bits |= (uint64_t)vector_bits(hits) << i;
        }
        out = put_offsets(out, bits, at);
    }
}

#ifdef WITH_AVX2
WITH_AVX2 static inline uint64_t half_block_bits(const char *from, char delimiter)
{
    __m256i bytes = _mm256_loadu_si256((const void *)from);
    /* The three fixed marks differ in their low four bits, so one look-up by these finds them. */
    __m256i table = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(-1, -1, '"', -1, -1, -1, -1, -1, -1, -1, '\n', -1, -1, '\r', -1, -1));
    __m256i hits = _mm256_cmpeq_epi8(bytes, _mm256_shuffle_epi8(table, bytes)) |
                   _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(delimiter));
    return (uint32_t)_mm256_movemask_epi8(hits);
}

WITH_AVX2 static void find_with_avx2(const char *text, size_t len, char delimiter, uint32_t *out)
{
    enum { HALF = BLOCK_SIZE / 2 };
    for (size_t at = 0; at <= len; at += BLOCK_SIZE) {
        uint64_t bits = half_block_bits(text + at, delimiter) |
                        half_block_bits(text + at + HALF, delimiter) << HALF;
        out = put_offsets(out, bits, at);
    }
}
#endif

void find_marks(char *text, size_t len, char delimiter, bool portable, uint32_t *marks)
{
    memset(text + len, '\n', PADDING);
#ifdef WITH_AVX2
    if (!portable && has_avx2()) {
        find_with_avx2(text, len, delimiter, marks);
        return;
    }
#else
    (void)portable;
#endif
    find_portably(text, len, delimiter, marks);
}
