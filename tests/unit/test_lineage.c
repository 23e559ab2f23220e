/* Reading a cell: spellings, weights, errors and limits. */
#include "base/hash.h"
#include "probability/lineage_reader.h"
#include "unit.h"

#include <stdlib.h>

static struct lineage_reader *readers[NOTATION_NONE + 1];
static struct error err;

static void make_readers(void)
{
    for (enum notation notation = NOTATION_ASCII; notation <= NOTATION_NONE; notation++)
        ck_assert_ptr_nonnull(readers[notation] = lineage_reader_new(notation, 0, &err));
}

static void free_readers(void)
{
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        lineage_reader_free(readers[i]);
    lineage_reader_free(NULL);
}

static struct row_chance row_with(const char *p)
{
    struct row_chance row = {.text = padded(p), .mark = strchr(p, ',') ? ',' : '.'};
    ck_assert(chance_parse(row.text, row.mark, &row.chance));
    return row;
}

static struct lineage read_text(enum notation notation, struct text cell, const char *p)
{
    struct row_chance row = row_with(p);
    struct lineage lineage;
    ck_assert_msg(lineage_read(readers[notation], cell, &row, &lineage, &err), "%s", err.message);
    return lineage;
}

static struct lineage read_as(enum notation notation, const char *cell, const char *p)
{
    return read_text(notation, padded(cell), p);
}

static const char *refusal(struct text cell)
{
    struct row_chance row = row_with("0.5");
    struct lineage lineage;
    ck_assert(!lineage_read(readers[NOTATION_ASCII], cell, &row, &lineage, &err));
    ck_assert_int_eq(err.kind, ERROR_INPUT);
    return err.message;
}

static const struct {
    const char *cell, *shown;
    enum shape shape;
} spellings[] = {
    {"a1", "a1", SHAPE_VARIABLE},
    {" ( (a:b.c_1) )\t", "a:b.c_1", SHAPE_VARIABLE},
    {"'a1'", "a1", SHAPE_VARIABLE},
    {"a1[0.7]", "a1", SHAPE_VARIABLE},
    {"''", "''", SHAPE_VARIABLE},
    {"'it''s'", "'it''s'", SHAPE_VARIABLE},
    {"'''' & 'a''' & 'x & [y]'", "'''' & 'a''' & 'x & [y]'", SHAPE_AND},
    {"id:2020-03/a∧Zoë∨¬東京", "'id:2020-03/a' & 'Zoë' | !'東京'", SHAPE_OR},
    {"'g'#1[0.5]", "g#1", SHAPE_VARIABLE},
    {"'g#1' & g#'1' & 'a b'#'c''d' & g#é", "'g#1' & g#1 & 'a b'#'c''d' & g#'é'", SHAPE_AND},
    {"!!a", "!!a", SHAPE_NOT},
    {"!(!(a))", "!!a", SHAPE_NOT},
    {"! (a&b)", "!(a & b)", SHAPE_NOT},
    {"a1 ∧ ¬(b3 | b2 [ 0.6 ])", "a1 & !(b3 | b2)", SHAPE_AND},
    {"(a & b) & (c & (d & a))", "a & b & c & d & a", SHAPE_AND},
    {"((a | b) | c) | (d | e)", "a | b | c | d | e", SHAPE_OR},
    {"(a & b) | (c & !d)", "a & b | c & !d", SHAPE_OR},
    {"(a | b) & (c | d & (e | f))", "(a | b) & (c | d & (e | f))", SHAPE_AND},
    {"a & !!(b & c)", "a & !!(b & c)", SHAPE_AND},
};

START_TEST(prints_without_needless_brackets)
{
    struct lineage lineage = read_as(NOTATION_ASCII, spellings[_i].cell, "0.5");
    assert_text(lineage.shown, spellings[_i].shown);
    ck_assert_int_eq(lineage.shape, spellings[_i].shape);
    uint64_t hash = lineage.hash;
    for (enum notation notation = NOTATION_UNICODE; notation <= NOTATION_NONE; notation++) {
        struct text other = read_as(notation, spellings[_i].cell, "0.5").shown;
        lineage = read_text(NOTATION_ASCII, other, "0.5");
        assert_text(lineage.shown, spellings[_i].shown);
        ck_assert_uint_eq(lineage.hash, hash);
    }
}

START_TEST(prints_unicode)
{
    assert_text(read_as(NOTATION_UNICODE, "a1 & !(b3 | b2)", "0.5").shown, "a1 ∧ ¬(b3 ∨ b2)");
}

static const struct {
    const char *cell, *p, *shown;
} weighings[] = {
    {"a1", "70%", "a1[0.7]"},
    {"a1", "0,25", "a1[0.25]"},
    {"a1", "1", "a1[1]"},
    {"(a1)", "0.12345678901234567890123", "a1[0.12345678901234567890123]"},
    {"a1[.70]", "0.1", "a1[0.7]"},
    {"!a1", "0.3", "!a1[0.7]"},
    {"!a1", "0.0205", "!a1[0.9795]"},
    {"!a1", "1", "!a1[0]"},
    {"!a1", "1.25e-20", "!a1[0.9999999999999999999875]"},
    {"!a1", "0.99999999999999999999", "!a1[1e-20]"},
    {"!a1", "1e-99999", "!a1"},
    {"!!a1", "0.3", "!!a1[0.3]"},
    {"a1 & b1", "0.3", "a1 & b1"},
    {"a1 & b1[7e-1]", "0.3", "a1 & b1[0.7]"},
    {"a & b | a[0.5]", "0.5", "a[0.5] & b | a[0.5]"},
    {"'x y'[0.333333333333333333333333] ∨ b[1]", "1", "'x y'[0.333333333333333333333333] | b[1]"},
};

START_TEST(prints_weights_digit_for_digit)
{
    assert_text(read_as(NOTATION_WEIGHTED, weighings[_i].cell, weighings[_i].p).shown,
                weighings[_i].shown);
}

static const struct {
    const char *cell;
    double p, q;
} chances[] = {
    {"a", 0.25, 0.75},
    {"!a", 0.25, 0.75},
    {"a & b[0.5]", 0.25, 0.75},
    {"a & b | a & !c", 0.25, 0.75},
    {"a[0.7]", 0.7, 0.3},
    {"a1[0.7] & !(b3[0.7] | b2[0.6])", 0.084, 0.916},
    {"a[0.7] & a", 0.7, 0.3},
    {"g#1[0.5] | g#2[0.3]", 0.8, 0.2},
    {"'g#1'[0.5] | 'g#2'[0.3]", 0.65, 0.35},
    {"g[0.5] | g#1[0.3]", 0.65, 0.35},
    {"g#1 & g#2", 0, 1},
    {"g#1[0.6] | g#2[0.399999999]", 0.999999999, 1e-9},
    {"g#1[0.6] | g#2[0.399999999999]", 1, 0},
    {"g#1[0.9999999999995]", 1, 0},
    {"g#1[1] & !g#2[0.001]", 1 / 1.001, 0.001 / 1.001},
    {"g#2[1e-20] & !g#1[1]", 1e-20, 1},
    {"a[0.5] & b[0.2] | a & c[0.1]", 0.14, 0.86},
    {"!(a[1e-20] & b[1e-20])", 1, 1e-40},
    {"a[1e-200] & b[1e-200]", CHANCE_FLOOR, 1},
    {"a[0] & b[0.5]", 0, 1},
    {"a & !a", 0, 1},
    {"a & b & !(c | a)", 0, 1},
    {"(a | b) & (!a | b) & (a | !b) & (!a | !b)", 0, 1},
    {"a & b | !a | !b", 1, 0},
    {"a & b & c & d & e & f & g & h & i & j & k & l & (!a | m)", 0.25, 0.75},
};

START_TEST(weights_and_logic_count_for_more_than_p)
{
    struct chance chance = read_as(NOTATION_ASCII, chances[_i].cell, "0.25").chance;
    ck_assert_double_le(__builtin_fabs(chance.p - chances[_i].p), 1e-12 * chances[_i].p);
    ck_assert_double_le(__builtin_fabs(chance.q - chances[_i].q), 1e-12 * chances[_i].q);
}

START_TEST(keeps_weights_that_the_notation_hides)
{
    assert_text(read_as(NOTATION_ASCII, "a[0.5] & b", "0.1").full, "a[0.5] & b");
    assert_text(read_as(NOTATION_WEIGHTED, "a[0.5] & b", "0.1").full, "");
    assert_text(read_as(NOTATION_ASCII, "a & b", "0.1").full, "");
    assert_text(read_as(NOTATION_ASCII, "!a[0.5]", "0.1").full, "");
}

START_TEST(lists_each_variable_once)
{
    struct lineage lineage = read_as(NOTATION_ASCII, "b & 'it''s'[0.5] | 'b' & !'it''s'", "0.1");
    ck_assert_uint_eq(lineage.variable_count, 2);
    assert_text(lineage.variables[0].name, "b");
    ck_assert(!lineage.variables[0].known);
    assert_text(lineage.variables[1].name, "it's");
    ck_assert_uint_eq(lineage.variables[1].hash, hash_padded(padded("it's")));
    ck_assert(lineage.variables[1].known && lineage.variables[1].chance.p == 0.5);

    lineage = read_as(NOTATION_ASCII, "!a", "0.25");
    ck_assert(lineage.variables[0].known && lineage.variables[0].chance.p == 0.75);
}

START_TEST(names_a_variable)
{
    struct row_chance row = row_with("0.5");
    struct lineage lineage;
    struct text name = padded("r123456");
    ck_assert(lineage_name(readers[NOTATION_ASCII], name, &row, &lineage, &err));
    ck_assert_ptr_eq(lineage.shown.ptr, name.ptr);
    ck_assert_uint_eq(lineage.hash, hash_padded(name));

    ck_assert(
        lineage_name(readers[NOTATION_WEIGHTED], padded("r:O'Neil & co"), &row, &lineage, &err));
    assert_text(lineage.shown, "'r:O''Neil & co'[0.5]");
    ck_assert_uint_eq(read_text(NOTATION_ASCII, lineage.shown, "0.5").hash, lineage.hash);
}

START_TEST(tells_formulas_apart)
{
    ck_assert(lineage_same(TEXT("a[0.5] & !b"), TEXT("a & !b[1]")));
    ck_assert(lineage_same(TEXT("'it''s'[0.5]"), TEXT("'it''s'")));
    ck_assert(!lineage_same(TEXT("'a[1]'"), TEXT("'a[0]'")));
    ck_assert(!lineage_same(TEXT("a[0.5]"), TEXT("a1[0.5]")));
    ck_assert(!lineage_same(TEXT("a[0.5]"), TEXT("a & b")));

    const char *cells[] = {"a",     "!a",     "!!a",      "a & a",       "a & b",     "b & a",
                           "a | b", "a & !b", "!(a & b)", "a & (b | c)", "a & b | c", "a | b & c"};
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        for (size_t j = 0; j < i; j++)
            ck_assert_uint_ne(read_as(NOTATION_ASCII, cells[i], "1").hash,
                              read_as(NOTATION_ASCII, cells[j], "1").hash);
}

static const struct {
    const char *cell, *message;
} faults[] = {
    {"", "is empty"},
    {"  ", "is empty"},
    {"a &", "ends at position 4"},
    {"Homo sapiens", "has 's' at position 6"},
    {"a ∧ ∨ b", "has '∨' at position 5"},
    {"a → b", "has '→' at position 3"},
    {"a && b", "has '&' at position 4"},
    {"(a | b", "needs '&', '|' or ')'"},
    {"a)", "has ')' at position 2"},
    {"()", "has ')' at position 2"},
    {"'a''", "needs a closing quote"},
    {"a[0.5", "needs ']'"},
    {"a[1.5]", "weight '1.5' at position 3"},
    {"a[]", "weight '' at position 3"},
    {"a[0.5] & a[]", "weight '' at position 12"},
    {"(a)[0.5]", "has '[' at position 4"},
    {"a\xff", "at position 2"},
};

START_TEST(names_the_position_of_a_fault)
{
    const char *message = refusal(padded(faults[_i].cell));
    assert_contains(message, faults[_i].message);
    assert_contains(message, "--id=none");
}

START_TEST(refuses_two_weights)
{
    assert_contains(refusal(padded("a[0.5] | b & a[0.6]")),
                    "'a' has two probabilities, 0.5 and 0.6");
    assert_contains(refusal(padded("a[0.5] | a[0.500000002]")), "two probabilities");
    ck_assert_double_eq(read_as(NOTATION_ASCII, "a[0.5] | a[0.500000001]", "1").chance.p, 0.5);
}

static struct text nest(struct buffer *text, const char *open, const char *close, size_t levels)
{
    text->len = 0;
    for (size_t i = 0; i < levels; i++)
        buffer_printf(text, open, i % 10, i % 7);
    buffer_append(text, TEXT("z[0.5]"));
    for (size_t i = 0; i < levels; i++)
        buffer_append(text, text_of(close));
    return buffer_text(text);
}

static void *try_nesting(void *unused)
{
    static const char *const forms[][2] = {{"(", ")"},
                                           {"!", ""},
                                           {"!(", ")"},
                                           {"a%zu[0.1] | b%zu[0.9] & !(", ")"},
                                           {"a%zu | b%zu & !(", ")"}};
    struct buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct text deepest = nest(&text, forms[i][0], forms[i][1], 200);
        struct lineage lineage = read_text(NOTATION_WEIGHTED, deepest, "0.5");
        ck_assert_uint_eq(read_text(NOTATION_ASCII, lineage.shown, "0.5").hash, lineage.hash);
        assert_contains(refusal(nest(&text, forms[i][0], forms[i][1], 201)), "200 levels");
        assert_contains(refusal(nest(&text, forms[i][0], "", 100000)), "200 levels");
    }
    buffer_free(&text);
    return unused;
}

START_TEST(limits_nesting_on_a_small_stack)
{
    run_on_small_stack(try_nesting, NULL);
}

START_TEST(reads_a_million_operands)
{
    struct buffer text = {0};
    for (size_t i = 0; i < 1000000; i++)
        buffer_printf(&text, "%sx%zu", i ? " | " : "", i);
    struct lineage lineage = read_text(NOTATION_ASCII, buffer_text(&text), "0.5");
    ck_assert_uint_eq(lineage.variable_count, 1000000);
    ck_assert(text_equal(lineage.shown, buffer_text(&text)));
    buffer_free(&text);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_readers, free_readers);
    tcase_add_loop_test(tests, prints_without_needless_brackets, 0, COUNT_OF(spellings));
    tcase_add_test(tests, prints_unicode);
    tcase_add_loop_test(tests, prints_weights_digit_for_digit, 0, COUNT_OF(weighings));
    tcase_add_loop_test(tests, weights_and_logic_count_for_more_than_p, 0, COUNT_OF(chances));
    tcase_add_test(tests, keeps_weights_that_the_notation_hides);
    tcase_add_test(tests, lists_each_variable_once);
    tcase_add_test(tests, names_a_variable);
    tcase_add_test(tests, tells_formulas_apart);
    tcase_add_loop_test(tests, names_the_position_of_a_fault, 0, COUNT_OF(faults));
    tcase_add_test(tests, refuses_two_weights);
    tcase_add_test(tests, limits_nesting_on_a_small_stack);
    tcase_add_test(tests, reads_a_million_operands);
}
