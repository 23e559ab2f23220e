/* Keys: their order, and how they are shown. */
#include "test_theta.h"

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

/* Each list ascends, from NULL. */
static const struct text texts[] = {
    BYTES(""),         BYTES("\0"),         BYTES("\0\0"),       BYTES("\0\1"),
    BYTES("\1"),       BYTES("\1\1"),       BYTES("\1\2"),       BYTES("\2"),
    BYTES("a"),        BYTES("a\0"),        BYTES("a\1"),        BYTES("aaaaaaa\0"),
    BYTES("aaaaaaaa"), BYTES("aaaaaaaa\0"), BYTES("aaaaaaaa\1"), BYTES("aaaaaaaaa"),
    BYTES("\x80"),     BYTES("\xFF\xFF"),
};

static const struct text blanks[] = {BYTES(""), BYTES("  "), BYTES(" \0"), BYTES("\1"),
                                     BYTES(" a")};

static const struct text numbers[] = {
    BYTES(""),       BYTES("-9223372036854775808"),
    BYTES("-1e10"),  BYTES("-257"),
    BYTES("-256.5"), BYTES("-256"),
    BYTES("-255"),   BYTES("-1"),
    BYTES("-1e-18"), BYTES("0"),
    BYTES("1e-18"),  BYTES("0.999999999999999999"),
    BYTES("1"),      BYTES("255"),
    BYTES("255.5"),  BYTES("256"),
    BYTES("1e10"),   BYTES("9223372036854775807.5"),
};

static const struct text signs[] = {BYTES(""), BYTES("-1"), BYTES("1")};

static const struct part {
    const char *format; /* with @ for the column */
    const struct text *cells;
    size_t count;
} parts[] = {
    {"r.@ = s.@", texts, COUNT_OF(texts)},
    {"lower(r.@) = s.@", texts, COUNT_OF(texts)},
    {"trim(r.@) = trim(s.@)", blanks, COUNT_OF(blanks)},
    {"num(r.@) = s.@", numbers, COUNT_OF(numbers)},
    {"(r.@ > 0) = (s.@ > 0)", signs, COUNT_OF(signs)},
};

static void append_part(struct buffer *on, const struct part *part, char column)
{
    for (const char *at = part->format; *at; at++)
        buffer_append_char(on, (char)(*at == '@' ? column : *at));
}

static struct prepared key_of(struct theta *theta, enum side side, struct text x, struct text y)
{
    char bytes[2][32 + PADDING] = {{0}};
    memcpy(bytes[0], x.ptr, x.len);
    memcpy(bytes[1], y.ptr, y.len);
    struct text cells[WIDTH] = {{bytes[0], x.len}, {bytes[1], y.len}};
    struct prepared row;
    ck_assert(prepare_cells(theta, side, cells, 2, &row));
    return row;
}

START_TEST(keys_ascend_part_by_part)
{
    const struct part *first = &parts[(size_t)_i / COUNT_OF(parts)];
    const struct part *second = &parts[(size_t)_i % COUNT_OF(parts)];
    struct buffer on = {0};
    append_part(&on, first, 'x');
    buffer_append(&on, TEXT(" AND "));
    append_part(&on, second, 'y');
    buffer_append_char(&on, '\0');
    struct theta *theta = compile(NULL, on.data);
    struct prepared before = {0};
    for (size_t i = 0; i < first->count * second->count; i++) {
        struct text x = first->cells[i / second->count];
        struct text y = second->cells[i % second->count];
        struct prepared r = key_of(theta, SIDE_R, x, y);
        struct prepared s = key_of(theta, SIDE_S, x, y);
        ck_assert(text_equal(buffer_text(&r.key), buffer_text(&s.key)));
        ck_assert(i == 0 || text_compare(buffer_text(&before.key), buffer_text(&r.key)) < 0);
        ck_assert_int_eq(r.null_key, x.len == 0 || y.len == 0);
        prepared_free(&before);
        prepared_free(&s);
        before = r;
    }
    prepared_free(&before);
    theta_free(theta);
    buffer_free(&on);
}
END_TEST

START_TEST(a_lone_column_is_its_own_key)
{
    struct theta *theta = compile("x", _i ? "r.y <> s.y" : NULL);
    struct theta_reader *reader = theta_reader_new(theta, SIDE_R, &err);
    struct text cells[WIDTH] = {padded("ZAK"), padded("y")};
    struct theta_row row;
    ck_assert(reader &&
              theta_prepare(reader, &(struct row_values){.cells = cells, .line = 2}, &row, &err));
    ck_assert(row.key.ptr == cells[0].ptr && row.key.len == 3 && !row.null_key);
    cells[0] = padded("NA");
    ck_assert(theta_prepare(reader, &(struct row_values){.cells = cells, .line = 3}, &row, &err));
    ck_assert(row.key.ptr && row.key.len == 0 && row.null_key);
    theta_reader_finish(theta, reader);
    theta_free(theta);
}
END_TEST

START_TEST(in_set_operations_null_equals_null)
{
    static const size_t r_columns[] = {0, 1};
    static const size_t s_columns[] = {1, 0};
    const size_t *const columns[SIDES] = {r_columns, s_columns};
    struct theta *theta = theta_of_columns(columns, (size_t)_i, relations.schemas, &err);
    struct prepared r;
    struct prepared s;
    ck_assert(theta && prepare(theta, SIDE_R, "NA|a", 2, &r) &&
              prepare(theta, SIDE_S, "a|", 2, &s));
    ck_assert_int_eq(judge_pair(theta, &r, &s), THETA_YES);
    ck_assert_uint_eq(theta_using_count(theta), 0);
    prepared_free(&r);
    prepared_free(&s);
    theta_free(theta);
}
END_TEST

static void assert_shown(const char *on, const char *row, const char *expected)
{
    struct theta *theta = compile(NULL, on);
    struct prepared prepared;
    ck_assert(prepare(theta, SIDE_R, row, 2, &prepared));
    struct buffer shown = {0};
    theta_show_key(theta, buffer_text(&prepared.key), &shown);
    assert_text(buffer_text(&shown), expected);
    buffer_free(&shown);
    prepared_free(&prepared);
    theta_free(theta);
}

START_TEST(keys_are_shown_as_values)
{
    const char *on = "trim(r.x) = s.x AND num(r.y) = s.y AND (r.n > 0) = (s.n > 0) AND r.m = s.m";
    assert_shown(on, "a\1b|-300.25|1|last", "('a\\x01b', -300.25, true, 'last')");
    assert_shown(on, " |0070000|0|", "('', 70000, false, NULL)");
    assert_shown(on, "|||\n", "(NULL, NULL, NULL, '\\n')");
    assert_shown("r.x = s.x", "0072", "'0072'");
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up_relations, NULL);
    tcase_add_loop_test(tests, keys_ascend_part_by_part, 0,
                        (int)(COUNT_OF(parts) * COUNT_OF(parts)));
    tcase_add_loop_test(tests, a_lone_column_is_its_own_key, 0, 2);
    tcase_add_loop_test(tests, in_set_operations_null_equals_null, 0, 3);
    tcase_add_test(tests, keys_are_shown_as_values);
}
