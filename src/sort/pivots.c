#include "sort/pivots.h"

#include "base/shrink.h"
#include "sort/words.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

enum { MAX_KEY_WORDS = 9 };
_Static_assert((MAX_KEY_WORDS - 1) * KEY_STEP + 8 <= PADDING, "the words may lie past the key");

/* A later row's words are never less. So the start counts only where the words hold all the key. */
static ALWAYS_INLINE void put_words(uint64_t *out, const struct row *row, struct text prefix,
                                    size_t key_words)
{
    struct text key = row_key(row);
    if (prefix.len > 0) {
        int order = padded_compare((struct text){key.ptr, smaller(key.len, prefix.len)}, prefix);
        if (__builtin_expect(order != 0, 0)) {
            for (size_t i = 0; i <= key_words; i++)
                out[i] = order < 0 ? 0 : UINT64_MAX - 1;
            return;
        }
        drop_bytes(&key, prefix.len);
    }
    int64_t len = (int64_t)smaller(key.len, PADDING);
#pragma GCC unroll 9
    for (size_t i = 0; i < key_words; i++)
        out[i] = word_at(key.ptr + i * KEY_STEP, len - (int64_t)i * KEY_STEP);
    out[key_words] = start_word(row) & -(uint64_t)(key.len <= key_words * KEY_STEP);
}

static const struct row *pivot_row(struct sort_list sample, size_t range, size_t ranges)
{
    return sample.entries[range * sample.count / ranges].row;
}

/* As many as tell each pivot from the next, or reach the start where their keys are equal. */
static size_t count_key_words(struct sort_list sample, size_t ranges, size_t skipped)
{
    size_t bytes = skipped + 1;
    for (size_t range = 1; range < ranges; range++) {
        struct text a = row_key(pivot_row(sample, range - 1, ranges));
        struct text b = row_key(pivot_row(sample, range, ranges));
        bytes =
            larger(smaller(padded_mismatch(a.ptr, b.ptr, smaller(a.len, b.len)) + 1, b.len), bytes);
    }
    return smaller((bytes - skipped + KEY_STEP - 1) / KEY_STEP, SHRUNK(MAX_KEY_WORDS));
}

bool pivots_choose(struct pivots *pivots, struct sort_list sample, size_t ranges, struct error *err)
{
    struct text first = row_key(sample.entries[0].row);
    struct text last = row_key(sample.entries[sample.count - 1].row);
    size_t common = smaller(first.len, last.len);
    common = smaller(padded_mismatch(first.ptr, last.ptr, common), common);
    if (common < KEY_STEP) /* costs more to check than to carry */
        common = 0;
    size_t key_words = count_key_words(sample, ranges, common);
    size_t words = ranges * (key_words + 1);
    uint64_t *tree = allocate(words * sizeof *tree + common, err);
    if (!tree)
        return false;
    struct text prefix = {memcpy(tree + words, first.ptr, common), common};
    *pivots = (struct pivots){ranges, prefix, key_words, tree};
    for (size_t range = 1; range < ranges; range++) {
        size_t node = (ranges + range) >> (__builtin_ctzll(range) + 1);
        put_words(tree + node * (key_words + 1), pivot_row(sample, range, ranges), prefix,
                  key_words);
    }
    return true;
}

/* Whether a - b - borrow is negative, where b + borrow does not overflow. */
static inline unsigned char borrows(uint64_t a, uint64_t b, unsigned char borrow)
{
#ifdef __x86_64__
    unsigned long long unused;
    return _subborrow_u64(borrow, a, b, &unused);
#else
    return a < b + borrow;
#endif
}

/* No branch depends on a row. The words compare as the digits of one number, the last first. */
static ALWAYS_INLINE void find(const struct pivots *pivots, size_t key_words,
                               const struct row *const *rows, uint16_t *ranges)
{
    uint64_t words[FOUND_AT_ONCE][MAX_KEY_WORDS + 1];
    size_t nodes[FOUND_AT_ONCE];
    for (size_t i = 0; i < FOUND_AT_ONCE; i++) {
        put_words(words[i], rows[i], pivots->prefix, key_words);
        nodes[i] = 1;
    }
    for (size_t left = pivots->ranges; left > 1; left /= 2) {
#pragma GCC unroll 8
        for (size_t i = 0; i < FOUND_AT_ONCE; i++) {
            const uint64_t *pivot = pivots->tree + nodes[i] * (key_words + 1);
            unsigned char above = 0;
#pragma GCC unroll 10
            for (size_t word = key_words + 1; word > 0; word--)
                above = borrows(pivot[word - 1], words[i][word - 1], above);
            nodes[i] += nodes[i] + above;
        }
    }
    for (size_t i = 0; i < FOUND_AT_ONCE; i++)
        ranges[i] = (uint16_t)(nodes[i] - pivots->ranges);
}

void pivots_find(const struct pivots *pivots, const struct row *const rows[FOUND_AT_ONCE],
                 uint16_t ranges[FOUND_AT_ONCE])
{
#define FIND_WITH(key_words)                                                                       \
    case key_words:                                                                                \
        find(pivots, key_words, rows, ranges);                                                     \
        break
    switch (pivots->key_words) { /* so that the loops over the words unroll */
        FIND_WITH(1);
        FIND_WITH(2);
        FIND_WITH(3);
        FIND_WITH(4);
        FIND_WITH(5);
        FIND_WITH(6);
        FIND_WITH(7);
        FIND_WITH(8);
    default:
        find(pivots, MAX_KEY_WORDS, rows, ranges);
    }
}
