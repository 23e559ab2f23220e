/* Each 64 bytes become a few sets of 64 bits, the first byte's lowest, and every rule is arithmetic
 * on these. A byte that breaks one is a flaw. Whether it is depends only on the bytes before it, so
 * the lines that end before the first flaw are regular.
 *
 *     a,"b,""c""",d      ends:    the delimiters and LFs that are not inside
 *     ..1111.11.1...     inside:  an odd number of quotes up to here
 */
#include "csv/stretch.h"

#include "csv/vector.h"

enum { LAST_BIT = STRETCH_BLOCK - 1 };

/* The bytes of a block that are `c`, or that are at most `c`. */
typedef uint64_t block_test(const char *block, char c);

/* The sets of the block before, of which only the last bits matter. */
struct before {
    uint64_t ends, returns, blanks, closings, inside;
};

struct proof {
    struct before before;
    uint64_t unfinished; /* 1 if that block's last byte asks something of the next */
    uint64_t hollow;     /* 1 if the line has had only filling so far */
    uint64_t dressed, doubled;
};

/* The bytes that follow those of a set. */
static inline uint64_t after(uint64_t bits, uint64_t before)
{
    return bits << 1 | before >> LAST_BIT;
}

/* The bits up to which, itself included, an odd number of bits is set. */
static inline uint64_t odd_so_far(uint64_t bits)
{
#pragma GCC unroll 6
    for (unsigned shift = 1; shift < STRETCH_BLOCK; shift *= 2)
        bits ^= bits << shift;
    return bits;
}

/* The LFs of lines that have only filling. Added to it, the bit of a line's start carries up to the
 * first byte that is none. */
static inline uint64_t hollow_lines(struct proof *proof, uint64_t filling, uint64_t feeds)
{
    uint64_t reached = 0;
    bool carry = __builtin_add_overflow(filling & ~feeds, feeds << 1 | proof->hollow, &reached);
    proof->hollow = carry | feeds >> LAST_BIT;
    return reached & feeds;
}

struct block {
    uint64_t ends, feeds, lows, quotes, returns;
};

/* Takes what is inside quotes out of the block's ends, and returns the flaws of its quoting. */
static inline uint64_t follow_quotes(struct proof *proof, struct block *block, char delimiter)
{
    struct before *before = &proof->before;
    uint64_t inside = odd_so_far(block->quotes) ^ -(before->inside >> LAST_BIT);
    uint64_t openings = block->quotes & inside;
    uint64_t closings = block->quotes & ~inside;
    uint64_t closed = after(closings, before->closings);
    uint64_t flaws = inside & (delimiter == '\t' ? block->ends : block->feeds);
    block->ends &= ~inside;
    flaws |= openings & ~(after(block->ends, before->ends) | closed);
    flaws |= closed & ~(block->ends | block->returns | openings);
    proof->dressed |= openings;
    proof->doubled |= openings & closed;
    before->inside = inside;
    before->closings = closings;
    return flaws;
}

/* For a block with quotes, CRs or blanks. Returns their flaws. */
static inline uint64_t look_closer(struct proof *proof, struct block *block, char delimiter)
{
    struct before *before = &proof->before;
    uint64_t flaws = after(block->returns, before->returns) & ~block->feeds;
    uint64_t blanks = block->lows & ~(block->ends | block->returns | block->quotes);
    if (block->quotes || (before->inside | before->closings) >> LAST_BIT)
        flaws |= follow_quotes(proof, block, delimiter);
    proof->dressed |= (blanks & after(block->ends, before->ends)) |
                      (after(blanks, before->blanks) & (block->ends | block->returns));
    before->returns = block->returns;
    before->blanks = blanks;
    proof->unfinished = (block->returns | blanks | before->inside | before->closings) >> LAST_BIT;
    return flaws;
}

/* Counts up to the end of the block that has the first flaw or overfills the room, and ends the
 * text at that flaw or with that block. */
static ALWAYS_INLINE struct stretch survey_text(struct text text, char delimiter,
                                                struct stretch_room room, block_test *equal,
                                                block_test *at_most, size_t *blocks)
{
    struct proof proof = {.before.ends = UINT64_MAX, .hollow = 1};
    size_t records = 0;
    size_t cells = 0;
    uint64_t flaws = 0;
    uint64_t *out = room.ends;
    const char *at = text.ptr;
    do {
        struct block block = {.feeds = equal(at, '\n'), .lows = at_most(at, '"')};
        block.ends = block.feeds | equal(at, delimiter);
        flaws = hollow_lines(&proof, block.lows | block.ends, block.feeds);
        if ((block.lows & ~block.ends) | proof.unfinished) {
            block.quotes = equal(at, '"');
            block.returns = equal(at, '\r');
            flaws |= look_closer(&proof, &block, delimiter);
        }
        *out++ = proof.before.ends = block.ends;
        records += (size_t)__builtin_popcountll(block.ends & block.feeds);
        cells += (size_t)__builtin_popcountll(block.ends);
        at += STRETCH_BLOCK;
    } while (!flaws && at < text.ptr + text.len && records <= room.records && cells <= room.cells);
    *blocks = (size_t)(out - room.ends);
    size_t len = (size_t)(at - text.ptr);
    if (flaws)
        len -= STRETCH_BLOCK - (size_t)__builtin_ctzll(flaws);
    return (struct stretch){.text = {text.ptr, smaller(len, text.len)},
                            .records = records,
                            .cells = cells,
                            .dressed = proof.dressed != 0,
                            .doubled = proof.doubled != 0};
}

static inline uint64_t bits_of_vectors(const char *block, vector (*test)(vector, char), char c)
{
    uint64_t bits = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < STRETCH_BLOCK; i += VECTOR_SIZE)
        bits |= (uint64_t)vector_bits(test(vector_load(block + i), c)) << i;
    return bits;
}

static inline uint64_t equal_portably(const char *block, char c)
{
    return bits_of_vectors(block, vector_is, c);
}

static inline uint64_t at_most_portably(const char *block, char c)
{
    return bits_of_vectors(block, vector_at_most, c);
}

#ifdef WITH_AVX2
WITH_AVX2 static inline uint64_t bits_of_halves(__m256i low, __m256i high)
{
    uint64_t high_bits = (uint32_t)_mm256_movemask_epi8(high);
    return (uint32_t)_mm256_movemask_epi8(low) | high_bits << STRETCH_BLOCK / 2;
}

WITH_AVX2 static inline uint64_t equal_with_avx2(const char *block, char c)
{
    const __m256i_u *halves = (const void *)block;
    __m256i all = _mm256_set1_epi8(c);
    return bits_of_halves(_mm256_cmpeq_epi8(halves[0], all), _mm256_cmpeq_epi8(halves[1], all));
}

WITH_AVX2 static inline uint64_t at_most_with_avx2(const char *block, char c)
{
    const __m256i_u *halves = (const void *)block;
    __m256i all = _mm256_set1_epi8(c);
    return bits_of_halves(_mm256_cmpeq_epi8(_mm256_max_epu8(halves[0], all), all),
                          _mm256_cmpeq_epi8(_mm256_max_epu8(halves[1], all), all));
}

WITH_AVX2 __attribute__((flatten)) static struct stretch
survey_with_avx2(struct text text, char delimiter, struct stretch_room room, size_t *blocks)
{
    return survey_text(text, delimiter, room, equal_with_avx2, at_most_with_avx2, blocks);
}
#endif

__attribute__((flatten)) static struct stretch survey_somehow(struct text text, char delimiter,
                                                              bool portable,
                                                              struct stretch_room room,
                                                              size_t *blocks)
{
#ifdef WITH_AVX2
    if (!portable && has_avx2())
        return survey_with_avx2(text, delimiter, room, blocks);
#else
    (void)portable;
#endif
    return survey_text(text, delimiter, room, equal_portably, at_most_portably, blocks);
}

/* Walks backwards over the ends of cells. */
struct retreat {
    const uint64_t *ends;
    size_t block;
    uint64_t bits; /* that are left of it */
};

/* The offset of the next end, which there must be. */
static size_t step_back(struct retreat *retreat)
{
    while (retreat->bits == 0)
        retreat->bits = retreat->ends[--retreat->block];
    size_t bit = LAST_BIT - (size_t)__builtin_clzll(retreat->bits);
    retreat->bits ^= (uint64_t)1 << bit;
    return retreat->block * STRETCH_BLOCK + bit;
}

struct stretch find_stretch(struct text text, char delimiter, bool portable,
                            struct stretch_room room)
{
    struct retreat retreat = {.ends = room.ends};
    struct stretch stretch = survey_somehow(text, delimiter, portable, room, &retreat.block);
    for (; stretch.records > 0; stretch.cells--) {
        size_t end = step_back(&retreat);
        if (text.ptr[end] != '\n')
            continue;
        bool fits = stretch.records <= room.records && stretch.cells <= room.cells;
        if (fits && end < stretch.text.len) {
            stretch.text.len = end + 1;
            stretch.width = 1;
            while (stretch.width < stretch.cells && text.ptr[step_back(&retreat)] != '\n')
                stretch.width++;
            return stretch;
        }
        stretch.full |= end < stretch.text.len;
        stretch.records--;
    }
    return (struct stretch){0};
}

size_t stretch_longest(const struct stretch *stretch)
{
    enum { LEAP = 4096 };
    struct text text = stretch->text;
    size_t longest = 0;
    while (text.len > LEAP) {
        const char *feed = memchr(text.ptr + LEAP, '\n', text.len - LEAP);
        size_t len = (size_t)(feed - text.ptr);
        longest = larger(longest, len);
        drop_bytes(&text, len + 1);
    }
    return larger(longest, text.len);
}
