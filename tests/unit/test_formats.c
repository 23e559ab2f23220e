/* Result rows through an encoder and a sink. Names and cells are written with a bar after each. */
#include "unit.h"

#include "output/catalog.h"
#include "output/encoder.h"
#include "output/sink.h"
#include "sort/facts.h"
#include "sort/row_writer.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static struct error err;

/* By enum column_role. The letter x is no column: its cell is a window's kind, then the outer row's
 * side and number, as in Ur1. */
static const char role_letters[] = "wrs------l---bep";

static struct text next_cell(struct text *cells)
{
    const char *bar = memchr(cells->ptr, '|', cells->len);
    struct text cell = {cells->ptr, (size_t)(bar - cells->ptr)};
    *cells = (struct text){cell.ptr + cell.len + 1, cells->len - cell.len - 1};
    return cell;
}

static decimal time_of(struct text cell, decimal open)
{
    decimal time = open;
    return decimal_parse(cell, '.', &time) == DECIMAL_OK ? time : open;
}

/* Takes one row's cells. Its outer row has its lineage, and lasts from 0 to 10 at least. */
static void feed_row(struct row_consumer *encoder, char delimiter, const char *roles,
                     struct text *cells)
{
    char memory[ROW_OVERHEAD_MAX + 2 * PADDING];
    struct row *outer = (struct row *)memory;
    struct row_heading heading = {0};
    struct disjunct disjunct = {0};
    struct window window = {.kind = WINDOW_NEGATING};
    struct result_row row = {.window = &window,
                             .lineage = {CONNECT_AND_NOT,
                                         &(struct disjunction){.first = &disjunct, .count = 1},
                                         &(struct disjunction){0}}};
    struct buffer facts[SIDES] = {0};
    for (; *roles; roles++) {
        struct text cell = next_cell(cells);
        if (*roles == 'r' || *roles == 's') {
            struct buffer *to = &facts[*roles == 's'];
            buffer_end_at(to, put_fact(buffer_reserve(to, fact_size_max(cell)), cell, delimiter,
                                       &(const char *){0}));
        } else if (*roles == 'l') {
            disjunct = (struct disjunct){.lineage = cell.ptr, .lineage_len = (uint32_t)cell.len};
        } else if (*roles == 'b') {
            window.ts = time_of(cell, DECIMAL_MINUS_INFINITY);
        } else if (*roles == 'e') {
            window.te = time_of(cell, DECIMAL_INFINITY);
        } else if (*roles == 'p') {
            ck_assert(chance_parse(cell, '.', &row.chance));
        } else {
            window.kind = (enum window_kind)strcspn("-UO-N", (char[]){cell.ptr[0], 0});
            row.outer_side = cell.ptr[1] == 'r' ? SIDE_R : SIDE_S;
            heading.number = (uint64_t)(cell.ptr[2] & 15);
            window.outer = outer;
        }
    }
    heading.ts = decimal_min(window.ts, decimal_make(0, 0));
    heading.te = decimal_max(window.te, decimal_make(10, 0));
    char *end = row_begin(outer, &heading);
    if (disjunct.lineage)
        end = mempcpy(end, disjunct.lineage, disjunct.lineage_len);
    row_end(outer, &heading, end, (struct row_tail){.lineage_len = disjunct.lineage_len});
    for (size_t side = 0; side < SIDES; side++)
        row.facts[side] = buffer_text(&facts[side]);
    encoder->consume(encoder, &row);
    for (size_t side = 0; side < SIDES; side++)
        buffer_free(&facts[side]);
}

/* The sink gets every so many bytes: a row at once, or all of them after a thread has run ahead. */
static const size_t flush_sizes[] = {0, 3000, SIZE_MAX};

/* The result lasts until the next call. */
static char *render_once(struct document document, const char *roles, struct text cells,
                         size_t flush_size)
{
    static char result[16 << 20];
    int fd = memfd_create("result", 0);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", fd);
    struct sink sink;
    ck_assert_msg(sink_open(&sink, path, &err) && sink_begin(&sink, document, &err), "%s",
                  err.message);
    struct relay relay;
    relay_init(&relay, (struct outlet){sink_write, &sink, sink_help}, &err);
    struct task_output output = {.relay = &relay, .flush_size = flush_size, .err = &err};
    struct row_consumer *encoder = encoder_open(&sink.document, &output);
    while (cells.len > 0)
        feed_row(encoder, document.format->delimiter, roles, &cells);
    (void)task_output_end(&output);
    encoder->close(encoder, &(struct window_counts){0});
    buffer_free(&output.bytes);
    ck_assert_msg(relay_end(&relay) && sink_commit(&sink, &err), "%s", err.message);
    sink_close(&sink);
    ssize_t len = pread(fd, result, sizeof result - 1, 0);
    ck_assert(len >= 0 && close(fd) == 0);
    result[len] = '\0';
    return result;
}

/* `rows` come `repeats` times, and `roles` has a letter for each of their cells. The result must
 * not depend on when the sink gets its bytes. */
static const char *render_repeated(const struct format *format, enum time_kind times,
                                   const char *header, const char *roles, const char *rows,
                                   size_t repeats, const char *last_rows)
{
    struct column columns[16];
    struct document document = {
        .format = format, .columns = columns, .times = times, .precision = CHANCE_DIGITS};
    for (struct text names = padded(header); names.len > 0; document.count++) {
        enum column_role role = strcspn(role_letters, (char[]){roles[document.count], 0});
        columns[document.count] = (struct column){next_cell(&names), role};
        document.roles |= 1U << role;
    }
    struct buffer cells = {0};
    for (size_t i = 0; i < repeats; i++)
        buffer_append(&cells, text_of(rows));
    buffer_append(&cells, text_of(last_rows));
    char *first = strdup(render_once(document, roles, buffer_text(&cells), flush_sizes[0]));
    const char *result = NULL;
    for (size_t i = 1; i < COUNT_OF(flush_sizes); i++) {
        result = render_once(document, roles, buffer_text(&cells), flush_sizes[i]);
        ck_assert(first && strcmp(first, result) == 0);
    }
    free(first);
    buffer_free(&cells);
    return result;
}

static const char *render(const struct format *format, const char *header, const char *roles,
                          const char *rows)
{
    return render_repeated(format, TIME_NUMBER, header, roles, rows, 1, "");
}

static void assert_result(const char *result, const char *expected)
{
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
    ck_assert_ptr_eq(format_by_suffix("a.svg/b.TSV.gz"), &tsv_format);
    ck_assert_ptr_eq(format_by_suffix("b.ndjson"), &jsonl_format);
    ck_assert_ptr_eq(format_by_suffix("a.svg/csv"), NULL);
    ck_assert_ptr_eq(format_by_suffix(".gz"), NULL);
}

START_TEST(delimited_text_is_quoted_where_it_must_be)
{
    assert_result(render(&csv_format, "a,b|c\td|ts|te|", "rrbe", "1|\"|2|3|"),
                  "\"a,b\",c\td,ts,te\n1,\"\"\"\",2,3\n");
    assert_result(render(&tsv_format, "a,b|c\td|ts|te|", "rrbe", "1,|2|3||"),
                  "a,b\t\"c\td\"\tts\tte\n1,\t2\t3\t\n");
}

START_TEST(a_counted_fact_may_have_any_length)
{
    static const size_t lengths[] = {0, 1, 127, 128, 255, 256, 16383, 16384, 2097151, 2097152};
    char *cell = calloc(3, 1 << 20);
    struct buffer facts = {0};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        struct text text = {memset(cell, 0x80 + (int)i, lengths[i]), lengths[i]};
        buffer_end_at(&facts, put_fact(buffer_reserve(&facts, fact_size_max(text)), text,
                                       COUNTED_FACTS, &(const char *){0}));
    }
    struct text rest = buffer_text(&facts);
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        struct text text = {memset(cell, 0x80 + (int)i, lengths[i]), lengths[i]};
        ck_assert(text_equal(next_fact(&rest), text));
    }
    ck_assert_uint_eq(rest.len, 0);
    buffer_free(&facts);
    free(cell);
}

START_TEST(jsonl_types_its_cells)
{
    assert_result(render(&jsonl_format, "k|ts|te|p|", "rbep", "007|-1.5|2|1e-300||-infinity||1|"),
                  "{\"k\":\"007\",\"ts\":-1.5,\"te\":2,\"p\":1e-300}\n"
                  "{\"k\":null,\"ts\":\"-infinity\",\"te\":null,\"p\":1}\n");
    assert_result(render_repeated(&jsonl_format, TIME_DATE, "ts|te|", "be", "1584230400||", 1, ""),
                  "{\"ts\":\"2020-03-15\",\"te\":null}\n");
    assert_result(render(&jsonl_format, "a|b|", "rr", "||"), "{\"a\":null,\"b\":null}\n");
    assert_result(render(&jsonl_format, "a|", "r", ""), "");
}

START_TEST(jsonl_escapes_what_is_not_plain)
{
    assert_result(
        render(&jsonl_format, "\"|b|", "rr", "\"x\"\\,\r\n|\"\033\177\xc2\x85\u2028\xff\u00e9|"),
        "{\"\\\"\":\"\\\"x\\\"\\\\,\\r\\n\",\"b\":"
        "\"\\\"\\u001b\\u007f\\u0085\\u2028\\ufffd\u00e9\"}\n");
}

START_TEST(excel_disarms_formulas_and_keeps_numbers)
{
    assert_result(render(&excel_format, "=a|b|", "rr",
                         "=1+1|-5|+1.5e3|-1+1|@x|-1,5|\t1|\r1| =1|-5%|"
                         "-infinity|-|=\"a\"|a=1|\uff1d1|a;b|||"),
                  "\xEF\xBB\xBF'=a,b\n"
                  "'=1+1,-5\n+1.5e3,'-1+1\n'@x,\"-1,5\"\n\"'\t1\",\"'\r1\"\n\"' =1\",-5%\n"
                  "'-infinity,'-\n\"'=\"\"a\"\"\",a=1\n'\uff1d1,\"a;b\"\n,\n");
}

/* A cell, and what stands between its quotes. NULL is no change. */
static const char *const pieces[][2] = {
    {"x;=20+22;y", "x;'=20+22;y"},
    {"x\t+A1\n-A1\r\n@A1,\uff1d1", "x\t'+A1\n'-A1\r\n'@A1,'\uff1d1"},
    {"\t=1", "'\t'=1"},
    {"x; \t =1", "x; \t '=1"},
    {"x;\"=1", "x;\"\"'=1"},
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
    (void)snprintf(line, sizeof line, "%s|", pieces[_i][0]);
    (void)snprintf(expected, sizeof expected, "\xEF\xBB\xBF\"a;'=1\"\n\"%s\"\n",
                   pieces[_i][pieces[_i][1] != NULL]);
    assert_result(render(&excel_format, "a;=1|", "r", line), expected);
}

START_TEST(table_aligns_text_left_and_numbers_on_the_point)
{
    assert_result(
        render(&table_format, "name|ts|te|p|", "rbep", "Ann|-10.25|100|0.084|7|2||1||3.5|4|0.5|"),
        "name   ts      te  p\n"
        "Ann   -10.25  100  0.084\n"
        "7       2          1\n"
        "        3.5     4  0.5\n");
    assert_result(render(&table_format, "a|b|", "rr", ""), "a  b\n");
}

START_TEST(table_knows_widths_and_shows_controls)
{
    ck_assert_int_eq(setenv("LC_ALL", "POSIX", 1), 0);
    assert_result(render(&table_format, "a\tb|c|", "rr",
                         "\u6771\u4eac|x|e\u0301|x|\033[1m|x|\u202e|x|1\n2|x|\xff|x|"),
                  "a\\tb     c\n"
                  "\u6771\u4eac     x\n"
                  "e\u0301        x\n"
                  "\\x1b[1m  x\n"
                  "\\u202e   x\n"
                  "1\\n2     x\n"
                  "\\xff     x\n");
}

START_TEST(table_is_aligned_by_its_first_thousand_rows)
{
    const char *result = render_repeated(&table_format, TIME_NUMBER, "a|b|c|", "rrr", "x|yyyyy|z|",
                                         999, "xx|y|z|xxxx|y|z|");
    ck_assert_int_eq(count(result, "\nx   yyyyy  z"), 999);
    assert_contains(result, "\nxx  y      z\nxxxx  y    z\n");
}

START_TEST(a_huge_cell_does_not_widen_its_column)
{
    enum { HUGE = 3 << 20 };
    char *line = calloc(HUGE + 4, 1);
    memset(line, 'x', HUGE);
    memcpy(line + HUGE, "|y|", 3);
    const char *result = render_repeated(&table_format, TIME_NUMBER, "a|b|", "rr", line, 3, "s|t|");
    ck_assert_uint_eq(strlen(result), 3 * (HUGE + 4) + strlen("a  b\ns  t\n"));
    free(line);
}

#define JOIN_HEADER "name|hotel|lineage|ts|te|p|", "rslbepx"

START_TEST(svg_puts_windows_under_their_row)
{
    const char *svg = render(&svg_format, JOIN_HEADER,
                             "Ann||a1|0|5|1|Ur1|"
                             "Ann|<h>|a1 & b1|5|10|0.5|Or1|"
                             "Ann||a2|0|10|0|Nr2|"
                             "|inn|b2|0|10|1|Us2|");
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
    const char *svg = render(&svg_format, "a|b|ts|te|", "rrbe", "x||1|2|x||3|4||x|1|2|");
    ck_assert_int_eq(count(svg, ">x</text>"), 2);
    ck_assert_int_eq(count(svg, "<title>result"), 3);
    ck_assert_int_eq(count(svg, "input row") + count(svg, "p = "), 0);
}

START_TEST(svg_gives_a_long_result_lanes)
{
    const char *svg = render_repeated(&svg_format, TIME_NUMBER, JOIN_HEADER, "Ann||a1|0|5|1|Ur1|",
                                      234, "Ann|inn|a1|5|10|0.5|Or1|");
    ck_assert_int_eq(count(svg, "<title>unmatched [0, 5)\np = 1<"), 234);
    ck_assert_int_eq(count(svg, "<title>overlapping [5, 10)\np = 0.5<"), 1);
    ck_assert_int_eq(count(svg, "\"band\""), 2);
    ck_assert_int_eq(count(svg, ">name: Ann</text>"), 1);
    ck_assert_int_eq(count(render(&svg_format, JOIN_HEADER, ""), "no windows"), 1);
}

START_TEST(svg_draws_open_ends_as_points)
{
    const char *svg = render(&svg_format, JOIN_HEADER, "Ann||a1|-infinity||1|Ur1|");
    ck_assert_int_eq(count(svg, "[-infinity, infinity)"), 2);
    ck_assert_int_eq(count(svg, "h644l8 8 -8 8h-644l-8 -8z"), 2);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, formats_go_by_suffix);
    tcase_add_test(tests, delimited_text_is_quoted_where_it_must_be);
    tcase_add_test(tests, jsonl_types_its_cells);
    tcase_add_test(tests, jsonl_escapes_what_is_not_plain);
    tcase_add_test(tests, a_counted_fact_may_have_any_length);
    tcase_add_test(tests, excel_disarms_formulas_and_keeps_numbers);
    tcase_add_loop_test(tests, excel_disarms_the_pieces_of_a_cell, 0, COUNT_OF(pieces));
    tcase_add_test(tests, table_aligns_text_left_and_numbers_on_the_point);
    tcase_add_test(tests, table_knows_widths_and_shows_controls);
    tcase_add_test(tests, table_is_aligned_by_its_first_thousand_rows);
    tcase_add_test(tests, a_huge_cell_does_not_widen_its_column);
    tcase_add_test(tests, svg_puts_windows_under_their_row);
    tcase_add_test(tests, svg_groups_a_set_operation_by_its_facts);
    tcase_add_test(tests, svg_gives_a_long_result_lanes);
    tcase_add_test(tests, svg_draws_open_ends_as_points);
}
