/* A box fails a row if all its own rows do, as far as their ranges show, and never otherwise. */
#include "test_theta.h"
#include "theta/box.h"

#include <stdlib.h>

#define LONG_START "123456789 123456789 123456789 123456789 12345678"

/* The rows are x|y|n|m. */
static const struct {
    const char *condition, *r, *s[2];
    bool may_match;
} cases[] = {
    {"r.n BETWEEN s.n - 1 AND s.n + 1", "||5", {"||7", "||9"}, false},
    {"r.n BETWEEN s.n - 1 AND s.n + 1", "||5", {"||6", "||9"}, true},
    {"abs(r.n - s.n) <= 3", "||0", {"||4", "||9"}, false},
    {"abs(r.n - s.n) <= 3", "||0", {"||-9", "||-4"}, false},
    {"abs(r.n - s.n) <= 3", "||0", {"||-9", "||9"}, true},
    {"abs(r.n - s.n) <= 3", "||0", {"||", "||4"}, false},
    {"abs(r.n - s.n) <= 3", "||", {"||0", "||4"}, false},
    {"r.n < s.n", "||5", {"||5", "||-1"}, false},
    {"r.n <= s.n", "||5", {"||5", "||-1"}, true},
    {"NOT r.n <= s.n", "||5", {"||5", "||"}, false},
    {"r.x <> s.x", "a", {"a", "a"}, false},
    {"r.x < s.x", LONG_START "a", {"0", LONG_START "b"}, true},
    {"r.x > s.x", LONG_START "b", {"z", LONG_START "a"}, true},
    {"r.x < s.x", "2", {"", "1"}, false},
    {"-(r.n * s.n) > 0", "||-2", {"||-3", "||0"}, false},
    {"r.n * s.n > 5", "||-2", {"||-3", "||0"}, true},
    {"r.n / s.n > 5", "||1", {"||1", "||2"}, false},
    {"r.n / s.n > 5", "||1", {"||-1", "||1"}, true},
    {"r.n < s.n OR s.m = 1", "||5", {"||1|0", "||2|2"}, false},
    {"r.n < s.n OR s.m = 1", "||5", {"||1|0", "||2|1"}, true},
    {"r.x LIKE s.x", "a", {"b", "c"}, true},
    /* An overflow is not hidden, unless the evaluator would not come to it. */
    {"r.n + s.n < 0", "||9223372036854775800", {"||1", "||7"}, false},
    {"r.n + s.n < 0", "||9223372036854775800", {"||1", "||8"}, true},
    {"r.m < s.m AND r.n + s.n < 0", "||9223372036854775800|1", {"||1|0", "||8|0"}, false},
    {"r.m < s.m AND r.n + s.n < 0", "||9223372036854775800|1", {"||1|0", "||8|"}, true},
};

START_TEST(a_box_fails_the_rows_that_its_ranges_rule_out)
{
    struct theta *theta = compile(NULL, cases[_i].condition);
    struct box_shape shape = box_shape_of(theta, SIDE_S);
    struct box *whole = allocate(shape.size, &err);
    struct box *merged = allocate(shape.size, &err);
    struct prepared r;
    ck_assert(prepare(theta, SIDE_R, cases[_i].r, 1, &r));
    for (size_t i = 0; i < COUNT_OF(cases[_i].s); i++) {
        struct prepared s;
        struct box *own = allocate(shape.size, &err);
        ck_assert(prepare(theta, SIDE_S, cases[_i].s[i], 1, &s));
        ck_assert(cases[_i].may_match || judge_pair(theta, &r, &s) == THETA_NO);
        box_add_row(&shape, whole, s.operands.data + 1);
        box_add_row(&shape, own, s.operands.data + 1);
        box_add_box(&shape, merged, own);
        free(own);
        prepared_free(&s);
    }
    ck_assert_int_eq(box_may_match(&shape, whole, r.operands.data + 1), cases[_i].may_match);
    ck_assert_int_eq(box_may_match(&shape, merged, r.operands.data + 1), cases[_i].may_match);
    free(whole);
    free(merged);
    prepared_free(&r);
    theta_free(theta);
}
END_TEST

START_TEST(the_rows_read_tell_whether_a_pair_may_overflow)
{
    static const char *const rows[] = {"||9223372036854775800", "||7", "||8"};
    struct theta *theta = compile(NULL, "r.n + s.n < 0");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct prepared row;
        ck_assert(prepare(theta, i == 0 ? SIDE_R : SIDE_S, rows[i], 1, &row));
        ck_assert(i == 0 || boxes_may_overflow(theta) == (i == 2));
        prepared_free(&row);
    }
    theta_free(theta);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up_relations, NULL);
    tcase_add_loop_test(tests, a_box_fails_the_rows_that_its_ranges_rule_out, 0, COUNT_OF(cases));
    tcase_add_test(tests, the_rows_read_tell_whether_a_pair_may_overflow);
}
