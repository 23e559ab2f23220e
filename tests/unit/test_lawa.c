/* The cases that the paper's pseudocode gets wrong, through the overlap join, LAWA_U and LAWA_N. */
#include "rows.h"

#include "parallel/executor.h"
#include "parallel/sweep_runner.h"

enum { MEMORY = 1 << 20, ROWS_MAX = 4 };

struct test_span {
    const char *variable;
    int ts, te;
};

static const struct {
    struct test_span r[ROWS_MAX], s[ROWS_MAX];
    enum window_kind kind;
    const char *windows;
} cases[] = {
    /* A nested window must not open a gap. */
    {{{"r", 0, 12}},
     {{"a", 1, 10}, {"b", 2, 3}, {"c", 5, 6}},
     WINDOW_UNMATCHED,
     "U,r,,0,1\nU,r,,10,12\n"},
    /* Nor is it lost for starting before the largest end. */
    {{{"r", 0, 12}},
     {{"a", 1, 10}, {"b", 2, 3}, {"c", 5, 16}},
     WINDOW_OVERLAPPING,
     "O,r,a,1,10\nO,r,b,2,3\nO,r,c,5,12\n"},
    /* -1 is a time like any other. */
    {{{"r", -5, 2}}, {{"a", -3, -1}}, WINDOW_UNMATCHED, "U,r,,-5,-3\nU,r,,-1,2\n"},
    /* Rows with equal facts are swept one by one. */
    {{{"r", 0, 4}, {"q", 2, 6}}, {{"a", 1, 5}}, WINDOW_UNMATCHED, "U,r,,0,1\nU,q,,5,6\n"},
    /* The rows that still hold make the lineage, and those with one end leave together. */
    {{{"r", 0, 9}},
     {{"a", 1, 4}, {"b", 1, 7}, {"c", 2, 4}},
     WINDOW_NEGATING,
     "N,r,a | b,1,2\nN,r,a | b | c,2,4\nN,r,b,4,7\n"},
    /* A window runs on where a row hands over to another of the same lineage. */
    {{{"r", 0, 9}},
     {{"a", 1, 3}, {"a", 3, 5}, {"b", 5, 7}},
     WINDOW_NEGATING,
     "N,r,a,1,5\nN,r,b,5,7\n"},
};

static struct sorter *sorted(const struct test_span *spans, struct spill *spill)
{
    struct error err = {.kind = ERROR_NONE};
    struct sorter *sorter = sorter_new(&(struct sort_options){spill, MEMORY, 1}, &err);
    ck_assert_ptr_nonnull(sorter);
    for (size_t i = 0; i < ROWS_MAX && spans[i].variable; i++)
        add_row(sorter_bin(sorter, 0), i + 1,
                (struct test_row){TEXT("key"), decimal_make(spans[i].ts, 0),
                                  decimal_make(spans[i].te, 0), spans[i].variable, 0.5});
    sort_rows(sorter, MEMORY, &(struct stats){0});
    return sorter;
}

static struct buffer lines;

static void append_rows(struct disjunction rows)
{
    const struct disjunct *disjunct = rows.first;
    for (size_t i = 0; i < rows.count; i++, disjunct = disjunct->next)
        buffer_printf(&lines, "%s%.*s", i ? " | " : "", TEXT_ARGS(row_lineage(disjunct->row)));
}

static void describe(struct window_consumer *self, const struct window *window)
{
    (void)self;
    buffer_printf(&lines, "%c,%.*s,", "-UO-N"[window->kind], TEXT_ARGS(row_lineage(window->outer)));
    if (window->kind == WINDOW_OVERLAPPING)
        buffer_append(&lines, row_lineage(window->inner));
    if (window->kind == WINDOW_NEGATING)
        append_rows(window->active[BRANCH_B]);
    buffer_printf(&lines, ",%d,%d\n", (int)decimal_floor(window->ts),
                  (int)decimal_floor(window->te));
}

static void close_nothing(struct window_consumer *self, struct window_counts *sum)
{
    (void)self;
    (void)sum;
}

static struct task_runner *open_describer(const void *context, struct lease *lease)
{
    static struct window_consumer describer = {describe, close_nothing};
    return sweep_runner_open(context, &describer, lease, lease->output->err);
}

START_TEST(gives_the_windows_of_the_definitions)
{
    struct spill spill;
    spill_init(&spill, P_tmpdir);
    struct sorter *r = sorted(cases[_i].r, &spill);
    struct sorter *s = sorted(cases[_i].s, &spill);
    struct pass pass = {
        .outer = sorter_table(r), .inner = {[BRANCH_B] = sorter_table(s)}, .kinds = cases[_i].kind};
    struct execution how = {
        .open_runner = open_describer, .context = &pass, .threads = 1, .memory = MEMORY};
    struct error err = {.kind = ERROR_NONE};
    ck_assert_msg(execute_pass(&pass, &how, &(struct window_counts){0}, &err), "%s", err.message);
    assert_text(buffer_text(&lines), cases[_i].windows);
    buffer_free(&lines);
    sorter_free(r);
    sorter_free(s);
    spill_close(&spill);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, gives_the_windows_of_the_definitions, 0, COUNT_OF(cases));
}
