#include "sort/splitters.h"

#include "base/shrink.h"
#include "sort/words.h"

enum { MAX_KEY_WORDS = 16 };

/* A later row's words are never less. So the start counts only where the words hold all the key. */
static inline void put_words(uint64_t *out, const struct row *row, size_t key_words)
{
    struct text key = row_key(row);
    for (size_t i = 0; i < key_words; i++)
        out[i] = key_word(key, smaller(i * KEY_STEP, key.len));
    out[key_words] = key.len <= key_words * KEY_STEP ? start_word(row) : 0;
}

static const struct row *splitter_row(struct sort_list sample, size_t range, size_t ranges)
{
    return sample.entries[range * sample.count / ranges].row;
}

/* As many as tell each splitter from the next, or reach the start where their keys are equal. */
static size_t count_key_words(struct sort_list sample, size_t ranges)
{
    size_t bytes = 1;
    for (size_t range = 1; range < ranges; range++) {
        struct text a = row_key(splitter_row(sample, range - 1, ranges));
        struct text b = row_key(splitter_row(sample, range, ranges));
        bytes =
            larger(smaller(padded_mismatch(a.ptr, b.ptr, smaller(a.len, b.len)) + 1, b.len), bytes);
    }
    return smaller((bytes + KEY_STEP - 1) / KEY_STEP, SHRUNK(MAX_KEY_WORDS));
}

bool splitters_choose(struct splitters *splitters, struct sort_list sample, size_t ranges,
                      struct error *err)
{
    size_t key_words = count_key_words(sample, ranges);
    uint64_t *tree = allocate(ranges * (key_words + 1) * sizeof *tree, err);
    *splitters = (struct splitters){ranges, key_words, tree};
    for (size_t range = 1; tree && range < ranges; range++) {
        size_t node = (ranges + range) >> (__builtin_ctzll(range) + 1);
        put_words(tree + node * (key_words + 1), splitter_row(sample, range, ranges), key_words);
    }
    return tree != NULL;
}

/* No branch depends on a row. The words compare as the digits of one number, the last first; adding
 * the carry to a key's word cannot overflow. */
static inline __attribute__((always_inline)) void find(const struct splitters *splitters,
                                                       size_t key_words,
                                                       const struct row *const *rows,
                                                       uint16_t *ranges)
{
    uint64_t words[SPLIT_AT_ONCE][MAX_KEY_WORDS + 1];
    size_t nodes[SPLIT_AT_ONCE];
    for (size_t i = 0; i < SPLIT_AT_ONCE; i++) {
        put_words(words[i], rows[i], key_words);
        nodes[i] = 1;
    }
    for (size_t left = splitters->ranges; left > 1; left /= 2) {
#pragma GCC unroll 8
        for (size_t i = 0; i < SPLIT_AT_ONCE; i++) {
            const uint64_t *splitter = splitters->tree + nodes[i] * (key_words + 1);
            uint64_t above = splitter[key_words] < words[i][key_words];
#pragma GCC unroll 8
            for (size_t word = key_words; word > 0; word--)
                above = splitter[word - 1] < words[i][word - 1] + above;
            nodes[i] += nodes[i] + above;
        }
    }
    for (size_t i = 0; i < SPLIT_AT_ONCE; i++)
        ranges[i] = (uint16_t)(nodes[i] - splitters->ranges);
}

void splitters_find(const struct splitters *splitters, const struct row *const rows[SPLIT_AT_ONCE],
                    uint16_t ranges[SPLIT_AT_ONCE])
{
#define FIND_WITH(key_words)                                                                       \
    case key_words:                                                                                \
        find(splitters, key_words, rows, ranges);                                                  \
        break
    switch (splitters->key_words) { /* so that the loops over the words unroll */
        FIND_WITH(1);
        FIND_WITH(2);
        FIND_WITH(3);
        FIND_WITH(4);
        FIND_WITH(5);
        FIND_WITH(6);
        FIND_WITH(7);
        FIND_WITH(8);
    default:
        find(splitters, splitters->key_words, rows, ranges);
    }
}
