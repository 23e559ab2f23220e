/* Whatever form a row takes, it gives back what it was made of. */
#include "unit.h"

#include "sort/row_writer.h"

#include <stdio.h>

enum { TEXT_MAX = 400, SMALLEST = 22 };

#define START_LIMIT ((int64_t)1 << 43)
#define LENGTH_LIMIT ((int64_t)1 << 40)

static char memory[2][1 + ROW_OVERHEAD_MAX + ROW_GROWTH_MAX + TEXT_MAX + PADDING];

/* At an odd address. Its lineage is the text's last three bytes, and its key the two before. */
static struct row *make(struct row_heading heading, size_t len)
{
    struct row *row = (struct row *)(memory[0] + 1);
    char *text = row_begin(row, &heading);
    for (size_t i = 0; i < len; i++)
        text[i] = (char)('a' + i % 26);
    row_end(row, &heading, text + len,
            (struct row_tail){.facts_len = (uint32_t)len - 3,
                              .lineage_len = 3,
                              .key_at = (uint32_t)len - 5,
                              .key_len = 2});
    return row;
}

static bool is_made_of(const struct row *row, struct row_heading heading, size_t len)
{
    const char *text = row_facts(row).ptr;
    uint64_t hash = heading.flags & ROW_HASH ? heading.hash : hash_padded(row_lineage(row));
    return row_ts(row) == heading.ts && row_te(row) == heading.te &&
           row_chance(row).p == heading.chance.p && row_chance(row).q == heading.chance.q &&
           row_is_certain(row) == (heading.chance.q == 0) && row_number(row) == heading.number &&
           row_hash(row) == hash && row_has(row, ROW_NULL_KEY) == (heading.flags & ROW_NULL_KEY) &&
           text[0] == 'a' && text[len - 1] == (char)('a' + (len - 1) % 26) &&
           row_facts(row).len == len - 3 && row_lineage(row).ptr == text + len - 3 &&
           row_lineage(row).len == 3 && row_key(row).ptr == text + len - 5 &&
           row_key(row).len == 2 && row_whole_text(row).len == len && !row_extra(row);
}

START_TEST(values_at_the_heads_limits_come_back)
{
    const decimal bounds[][2] = {
        {decimal_make(0, 0), decimal_make(0, 0)},
        {decimal_make(-START_LIMIT, 0), decimal_make(-START_LIMIT + LENGTH_LIMIT - 1, 0)},
        {decimal_make(START_LIMIT - 1, 0), decimal_make(START_LIMIT + LENGTH_LIMIT - 2, 0)},
        {decimal_make(-START_LIMIT - 1, 0), decimal_make(-START_LIMIT, 0)},
        {decimal_make(START_LIMIT, 0), decimal_make(START_LIMIT + 1, 0)},
        {decimal_make(-1, 0), decimal_make(LENGTH_LIMIT - 1, 0)},
        {decimal_make(INT64_MIN, 0), decimal_make(INT64_MAX, 0)},
        {decimal_make(1, 1), decimal_make(2, 0)},
        {decimal_make(1, 0), decimal_make(1, 0) + 1},
        {DECIMAL_MINUS_INFINITY, decimal_make(2, 0)},
        {decimal_make(2, 0), DECIMAL_INFINITY},
    };
    const struct chance chances[] = {{1, 0},     {0.0001, 0.9999}, {0.00005, 0.99995},
                                     {1, 1e-20}, {1e-300, 1},      {0.9, 1 - 0.9}};
    const uint64_t numbers[] = {1, UINT32_MAX, (uint64_t)1 << 32, UINT64_MAX};
    size_t wrong = 0;
    for (size_t i = 0; i < COUNT_OF(bounds) * COUNT_OF(chances) * COUNT_OF(numbers) * 2; i++) {
        const decimal *bound = bounds[i % COUNT_OF(bounds)];
        size_t rest = i / COUNT_OF(bounds);
        struct row_heading heading = {bound[0], bound[1],
                                      .chance = chances[rest % COUNT_OF(chances)]};
        rest /= COUNT_OF(chances);
        heading.number = numbers[rest % COUNT_OF(numbers)];
        heading.hash = hash_mix(i);
        heading.flags = rest / COUNT_OF(numbers) ? ROW_HASH | ROW_NULL_KEY : 0;
        for (size_t len = 5; len < TEXT_MAX; len++) {
            const struct row *row = make(heading, len);
            wrong += !is_made_of(row, heading, len) || row_size(row) > ROW_OVERHEAD_MAX + len;
            struct row_heading other = heading;
            other.ts = bounds[len % COUNT_OF(bounds)][0];
            other.te = bounds[len % COUNT_OF(bounds)][1];
            struct row *copy = (struct row *)memory[1];
            row_recast(copy, row, other.ts, other.te, other.number, TEXT(""));
            wrong +=
                !is_made_of(copy, other, len) || row_size(copy) > row_size(row) + ROW_GROWTH_MAX;
        }
    }
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

START_TEST(milliseconds_and_four_places_take_only_the_head)
{
    size_t wrong = 0;
    for (int steps = 0; steps < ROW_STEPS; steps++) {
        char text[16 + PADDING] = {0};
        ck_assert_int_eq(snprintf(text, sizeof text, "0.%04d", steps), 6);
        struct row_heading heading = {decimal_make(1700000000000, 0),
                                      decimal_make(2000000000000, 0), .number = 1};
        ck_assert(chance_parse(text_of(text), '.', &heading.chance));
        const struct row *row = make(heading, 20);
        wrong += !is_made_of(row, heading, 20) || row_size(row) != SMALLEST + 20;
    }
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, values_at_the_heads_limits_come_back);
    tcase_add_test(tests, milliseconds_and_four_places_take_only_the_head);
}
