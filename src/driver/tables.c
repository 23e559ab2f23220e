#include "driver/tables.h"

#include "base/clock.h"
#include "base/shrink.h"
#include "driver/key_warning.h"
#include "driver/rejects.h"
#include "driver/warnings.h"

enum { ONE_THREAD_BYTES = 4 << 10 }; /* are read in less time than a thread takes to start */

void tables_free(struct tables *tables)
{
    for (size_t side = 0; side < SIDES; side++)
        sorter_free(tables->sorters[side]);
    spill_close(&tables->spill);
}

static uint64_t size_of(const struct input *input)
{
    return input ? input_files(input)->size : 0;
}

static struct load describe_load(const struct plan *plan, enum side side)
{
    const struct job *job = plan->job;
    struct input *const *inputs = plan->inputs;
    const struct naming *other = &plan->namings[other_side(side)];
    struct load load = {
        .input = inputs[side],
        .side = side,
        .theta = plan->theta,
        .naming = &plan->namings[side],
        .rival = other->generates && (other->made_up || other->lossy) ? other : NULL,
        .twin = side == SIDE_S && same_file(inputs[SIDE_R], inputs[SIDE_S]) ? inputs[SIDE_R] : NULL,
        .packing = plan->output.packings[side],
        .notation = job->notation,
        .epsilon = job->epsilon,
        .drop_null_keys = !(job->operation->kinds[side] & WINDOW_UNMATCHED),
        .progress = job->progress,
        .bytes_before = side == SIDE_S ? size_of(inputs[SIDE_R]) : 0};
    if (size_of(inputs[0]) && size_of(inputs[plan->sides - 1]))
        load.bytes_total = size_of(inputs[SIDE_R]) + size_of(inputs[SIDE_S]);

    /* In a full join each side is also the inner one, so there the pass leaves rows out. */
    if (!plan->shard_by_row)
        load.by_key = job->shard;
    else if (job->operation->kinds[side] && !operation_has_two_passes(job->operation))
        load.by_row = job->shard;
    return load;
}

/* Reads the inputs one after the other. R stays in memory if that leaves S enough to sort in. */
static bool read_inputs(struct tables *tables, struct plan *plan, struct budget *budget,
                        struct outfile *rejects, struct stats *stats, struct error *err)
{
    for (enum side side = SIDE_R; side < plan->sides; side++) {
        struct sort_options options = {&tables->spill, budget->rows, budget->threads};
        struct sorter *sorter = tables->sorters[side] = sorter_new(&options, err);
        struct load load = describe_load(plan, side);
        load.bad_rows = rejects_of(rejects);
        load.sorter = sorter;
        load.stats = stats;
        load.scratch = budget->scratch;
        uint64_t size = size_of(plan->inputs[side]);
        load.threads = size > 0 && size <= SHRUNK(ONE_THREAD_BYTES) ? 1 : budget->threads;
        size_t may_keep = side + 1 < plan->sides ? budget->rows / 4 * 3 : budget->rows;
        if (!sorter || !load_input(&load, &tables->loads[side], err) ||
            !sorter_seal(sorter, may_keep, err))
            return false;
        budget->rows -= sorter_memory(sorter);
    }
    unsigned kinds[SIDES] = {tables->loads[SIDE_R].time_kinds, tables->loads[SIDE_S].time_kinds};
    return theta_check_types(plan->theta, err) && plan_time_kind(plan, kinds, &tables->times, err);
}

/* What the sorted rows have left of `budget.rows` is free for the threads too. */
static unsigned threads_to_sweep(const struct tables *tables, size_t sides, struct budget budget)
{
    for (size_t side = 0; side < sides; side++)
        budget.threads = threads_for_rows(sorter_longest_row(tables->sorters[side]),
                                          budget.scratch + budget.rows, budget.threads);
    return budget.threads;
}

bool tables_make(struct tables *tables, struct plan *plan, struct budget budget,
                 struct stats *stats, struct error *err)
{
    const struct job *job = plan->job;
    *tables = (struct tables){0};
    spill_init(&tables->spill, job->temporary_directory);
    double start = clock_seconds();
    struct outfile *rejects = job->rejects ? rejects_open(job->rejects, err) : NULL;
    bool read = (rejects || !job->rejects) &&
                read_inputs(tables, plan, &budget, rejects, stats, err) &&
                (!rejects || outfile_commit(rejects, err));
    outfile_close(rejects);
    if (!read)
        return false;
    warn_of_rows(plan, tables->loads);
    plan->run.times = tables->times;
    for (size_t side = 0; side < plan->sides; side++) {
        const struct load_result *load = &tables->loads[side];
        plan->run.ranges[side] = load->range;
        plan->run.has_times[side] =
            input_layout(plan->inputs[side])->shaped ? load->written_kinds : load->time_kinds;
    }
    if (!rules_apply(WHEN_LOADED, &plan->run, err))
        return false;
    tables->threads = threads_to_sweep(tables, plan->sides, budget);
    for (size_t side = 0; side < plan->sides; side++)
        stats->inputs[side] = tables->loads[side].counts;
    stats->seconds[STAGE_READ] = clock_seconds() - start;

    start = clock_seconds();
    if (!sorters_sort(tables->sorters, plan->sides, budget.rows, &job->progress, stats, err))
        return false;
    stats->seconds[STAGE_SORT] = clock_seconds() - start;
    start = clock_seconds();
    bool checked =
        !plan_checks_keys(plan) || warn_of_keys(plan, tables->sorters, tables->loads, err);
    stats_add_serial(stats, start);
    return checked;
}
