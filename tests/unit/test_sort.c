#include "rows.h"

#include "base/shrink.h"
#include "sort/rewrite.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { ROWS = 20000, KEY_MAX = 128 };

static uint64_t draw(uint64_t *state, uint64_t bound)
{
    return hash_mix(++*state) % bound;
}

/* A long common prefix, then few distinct bytes, the extreme ones among them. So keys are often
 * equal or prefixes of each other, and end at every place in a word. */
static struct text draw_key(uint64_t *state, size_t prefix, char key[KEY_MAX])
{
    size_t len = prefix + draw(state, 20);
    memset(key, '/', prefix);
    for (size_t i = prefix; i < len; i++)
        key[i] = "\0\0\0\0\0\0a\xFF"[draw(state, 8)];
    return (struct text){key, draw(state, 500) ? len : draw(state, prefix + 1)};
}

static decimal draw_start(uint64_t *state)
{
    static const int64_t floors[] = {INT64_MIN, -1, 0, 1, 256, INT64_MAX};
    if (draw(state, 50) == 0)
        return DECIMAL_MINUS_INFINITY;
    return decimal_make(floors[draw(state, COUNT_OF(floors))], draw(state, 3) << 58);
}

#define RANGES "RANGE_SIZE=4096,PIECE_SIZE=64,MIN_SEGMENT=4096,MARK_STRIDE=256"

static const struct {
    size_t memory, prefix;
    unsigned threads;
    uint64_t passes;
    const char *shrunk;
} cases[] = {
    {64 << 20, 0, 1, 0, NULL},   {64 << 20, 23, 3, 0, NULL},
    {1 << 20, 0, 2, 1, NULL},    {1 << 20, 40, 1, 1, NULL},
    {64 << 10, 9, 2, 3, NULL},   {64 << 20, 0, 3, 0, RANGES},
    {64 << 20, 5, 1, 0, RANGES}, {64 << 20, 100, 2, 0, RANGES},
    {1 << 20, 23, 2, 1, RANGES}, {64 << 20, 0, 3, 0, RANGES ",MAX_KEY_WORDS=1,SHARED_ROWS=8"},
};

static void assert_sorted_and_whole(const struct table *table)
{
    struct error err = {.kind = ERROR_NONE};
    struct cursor cursor;
    struct kept_row last = {0};
    static bool seen[ROWS];
    memset(seen, 0, sizeof seen);
    size_t count = 0;
    size_t misplaced = 0;
    cursor_init(&cursor, table, READ_TO_SCAN, &err);
    for (cursor_seek(&cursor, table->span.begin); cursor.row; cursor_next(&cursor)) {
        misplaced += last.row && !row_before(last.row, cursor.row);
        count += !seen[row_number(cursor.row)];
        seen[row_number(cursor.row)] = true;
        misplaced += !keep_copy(&last, cursor.row);
    }
    ck_assert_uint_eq(misplaced, 0);
    ck_assert_uint_eq(count, ROWS);
    ck_assert_uint_eq(table->count, ROWS);
    buffer_free(&last.copy);
    cursor_free(&cursor);
}

/* Where the file system can make holes, runs that were merged take no room. */
static void assert_only_the_table_is_on_disk(const struct table *table)
{
    const struct spill *spill = table->spill;
    if (fallocate(spill->fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)spill->size, 1))
        return;
    struct stat status;
    ck_assert_int_eq(fstat(spill->fd, &status), 0);
    ck_assert_uint_lt((uint64_t)status.st_blocks * 512,
                      (table->span.end - table->span.begin) * 7 / 4);
}

START_TEST(sorts_by_key_start_and_number)
{
    struct error err = {.kind = ERROR_NONE};
    struct spill spill;
    spill_init(&spill, P_tmpdir);
    ck_assert(shrink_sizes(cases[_i].shrunk, &err));
    struct sort_options options = {&spill, cases[_i].memory, cases[_i].threads};
    struct sorter *sorter = sorter_new(&options, &err);
    ck_assert_ptr_nonnull(sorter);
    uint64_t state = (uint64_t)_i << 32;
    for (uint64_t i = 0; i < ROWS; i++) {
        char key[KEY_MAX];
        struct test_row row = {.key = draw_key(&state, cases[_i].prefix, key), .variable = "x"};
        row.ts = draw_start(&state);
        add_row(sorter_bin(sorter, (unsigned)draw(&state, options.threads)), i * 7919 % ROWS, row);
    }
    struct stats stats = {0};
    const struct table *table = sort_rows(sorter, options.memory, &stats);
    assert_sorted_and_whole(table);
    if (cases[_i].passes > 0)
        assert_only_the_table_is_on_disk(table);
    ck_assert_uint_eq(stats.merge_passes, cases[_i].passes);
    sorter_free(sorter);
    spill_close(&spill);
}
END_TEST

/* One run, which starts the file, as a merged one never does. */
START_TEST(a_cursor_finds_a_spilled_row_from_anywhere)
{
    struct error err = {.kind = ERROR_NONE};
    struct spill spill;
    spill_init(&spill, P_tmpdir);
    struct run_writer writer;
    struct table table;
    struct row *row = calloc(1, sizeof *row + PADDING);
    row->size = sizeof *row;
    run_begin(&writer, &spill, ROWS * sizeof *row, 0, &err);
    for (uint64_t i = 0; i < ROWS; i++) {
        row->number = (uint32_t)i;
        run_add(&writer, row);
    }
    ck_assert(run_end(&writer, &table));
    ck_assert_uint_eq(table.span.begin, 0);

    struct cursor cursor;
    uint64_t state = 0;
    size_t wrong = 0;
    cursor_init(&cursor, &table, READ_TO_SCAN, &err);
    for (int i = 0; i < 2000; i++) {
        uint64_t number = draw(&state, i % 2 ? ROWS : ROWS / 10);
        cursor_seek(&cursor, number * sizeof *row);
        wrong += row_number(cursor.row) != number;
    }
    ck_assert_uint_eq(wrong, 0);
    cursor_free(&cursor);
    free(table.fences);
    free(row);
    spill_close(&spill);
}
END_TEST

/* Two rows in three stay, and get a fraction for which they have no room. The annex holds them all
 * in the first case, and in the second runs full. */
START_TEST(a_rewrite_finds_room_for_rows_that_grow)
{
    struct error err = {.kind = ERROR_NONE};
    struct spill spill;
    spill_init(&spill, P_tmpdir);
    ck_assert(shrink_sizes(_i ? "ANNEX_SIZE=0" : NULL, &err));
    struct sorter *sorter = sorter_new(&(struct sort_options){&spill, 64 << 20, 1}, &err);
    ck_assert_ptr_nonnull(sorter);
    for (int64_t i = 0; i < ROWS; i++)
        add_row(
            sorter_bin(sorter, 0), (uint64_t)i,
            (struct test_row){TEXT("key"), decimal_make(i, 0), decimal_make(i + 1, 0), "x", 0.5});
    struct table *table = sort_rows(sorter, 64 << 20, &(struct stats){0});

    struct cursor cursor;
    struct rewrite rewrite;
    cursor_init(&cursor, table, READ_TO_SCAN, &err);
    rewrite_begin(&rewrite, table, &err);
    for (cursor_seek(&cursor, 0); cursor.row; cursor_next(&cursor))
        if (cursor.at % 3 != 2)
            rewrite_keep(&rewrite, &cursor, row_ts(cursor.row) + 5, row_te(cursor.row));
    ck_assert(rewrite_end(&rewrite));
    ck_assert_int_eq(table->spill != NULL, _i);

    int64_t next = 0;
    size_t wrong = 0;
    for (cursor_seek(&cursor, table->span.begin); cursor.row; cursor_next(&cursor)) {
        wrong += row_number(cursor.row) != (uint64_t)next ||
                 row_ts(cursor.row) != decimal_make(next, 5) ||
                 !text_equal(row_key(cursor.row), TEXT("key"));
        next += next % 3 == 1 ? 2 : 1;
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_int_ge(next, ROWS);
    cursor_free(&cursor);
    sorter_free(sorter);
    spill_close(&spill);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_rewrite_finds_room_for_rows_that_grow, 0, 2);
    tcase_add_test(tests, a_cursor_finds_a_spilled_row_from_anywhere);
    tcase_add_loop_test(tests, sorts_by_key_start_and_number, 0, COUNT_OF(cases));
}
