/* Both searches are sorts, so a check needs no more memory than a join. A file's rows are sorted by
 * their facts, which puts overlapping equal facts side by side. The other search is that of
 * weights.c. */
#include "check/check.h"

#include "check/weights.h"
#include "load/loader.h"
#include "plan/budget.h"

#include <inttypes.h>
#include <stdlib.h>

struct check {
    const struct job *job;
    struct budget budget;
    struct stats *stats;
    struct spill spill;
    struct sorter *weights;
    struct findings findings;
    struct buffer prefixes; /* of the variables of the files so far, each with a NUL */
    struct error *err;
};

/* The file being checked. */
struct checked {
    struct check *check;
    size_t index;
    struct input *input;
    const char *label;
    struct naming naming;
    struct weight_source source;
    struct theta *theta;
    struct sorter *sorter;
    struct time_range *ranges; /* one for each thread */
    struct load_result result;
    enum time_kind times;
};

static void describe_bad_row(struct buffer *out, const char *label, const struct csv_record *record,
                             const char *reason)
{
    buffer_printf(out, PLACE ": bad row: %s\n", label, own_line(record->line), reason);
}

static bool observe(void *context, unsigned thread, const struct row_parts *parts,
                    struct error *err)
{
    const struct checked *checked = context;
    range_include(&checked->ranges[thread], parts->input.interval.ts, parts->input.interval.te);

    /* Numbered variables occur once each. But a chained file may mention them, with weights. */
    if (checked->naming.generates && !checked->naming.by_id &&
        (checked->source.apart || checked->check->job->input_count == 1))
        return true;
    if (checked->naming.by_group && parts->group_sum > MASS_MAX) /* the loader has listed it */
        return true;
    return weights_add(sorter_bin(checked->check->weights, thread), &checked->source,
                       &parts->lineage, parts->number, err);
}

/* `earlier` is the row of these facts that reaches furthest so far. */
static bool find_overlap(void *context, const struct row *earlier, const struct row *row)
{
    struct checked *checked = context;
    struct buffer *report = &checked->check->findings.text;
    if (!earlier)
        return true;
    if (row_ts(row) < row_te(earlier)) {
        checked->check->findings.faults++;
        const struct schema *schema = &input_layout(checked->input)->schema;
        bool instant = input_layout(checked->input)->instants;
        buffer_printf(report, PLACE ": overlaps %s, which has equal facts, %s %s",
                      PLACE_ARGS(schema, row_number(row)),
                      show_line(schema->folder, row_number(earlier)).text, instant ? "at" : "from",
                      show_time(row_ts(row), checked->times).text);
        if (!instant)
            buffer_printf(
                report, " to %s",
                show_time(decimal_min(row_te(row), row_te(earlier)), checked->times).text);
        buffer_append_char(report, '\n');
    }
    return row_te(row) > row_te(earlier);
}

static void summarize(const struct checked *checked, uint64_t overlaps)
{
    struct buffer *report = &checked->check->findings.text;
    const struct input_counts *counts = &checked->result.counts;
    struct time_range range = checked->ranges[0];
    for (unsigned i = 1; i < checked->check->budget.threads; i++)
        range_include(&range, checked->ranges[i].first, checked->ranges[i].last);
    buffer_printf(report, "%s: %" PRIu64 " row%s", checked->label, counts->rows,
                  counts->rows == 1 ? "" : "s");
    if (range.first <= range.last)
        buffer_printf(report, " from %s to %s", show_time(range.first, checked->times).text,
                      show_time(range.last, checked->times).text);
    const struct {
        uint64_t count;
        const char *words;
    } notes[] = {{counts->rejected, "bad"},
                 {overlaps, "overlapping a row with equal facts"},
                 {counts->empty, "with start = end (see --closed)"},
                 {counts->impossible, "with p = 0"},
                 {counts->superseded, "superseded at their start"},
                 {counts->filtered, "ruled out by --where"},
                 {counts->cut_away, "cut away by --pad or --during"}};
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (notes[i].count)
            buffer_printf(report, "; %" PRIu64 " %s", notes[i].count, notes[i].words);
    uint64_t groups = checked->result.overfull_groups;
    if (groups)
        buffer_printf(report, "; %" PRIu64 " group%s whose p add up to more than 1", groups,
                      groups == 1 ? "" : "s");
    buffer_append_char(report, '\n');
}

static struct sorter *new_sorter(struct check *check)
{
    struct budget budget = check->budget;
    struct sort_options options = {&check->spill, budget.rows, budget.threads};
    return sorter_new(&options, check->err);
}

/* A join would rename a pipe, or a second file of one name, so their variables are their own. */
static bool is_apart(struct buffer *prefixes, const struct naming *naming)
{
    if (!naming->generates || naming->given)
        return false;
    if (naming->made_up)
        return true;
    struct text prefix = buffer_text(&naming->prefix);
    for (size_t at = 0; at < prefixes->len; at += strlen(prefixes->data + at) + 1)
        if (text_equal(text_of(prefixes->data + at), prefix))
            return true;
    buffer_append(prefixes, prefix);
    buffer_append_char(prefixes, '\0');
    return false;
}

static bool open_file(struct checked *checked)
{
    struct check *check = checked->check;
    const struct input_options *options = &check->job->inputs[checked->index];
    checked->input = input_open(options, &check->job->warnings, check->err);
    if (!checked->input || !input_sniff_alone(checked->input, check->err) ||
        !name_inputs(&checked->input, options, 1, &checked->naming, check->err))
        return false;
    const struct schema *schema = &input_layout(checked->input)->schema;
    checked->label = schema->label;
    checked->source = (struct weight_source){schema, (uint32_t)checked->index,
                                             is_apart(&check->prefixes, &checked->naming)};
    if (check->prefixes.failed)
        return fail_memory(check->err);
    checked->theta =
        theta_of_columns((const size_t *[]){schema->facts, schema->facts}, schema->fact_count,
                         (const struct schema *[]){schema, schema}, check->err);
    if (!checked->theta)
        return false;
    checked->ranges = calloc(check->budget.threads, sizeof *checked->ranges);
    if (!checked->ranges)
        return fail_memory(check->err);
    for (unsigned i = 0; i < check->budget.threads; i++)
        checked->ranges[i] = NO_TIMES;
    checked->sorter = new_sorter(check);
    return checked->sorter != NULL;
}

static bool examine_file(struct checked *checked)
{
    struct check *check = checked->check;
    struct load load = {.input = checked->input,
                        .theta = checked->theta,
                        .naming = &checked->naming,
                        .packing.delimiter = ',',
                        .epsilon = check->job->epsilon,
                        .number_by_line = true,
                        .bad_rows = {describe_bad_row, outfile_outlet(check->findings.file), true},
                        .observer = {observe, checked},
                        .sorter = checked->sorter,
                        .stats = check->stats,
                        .threads = check->budget.threads,
                        .scratch = check->budget.scratch,
                        .progress = check->job->progress,
                        .bytes_total = input_files(checked->input)->size};
    if (!load_input(&load, &checked->result, check->err) ||
        !time_common_kind((unsigned[]){checked->result.time_kinds, 0},
                          (const char *[]){checked->label, checked->label}, &checked->times,
                          check->err))
        return false;
    if (checked->times == TIME_DATE && input_layout(checked->input)->packed_dates)
        checked->times = TIME_PACKED;
    input_counts_add(&check->stats->inputs[SIDE_R], &checked->result.counts);
    check->findings.faults += checked->result.counts.rejected + checked->result.overfull_groups;
    uint64_t before = check->findings.faults;
    if (!findings_search(&check->findings, checked->sorter, find_overlap, checked))
        return false;
    summarize(checked, check->findings.faults - before);
    return true;
}

/* A file that cannot be read as a relation is one more finding. */
static bool check_file(struct check *check, size_t index)
{
    struct checked checked = {.check = check, .index = index};
    double start = clock_seconds();
    bool done = open_file(&checked);
    stats_add_serial(check->stats, start);
    done = done && examine_file(&checked);
    if (!done && check->err->kind == ERROR_INPUT && check->job->input_count > 1) {
        buffer_printf(&check->findings.text, "%s\n", check->err->message);
        check->err->kind = ERROR_NONE;
        check->findings.faults++;
        done = true;
    }
    sorter_free(checked.sorter);
    free(checked.ranges);
    theta_free(checked.theta);
    naming_free(&checked.naming);
    input_close(checked.input);
    return done && findings_flush(&check->findings);
}

bool check_run(const struct job *job, struct stats *stats, struct error *err)
{
    struct check check = {.job = job, .budget = budget_of(job), .stats = stats, .err = err};
    check.budget.rows /= 2; /* for each of two sorts */
    check.findings = (struct findings){.memory = check.budget.rows, .stats = stats, .err = err};
    spill_init(&check.spill, job->temporary_directory);
    check.findings.file = outfile_open(job->output, err);
    check.weights = check.findings.file ? new_sorter(&check) : NULL;
    bool done = check.weights != NULL;
    for (size_t i = 0; done && i < job->input_count; i++)
        done = check_file(&check, i);
    done = done && weights_compare(&check.findings, check.weights) &&
           findings_flush(&check.findings) && outfile_commit(check.findings.file, err);

    stats->threads = check.budget.threads;
    stats->bytes_spilled = check.spill.size;
    sorter_free(check.weights);
    outfile_close(check.findings.file);
    buffer_free(&check.findings.text);
    buffer_free(&check.prefixes);
    spill_close(&check.spill);
    if (done && check.findings.faults)
        return fail(err, "the check found %" PRIu64 " fault%s", check.findings.faults,
                    check.findings.faults == 1 ? "" : "s");
    return done;
}
