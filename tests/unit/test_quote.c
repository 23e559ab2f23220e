#include "unit.h"

#include "csv/quote.h"

/* All three functions must agree on the cell's text. */
static void assert_written(const char *cell, char delimiter, const char *expected)
{
    char out[256 + PADDING];
    char *end = put_cell(out, padded(cell), delimiter);
    assert_text(((struct text){out, (size_t)(end - out)}), expected);
    ck_assert(cell_needs_quotes(padded(cell), delimiter) == (strcmp(cell, expected) != 0));
    struct buffer buffer = {0};
    buffer_append_cell(&buffer, text_of(cell), delimiter);
    assert_text(buffer_text(&buffer), expected);
    buffer_free(&buffer);
}

START_TEST(quotes_only_where_needed)
{
    assert_written("", ',', "");
    assert_written("a b\tc;é", ',', "a b\tc;é");
    assert_written("a,b", ',', "\"a,b\"");
    assert_written("5\" disk", ',', "\"5\"\" disk\"");
    assert_written("\"fourteen bytes\"\"and sixteen more\"", ',',
                   "\"\"\"fourteen bytes\"\"\"\"and sixteen more\"\"\"");
    assert_written(" a", ',', "\" a\"");
    assert_written("a ", ',', "\"a \"");
    assert_written("\ta", ',', "\"\ta\"");
    assert_written("a\t", ',', "\"a\t\"");
    assert_written("a,b", '\t', "a,b");
    assert_written("5\" disk\"", '\t', "5\" disk\"");
    assert_written("\"", '\t', "\"\"\"\"");
    assert_written("a\tb", '\t', "\"a\tb\"");
}
END_TEST

START_TEST(sees_every_position_and_no_padding)
{
    for (const char *special = ",\n\r\""; *special; special++) {
        for (size_t len = 0; len < 70; len++) {
            for (size_t at = 0; at < 90; at++) {
                char cell[70 + PADDING];
                char out[2 * sizeof cell];
                memset(cell, 'x', sizeof cell);
                cell[at] = *special;
                struct text text = {cell, len};
                size_t added = at >= len ? 0 : *special == '"' ? 3 : 2;
                ck_assert(cell_needs_quotes(text, ',') == (at < len));
                ck_assert_ptr_eq(put_cell(out, text, ','), out + len + added);
                ck_assert(added || memcmp(out, cell, len) == 0);
            }
        }
    }
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, quotes_only_where_needed);
    tcase_add_test(tests, sees_every_position_and_no_padding);
}
