#include "unit.h"

#include "../fuzz/scanner_properties.h"
#include "base/hash.h"

#include <inttypes.h>

static const struct dialect CSV = {.delimiter = ',', .trim = true};
static const struct dialect TSV = {.delimiter = '\t', .trim = true};

/* Spells records as LINE:[cell][cell] or, if broken, LINE:!raw, and then any failure. */
static void describe(struct scanner *scanner, struct buffer *out)
{
    struct error err;
    struct csv_batch batch = {0};
    bool fine = true;
    while ((fine = scanner_next(scanner, &batch, &err)) && batch.count > 0) {
        for (const struct csv_record *it = batch.records; it < batch.records + batch.count; it++) {
            buffer_printf(out, "%s%" PRIu64 ":", out->len ? " " : "", it->line);
            if (it->broken)
                buffer_printf(out, "!%.*s", TEXT_ARGS(it->raw));
            for (size_t i = 0; i < it->count; i++)
                buffer_printf(out, "[%s]", show(batch.cells[it->first + i]).text);
        }
    }
    if (!fine)
        buffer_printf(out, " %s", err.message);
    csv_batch_free(&batch);
    scanner_free(scanner);
}

static void assert_scan(struct scan_case input, uint64_t skipped, const char *expected)
{
    static const size_t windows[] = {1, 2, 3, 5, 8, 13, BATCH_TEXT_SIZE};
    input.dialect.rows.lines_before = skipped;
    for (enum scan_method method = SCAN_FASTEST; method <= SCAN_LIBCSV; method++) {
        for (size_t i = 0; i < COUNT_OF(windows); i++) {
            struct error err;
            struct buffer out = {0};
            struct scanner *scanner =
                scanner_new_text(input.text, input.whole, "t", input.dialect, &err);
            scanner_tune(scanner, method, windows[i]);
            describe(scanner, &out);
            assert_text(buffer_text(&out), expected);
            buffer_free(&out);
        }
    }
}

#define assert_records(dialect, text, expected)                                                    \
    assert_scan((struct scan_case){TEXT(text), dialect, true, 0}, 0, expected)
#define assert_cut_records(dialect, text, expected)                                                \
    assert_scan((struct scan_case){TEXT(text), dialect, false, 0}, 0, expected)

START_TEST(every_line_end_counts_once)
{
    assert_records(CSV, "", "");
    assert_records(CSV, "a,b\nc,d\r\ne,f\rg,", "1:[a][b] 2:[c][d] 3:[e][f] 4:[g][]");
    assert_records(CSV, "\n\r\r\n \t\n,,\n\"\", \n\r\na\r", "8:[a]");
    assert_records(CSV, "\"a\nb\r\nc\rd\",1\r\nx\n", "1:[a\\nb\\r\\nc\\rd][1] 5:[x]");
    assert_records(CSV, "\"a\nb\"\x1A\x1A\x1A\x1A", "1:[a\\nb]");
    assert_records(CSV, "a,1\r\n\x1A", "1:[a][1]");
    assert_records(CSV, "a\x1A,\"1\"\x1A", "1:[a\\x1a][1]");
}
END_TEST

START_TEST(cells_are_trimmed_and_unquoted)
{
    const struct dialect untrimmed = {.delimiter = ';', .trim = false};
    const struct dialect spaces = {.delimiter = ' ', .trim = true};
    assert_records(CSV, " a b\t, \" c, \" ,\"\"\"d\"\"\",5\" disk\n",
                   "1:[a b][ c, ][\"d\"][5\" disk]");
    assert_records(CSV, "a\0b,\0,\"\0\"\n", "1:[a\\x00b][\\x00][\\x00]");
    assert_records(untrimmed, " a ;\"b;\"; \"c\"\n \n", "1:[ a ][b;][ \"c\"] 2:[ ]");
    assert_records(spaces, "a  \"b c\"\n", "1:[a][][b c]");
}
END_TEST

START_TEST(scanning_resumes_after_a_broken_record)
{
    assert_records(CSV, "\"ab\"c,1\r\nd,2\n", "1:!\"ab\"c,1 2:[d][2]");
    assert_records(CSV, "a,\"open\nb,2\n\"c\",3\n", "1:!a,\"open 2:[b][2] 3:[c][3]");
    assert_records(CSV, "a\n\"open\nb\n\"\"x\ny", "1:[a] 2:!\"open 3:[b] 4:!\"\"x 5:[y]");
    assert_records(CSV, "\"open\n\"a\nb\"\n\"", "1:!\"open 2:[a\\nb] 4:!\"");
}
END_TEST

START_TEST(stray_quotes_in_tsv_are_text)
{
    assert_records(TSV, "\"Weird Al\" Yankovic\t5\" disk\t\"\n\"a\"\t\"b\"\"\"\t\n",
                   "1:[\"Weird Al\" Yankovic][5\" disk][\"] 2:[a][b\"][]");
    assert_records(TSV, "k\tv\na\t\"\nb\t\"\nc\t5\"\n", "1:[k][v] 2:[a][\"] 3:[b][\"] 4:[c][5\"]");
    assert_records(TSV, "k\tv\n\"a\t1\nshort\nb\"\t2", "1:[k][v] 2:[\"a][1] 3:[short] 4:[b\"][2]");
    assert_records(TSV, "k\tv\tw\n\"\t\"\t\"\n\"\t\"\t\"\n",
                   "1:[k][v][w] 2:[\"][\"][\"] 3:[\"][\"][\"]");
    assert_records(TSV, "k\tv\tw\n\"a\tb\"\t\"c\nd\"\te\n", "1:[k][v][w] 2:[a\\tb][c\\nd][e]");
    assert_records(TSV, "k\tv\n\"\t\"\n", "1:[k][v] 2:[\"][\"]");
    assert_records(TSV, "k\tv\na\t\"b\nc\"\n\"d\ne\"\tf\n\"g\th\"\ti\n",
                   "1:[k][v] 2:[a][b\\nc] 4:[d\\ne][f] 6:[g\\th][i]");
    /* The verdict waits for the record's end, wherever the window ends. */
    assert_records(TSV, "k\tv\tw\tx\n\"\t\t\t\n\t\"\t\"\t\n\"\tlong before the end\ty\n",
                   "1:[k][v][w][x] 2:[\\t\\t\\t\\n\\t][\\t\\n][long before the end][y]");
}
END_TEST

START_TEST(stray_quotes_need_no_whole_row_before_them)
{
    assert_records(TSV, "a\t\"\nb\t5\"\n", "1:[a][\"] 2:[b][5\"]");
    assert_records(TSV, "k\tv\n#\n\"\t1\n5\"\t2\n", "1:[k][v] 2:[#] 3:[\"][1] 4:[5\"][2]");
    assert_records(TSV, "k\tv\tw\n\"\t1\n5\"\t2\n", "1:[k][v][w] 2:[\"][1] 3:[5\"][2]");
    assert_records(TSV, "#\na\t\"b\nc\"\n", "1:[#] 2:[a][b\\nc]");
}
END_TEST

START_TEST(a_cut_record_is_left_out)
{
    assert_cut_records(CSV, "a,1\nb,2", "1:[a][1]");
    assert_cut_records(CSV, "a,1\r", "1:[a][1]");
    assert_cut_records(CSV, "a,1\n\"b\nc\n", "1:[a][1]");
    assert_cut_records(TSV, "k\tv\n\"\t1\nb\t2\nc", "1:[k][v] 2:[\"][1] 3:[b][2]");
    assert_cut_records(TSV, "k\tv\n\"b\nc\n", "1:[k][v]");
}
END_TEST

START_TEST(skipped_lines_have_no_quoting)
{
    struct scan_case titled = {TEXT("a \"title\r\n\"sep=,\r\n\rx,y\n"), CSV, true, 0};
    assert_scan(titled, 3, "4:[x][y]");
    assert_scan(titled, 9, "");
    assert_scan((struct scan_case){TEXT("k\tv\n\"\t1\n\"\t2\n"), TSV, true, 0}, 1,
                "2:[\"][1] 3:[\"][2]");
}
END_TEST

static struct buffer repeated(const char *head, const char *piece, size_t count, const char *tail)
{
    struct buffer text = {0};
    struct text once = text_of(piece);
    buffer_append(&text, text_of(head));
    for (size_t i = 0; i < count; i++)
        buffer_append(&text, once);
    buffer_append(&text, text_of(tail));
    return text;
}

struct totals {
    size_t records, broken, cells, bytes;
    uint64_t last_line;
    struct error err;
};

/* Frees the text. */
static struct totals count_up(struct buffer text, struct dialect dialect)
{
    struct totals totals = {0};
    struct csv_batch batch = {0};
    struct scanner *scanner = scanner_new_text(buffer_text(&text), true, "t", dialect, &totals.err);
    while (scanner_next(scanner, &batch, &totals.err) && batch.count > 0) {
        for (const struct csv_record *it = batch.records; it < batch.records + batch.count; it++) {
            totals.records++;
            totals.broken += it->broken;
            totals.cells += it->count;
            totals.last_line = it->line;
            for (size_t i = 0; i < it->count; i++)
                totals.bytes += batch.cells[it->first + i].len;
        }
    }
    struct error again;
    ck_assert(scanner_next(scanner, &batch, &again) == (totals.err.kind == ERROR_NONE));
    ck_assert_uint_eq(batch.count, 0);
    csv_batch_free(&batch);
    scanner_free(scanner);
    buffer_free(&text);
    return totals;
}

START_TEST(rows_end_at_the_size_limit)
{
    const char *piece = "0123456789abcdef";
    struct totals got = count_up(repeated("h\n", piece, ROW_SIZE_LIMIT / 16, "\r\nz"), CSV);
    ck_assert_uint_eq(got.bytes, ROW_SIZE_LIMIT + 2);
    ck_assert_uint_eq(got.last_line, 3);
    got = count_up(repeated("h\n", piece, ROW_SIZE_LIMIT / 16, "x\n"), CSV);
    ck_assert_uint_eq(got.records, 1);
    assert_contains(got.err.message, "t:2: the row that starts '0123");
    got = count_up(repeated("h\n\n\"", "0123456789abcde\n", ROW_SIZE_LIMIT / 15, ""), CSV);
    assert_contains(got.err.message, "t:3: ");
    assert_contains(got.err.message, "16 MiB; look for a quote");
    got =
        count_up(repeated("k\tv\n\"\t1\n", "0123456789abcdef0123456789abc\t1\n", 600000, ""), TSV);
    ck_assert_uint_eq(got.cells, 2 * 600002);
}
END_TEST

START_TEST(rows_end_at_the_column_limit)
{
    struct totals got = count_up(repeated("a,b\n", "x,", COLUMN_LIMIT - 1, "y\nc\n"), CSV);
    ck_assert_uint_eq(got.cells, COLUMN_LIMIT + 3);
    got = count_up(repeated("a,b\n", "\"x\"\"\",", COLUMN_LIMIT - 1, "\nc\n"), CSV);
    ck_assert_uint_eq(got.cells, COLUMN_LIMIT + 3);
    got = count_up(repeated("a,b\n", "x,", COLUMN_LIMIT, "y\n"), CSV);
    ck_assert_uint_eq(got.records, 1);
    assert_contains(got.err.message, "t:2: the row has 32769 cells");
}
END_TEST

/* Each of these lines opens a cell that no later line closes: rescanning would take hours. */
START_TEST(many_broken_records_are_linear)
{
    struct totals got = count_up(repeated("", "a\",\"b\n", 400000, ""), CSV);
    ck_assert_uint_eq(got.broken, 400000);
    ck_assert_uint_eq(got.last_line, 400000);
}
END_TEST

START_TEST(full_batches_lose_nothing)
{
    struct totals got = count_up(repeated("", "a\n", 100000, ""), CSV);
    ck_assert_uint_eq(got.records, 100000);
    ck_assert_uint_eq(got.last_line, 100000);
    got = count_up(repeated("", "a,,,,,,,,,\n\"\"\"\",,,,,,,,,\r\n", 20000, ""), CSV);
    ck_assert_uint_eq(got.cells, 400000);
    ck_assert_uint_eq(got.bytes, 40000);
    got = count_up(repeated("", "\n", 300000, "a"), CSV);
    ck_assert_uint_eq(got.last_line, 300001);
}
END_TEST

static size_t draw(uint64_t *state, size_t bound)
{
    return hash_mix(++*state) % bound;
}

/* The earlier a piece stands, the tamer it is; each text draws from a prefix of the list. */
START_TEST(all_methods_agree_on_random_text)
{
    static const char *const pieces[] = {
        "a",          "D",       "D",    "\n",           "some longer text",
        "\r\n",       "D\"q\"D", " ",    "D\"xDy\"\n",   "\r",
        "D\"\"\"\"D", "é",       "\x1A", "D\"l1\nl2\"D", "\t",
        "\"",         "\"\"",    "D\""};
    uint64_t state = 0;
    for (int round = 0; round < 8000; round++) {
        uint8_t data[4096] = {(uint8_t)draw(&state, 256), (uint8_t)draw(&state, 256)};
        size_t size = 2;
        size_t variety = 4 + draw(&state, COUNT_OF(pieces) - 3);
        for (size_t count = draw(&state, round % 8 ? 30 : 240); count > 0; count--)
            for (const char *c = pieces[draw(&state, variety)]; *c; c++)
                data[size++] = (uint8_t)(*c == 'D' ? ",\t; "[data[0] & 3] : *c);
        check_scanning_bytes(data, size);
    }
}
END_TEST

/* Long runs of regular lines, in which every kind of cell meets every edge of a block, and here and
 * there one wrong byte. */
START_TEST(all_methods_agree_on_nearly_regular_text)
{
    static const char *const cells[] = {"a",
                                        "12345",
                                        "some longer text",
                                        "",
                                        " b",
                                        "c ",
                                        "\"q\"",
                                        "\" \"",
                                        "\"\"",
                                        "\"5\"\"\"",
                                        "\"\"\"a\"\"\"\"b and more than a vector\"",
                                        "é",
                                        "\"xDy\""};
    uint64_t state = 0;
    for (int round = 0; round < 3000; round++) {
        uint8_t data[4096] = {(uint8_t)draw(&state, 8), (uint8_t)draw(&state, 256)};
        size_t size = 2;
        size_t variety = 3 + draw(&state, COUNT_OF(cells) - 2);
        size_t width = 1 + draw(&state, 6);
        for (size_t lines = draw(&state, 14); lines > 0; lines--) {
            for (size_t left = width + (round % 4 ? 0 : draw(&state, 2)); left > 0; left--) {
                for (const char *c = cells[draw(&state, variety)]; *c; c++)
                    data[size++] = (uint8_t)(*c == 'D' ? ",\t; "[data[0] & 3] : *c);
                if (left == 1 && round % 3 == 0)
                    data[size++] = '\r';
                data[size++] = (uint8_t)(left > 1 ? ",\t; "[data[0] & 3] : '\n');
            }
        }
        if (size > 2 && draw(&state, 2))
            data[2 + draw(&state, size - 2)] = (uint8_t) "\"\r\n x"[draw(&state, 5)];
        check_scanning_bytes(data, size);
    }
}
END_TEST

/* How many records the first batch leaves for scanner_finish. */
static size_t left_to_split(const char *text, struct dialect dialect)
{
    struct error err;
    struct csv_batch batch = {0};
    struct scanner *scanner = scanner_new_text(text_of(text), true, "t", dialect, &err);
    ck_assert(scanner && scanner_take(scanner, &batch, &err));
    size_t records = batch.stretch.records;
    csv_batch_free(&batch);
    scanner_free(scanner);
    return records;
}

START_TEST(regular_lines_are_split_after_the_turn)
{
    ck_assert_uint_eq(left_to_split("a,b\n,c, d\r\n\"e,\"\"f\",\"\"\ng", CSV), 3);
    ck_assert_uint_eq(left_to_split("a,b\nc,d\ne,f\n,\ng,h\n", CSV), 3);
    ck_assert_uint_eq(left_to_split("a,b\nc,\"d\ne\"\nf,g\n", CSV), 0);
    ck_assert_uint_eq(left_to_split("5\" disk,\"b\nc\"\n", CSV), 0);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, every_line_end_counts_once);
    tcase_add_test(tests, cells_are_trimmed_and_unquoted);
    tcase_add_test(tests, scanning_resumes_after_a_broken_record);
    tcase_add_test(tests, stray_quotes_in_tsv_are_text);
    tcase_add_test(tests, stray_quotes_need_no_whole_row_before_them);
    tcase_add_test(tests, a_cut_record_is_left_out);
    tcase_add_test(tests, skipped_lines_have_no_quoting);
    tcase_add_test(tests, rows_end_at_the_size_limit);
    tcase_add_test(tests, rows_end_at_the_column_limit);
    tcase_add_test(tests, many_broken_records_are_linear);
    tcase_add_test(tests, full_batches_lose_nothing);
    tcase_add_test(tests, all_methods_agree_on_random_text);
    tcase_add_test(tests, all_methods_agree_on_nearly_regular_text);
    tcase_add_test(tests, regular_lines_are_split_after_the_turn);
}
