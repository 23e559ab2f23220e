#include "unit.h"

#include "base/buffer.h"
#include "output/sink.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static struct error err;

static enum column_role role_of(char letter)
{
    static const char letters[] = "wrslbep";
    return (enum column_role)(strchr(letters, letter) - letters);
}

/* Runs lines through a sink, `repeats` times. `header` has the names, with a bar after each, and
 * `roles` a letter for each. NULL for a failure; the result lasts until the next call. */
static const char *render_repeated(enum format format, enum time_kind times, const char *header,
                                   const char *roles, const char *lines, size_t repeats,
                                   const char *last_lines)
{
    static char result[16 << 20];
    struct column columns[16];
    const char *name = padded(header).ptr;
    for (size_t i = 0; roles[i]; i++, name = strchr(name, '|') + 1)
        columns[i] = (struct column){{name, strcspn(name, "|")}, role_of(roles[i])};
    int fd = memfd_create("result", 0);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", fd);
    struct buffer text = {0};
    buffer_append(&text, text_of(lines));
    struct sink *sink = sink_open(path, &err);
    bool ok = sink && sink_begin(sink, format, columns, strlen(roles), times, &err);
    for (size_t i = 0; i < repeats; i++)
        ok = ok && sink_write(sink, buffer_text(&text), &err);
    ok = ok && sink_write(sink, padded(last_lines), &err) && sink_commit(sink, &err);
    sink_close(sink);
    buffer_free(&text);
    ssize_t len = pread(fd, result, sizeof result - 1, 0);
    ck_assert(len >= 0 && close(fd) == 0);
    result[len] = '\0';
    return ok ? result : NULL;
}

static const char *render(enum format format, const char *header, const char *roles,
                          const char *lines)
{
    return render_repeated(format, TIME_NUMBER, header, roles, lines, 1, "");
}

static void assert_result(const char *result, const char *expected)
{
    ck_assert_msg(result, "%s", err.message);
    assert_text(text_of(result), expected);
}

static int count(const char *text, const char *part)
{
    int found = 0;
    for (; (text = strstr(text, part)); text++)
        found++;
    return found;
}

START_TEST(formats_go_by_suffix)
{
    ck_assert_int_eq(format_by_suffix("a.svg/b.TSV.gz"), FORMAT_TSV);
    ck_assert_int_eq(format_by_suffix("b.ndjson"), FORMAT_JSONL);
    ck_assert_int_eq(format_by_suffix("a.svg/csv"), FORMAT_UNSAID);
    ck_assert_int_eq(format_by_suffix(".gz"), FORMAT_UNSAID);
    ck_assert_int_eq(format_by_suffix(NULL), FORMAT_UNSAID);
}

START_TEST(delimited_text_passes_through_under_a_header)
{
    assert_result(render(FORMAT_CSV, "a,b|c\td|", "rr", "1,\"\"\"\"\n"),
                  "\"a,b\",c\td\n1,\"\"\"\"\n");
    assert_result(render(FORMAT_TSV, "a,b|c\td|", "rr", "1\t2\n"), "a,b\t\"c\td\"\n1\t2\n");
}

START_TEST(jsonl_types_its_cells)
{
    assert_result(render(FORMAT_JSONL, "k|ts|te|p|", "rbep", "007,-1.5,2,1e-300\n,-infinity,,1\n"),
                  "{\"k\":\"007\",\"ts\":-1.5,\"te\":2,\"p\":1e-300}\n"
                  "{\"k\":null,\"ts\":\"-infinity\",\"te\":null,\"p\":1}\n");
    assert_result(render_repeated(FORMAT_JSONL, TIME_DATE, "ts|te|", "be", "2020-03-15,\n", 1, ""),
                  "{\"ts\":\"2020-03-15\",\"te\":null}\n");
    assert_result(render(FORMAT_JSONL, "a|b|", "rr", ",\n"), "{\"a\":null,\"b\":null}\n");
    assert_result(render(FORMAT_JSONL, "a|", "r", ""), "");
}

START_TEST(jsonl_escapes_what_is_not_plain)
{
    assert_result(render(FORMAT_JSONL, "\"|b|", "rr",
                         "\"\"\"x\"\"\\,\r\n\",\"\"\"\033\177\xc2\x85\u2028\xff\u00e9\"\n"),
                  "{\"\\\"\":\"\\\"x\\\"\\\\,\\r\\n\",\"b\":"
                  "\"\\\"\\u001b\\u007f\\u0085\\u2028\\ufffd\u00e9\"}\n");
}

START_TEST(a_line_of_the_wrong_shape_is_an_error)
{
    static const char *const lines[] = {"1\n", "1,2,3\n", "1,2", "1,\"2\n", "\"1\"x,2\n"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        ck_assert_ptr_null(render(FORMAT_JSONL, "a|b|", "rr", lines[i]));
        assert_contains(err.message, "does not fit");
    }
}

START_TEST(excel_disarms_formulas_and_keeps_numbers)
{
    assert_result(render(FORMAT_EXCEL, "=a|b|", "rr",
                         "=1+1,-5\n+1.5e3,-1+1\n@x,\"-1,5\"\n\"\t1\",\"\r1\"\n\" =1\",-5%\n"
                         "-infinity,-\n\"=\"\"a\"\"\",a=1\n\uff1d1,a;b\n,\n"),
                  "\xEF\xBB\xBF'=a,b\n"
                  "'=1+1,-5\n+1.5e3,'-1+1\n'@x,\"-1,5\"\n\"'\t1\",\"'\r1\"\n\"' =1\",-5%\n"
                  "'-infinity,'-\n\"'=\"\"a\"\"\",a=1\n'\uff1d1,\"a;b\"\n,\n");
}

/* Between the quotes, before and after. NULL is no change. */
static const char *const pieces[][2] = {
    {"x;=20+22;y", "x;'=20+22;y"},
    {"x\t+A1\n-A1\r\n@A1,\uff1d1", "x\t'+A1\n'-A1\r\n'@A1,'\uff1d1"},
    {"\t=1", "'\t'=1"},
    {"x; \t =1", "x; \t '=1"},
    {"x;\"\"=1", "x;\"\"'=1"},
    {"x;-5\t*A1;y", "x;'-5\t*A1;y"},
    {"x;\t-5\t*A1", "x;\t'-5\t*A1"},
    {"x\ny, =1", "x\ny, '=1"},
    {"x;-", "x;'-"},
    {"1;-2;+3.5;-1,5\n-7%", NULL},
    {"40.7,-74.0", NULL},
    {"yes, @ann, -ish", NULL},
    {"a=1;b=-2;c - d", NULL},
};

START_TEST(excel_disarms_the_pieces_of_a_cell)
{
    char line[100];
    char expected[100];
    (void)snprintf(line, sizeof line, "\"%s\"\n", pieces[_i][0]);
    (void)snprintf(expected, sizeof expected, "\xEF\xBB\xBF\"a;'=1\"\n\"%s\"\n",
                   pieces[_i][pieces[_i][1] != NULL]);
    assert_result(render(FORMAT_EXCEL, "a;=1|", "r", line), expected);
}

START_TEST(table_aligns_text_left_and_numbers_on_the_point)
{
    assert_result(
        render(FORMAT_TABLE, "name|ts|te|p|", "rbep", "Ann,-10.25,100,0.084\n7,2,,1\n,3.5,4,0.5\n"),
        "name   ts      te  p\n"
        "Ann   -10.25  100  0.084\n"
        "7       2          1\n"
        "        3.5     4  0.5\n");
    assert_result(render(FORMAT_TABLE, "a|b|", "rr", ""), "a  b\n");
}

START_TEST(table_knows_widths_and_shows_controls)
{
    ck_assert_int_eq(setenv("LC_ALL", "POSIX", 1), 0);
    assert_result(render(FORMAT_TABLE, "a\tb|c|", "rr",
                         "\u6771\u4eac,x\ne\u0301,x\n\033[1m,x\n\"1\n2\",x\n\u202e,x\n\xff,x\n"),
                  "a\\tb     c\n"
                  "\u6771\u4eac     x\n"
                  "e\u0301        x\n"
                  "\\x1b[1m  x\n"
                  "1\\n2     x\n"
                  "\\u202e   x\n"
                  "\\xff     x\n");
}

START_TEST(table_is_aligned_by_its_first_thousand_rows)
{
    const char *result = render_repeated(FORMAT_TABLE, TIME_NUMBER, "a|b|c|", "rrr", "x,yyyyy,z\n",
                                         999, "xx,y,z\nxxxx,y,z\n");
    ck_assert_int_eq(count(result, "\nx   yyyyy  z"), 999);
    assert_contains(result, "\nxx  y      z\nxxxx  y    z\n");
}

START_TEST(a_huge_cell_does_not_widen_its_column)
{
    enum { HUGE = 3 << 20 };
    char *line = calloc(HUGE + 4, 1);
    memset(line, 'x', HUGE);
    memcpy(line + HUGE, ",y\n", 3);
    const char *result = render_repeated(FORMAT_TABLE, TIME_NUMBER, "a|b|", "rr", line, 3, "s,t\n");
    ck_assert_uint_eq(strlen(result), 3 * (HUGE + 4) + strlen("a  b\ns  t\n"));
    free(line);
}

#define JOIN_HEADER "name|hotel|lineage|ts|te|p|", "rslbep"

START_TEST(svg_puts_windows_under_their_row)
{
    const char *svg = render(FORMAT_SVG, JOIN_HEADER,
                             "Ann,,a1,0,5,1,U,r1,a1,0,10,0,5\n"
                             "Ann,<h>,a1 & b1,5,10,0.5,O,r1,a1,0,10,5,10\n"
                             "Ann,,a2,0,10,0,N,r2,a2,0,10,0,10\n"
                             ",inn,b2,0,10,1,U,s2,b2,0,10,0,10\n");
    ck_assert_int_eq(count(svg, "<title>input row [0, 10)\nAnn\n"), 2);
    ck_assert_int_eq(count(svg, "<title>input row [0, 10)\ninn\nb2<"), 1);
    ck_assert_int_eq(count(svg, "overlapping [5, 10)\n&lt;h&gt;\na1 &amp; b1\np = 0.5<"), 1);
    ck_assert_int_eq(count(svg, "h330l"), 2);
    ck_assert_int_eq(count(svg, "h660l"), 5);
    ck_assert_int_eq(count(svg, "\"negating\" fill-opacity=\"0.06\""), 1);
    ck_assert_int_eq(count(svg, "not shown"), 0);
}

START_TEST(svg_groups_a_set_operation_by_its_facts)
{
    const char *svg = render(FORMAT_SVG, "a|b|ts|te|", "rrbe",
                             "x,,1,2,M,,,,,1,2\nx,,3,4,M,,,,,3,4\n,x,1,2,M,,,,,1,2\n");
    ck_assert_int_eq(count(svg, ">x</text>"), 2);
    ck_assert_int_eq(count(svg, "<title>result"), 3);
    ck_assert_int_eq(count(svg, "input row") + count(svg, "p = "), 0);
}

START_TEST(svg_counts_what_it_leaves_out)
{
    static const char line[] = "Ann,,a1,0,5,1,U,r1,a1,0,10,0,5\n";
    const char *svg = render_repeated(FORMAT_SVG, TIME_NUMBER, JOIN_HEADER, line, 200, "");
    ck_assert_int_eq(count(svg, "not shown"), 0);
    svg = render_repeated(FORMAT_SVG, TIME_NUMBER, JOIN_HEADER, line, 234, "");
    ck_assert_int_eq(count(svg, "<title>unmatched"), 200);
    ck_assert_int_eq(count(svg, "The first 200 of 234 windows; 34 more are not shown."), 1);
    ck_assert_int_eq(count(render(FORMAT_SVG, JOIN_HEADER, ""), "no windows"), 1);
}

START_TEST(svg_draws_open_ends_as_points)
{
    const char *svg =
        render(FORMAT_SVG, JOIN_HEADER, "Ann,,a1,-infinity,,1,U,r1,a1,-infinity,,-infinity,\n");
    ck_assert_int_eq(count(svg, "[-infinity, infinity)"), 2);
    ck_assert_int_eq(count(svg, "h644l8 8 -8 8h-644l-8 -8z"), 2);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, formats_go_by_suffix);
    tcase_add_test(tests, delimited_text_passes_through_under_a_header);
    tcase_add_test(tests, jsonl_types_its_cells);
    tcase_add_test(tests, jsonl_escapes_what_is_not_plain);
    tcase_add_test(tests, a_line_of_the_wrong_shape_is_an_error);
    tcase_add_test(tests, excel_disarms_formulas_and_keeps_numbers);
    tcase_add_loop_test(tests, excel_disarms_the_pieces_of_a_cell, 0, COUNT_OF(pieces));
    tcase_add_test(tests, table_aligns_text_left_and_numbers_on_the_point);
    tcase_add_test(tests, table_knows_widths_and_shows_controls);
    tcase_add_test(tests, table_is_aligned_by_its_first_thousand_rows);
    tcase_add_test(tests, a_huge_cell_does_not_widen_its_column);
    tcase_add_test(tests, svg_puts_windows_under_their_row);
    tcase_add_test(tests, svg_groups_a_set_operation_by_its_facts);
    tcase_add_test(tests, svg_counts_what_it_leaves_out);
    tcase_add_test(tests, svg_draws_open_ends_as_points);
}
