#include "driver/tables.h"

#include "base/clock.h"
#include "driver/key_warning.h"
#include "driver/loads.h"
#include "driver/rejects.h"
#include "driver/warnings.h"
#include "shuffle/receiver.h"

void tables_free(struct tables *tables)
{
    for (size_t side = 0; side < SIDES; side++)
        sorter_free(tables->sorters[side]);
    spill_close(&tables->spill);
}

/* Loads one input into its table's sorter. R stays in memory if that leaves S enough to sort in. */
static bool read_input(struct tables *tables, const struct plan *plan, struct load load,
                       struct budget *budget, struct error *err)
{
    struct sort_options options = {&tables->spill, budget->rows, budget->threads};
    load.sorter = tables->sorters[load.side] = sorter_new(&options, err);
    size_t may_keep = load.side + 1 < plan->sides ? budget->rows / 4 * 3 : budget->rows;
    if (!load.sorter || !load_input(&load, &tables->loads[load.side], err) ||
        !sorter_seal(load.sorter, may_keep, err))
        return false;
    budget->rows -= sorter_memory(load.sorter);
    return true;
}

static bool read_files(struct tables *tables, struct plan *plan, struct budget *budget,
                       struct stats *stats, struct error *err)
{
    const char *path = plan->job->rejects;
    struct outfile *rejects = path ? rejects_open(path, err) : NULL;
    bool read = rejects || !path;
    for (enum side side = SIDE_R; read && side < plan->sides; side++) {
        struct load load = load_of(plan, side, *budget, stats);
        load.bad_rows = rejects_of(rejects);
        read = read_input(tables, plan, load, budget, err);
    }
    read = read && loads_check(plan, tables->loads, &tables->times, err) &&
           (!rejects || outfile_commit(rejects, err));
    outfile_close(rejects);
    return read && loads_judge(plan, tables->loads, tables->times, err);
}

/* The audit has judged the inputs, but for what takes whole groups. */
static bool read_shuffled(struct tables *tables, const struct plan *plan,
                          const struct shuffled *shuffled, struct budget *budget,
                          struct stats *stats, struct error *err)
{
    bool read = true;
    for (enum side side = SIDE_R; read && side < plan->sides; side++) {
        struct receiver receiver;
        struct load load = load_of(plan, side, *budget, stats);
        load.supply = receiver_open(&receiver, &shuffled->exchange, &shuffled->ledger, side,
                                    plan->job->shard.index);
        load.by_key = (struct shard){0};
        load.progress = (struct progress){0};
        read = read_input(tables, plan, load, budget, err);
        receiver_close(&receiver);
    }
    if (read)
        warn_of_superseded(plan, tables->loads);
    return read && plan_time_kind(plan, shuffled->ledger.head.time_kinds, &tables->times, err);
}

/* What the sorted rows have left of `budget.rows` is free for the threads too. */
static unsigned threads_to_sweep(const struct tables *tables, size_t sides, struct budget budget)
{
    for (size_t side = 0; side < sides; side++)
        budget.threads = threads_for_rows(sorter_longest_row(tables->sorters[side]),
                                          budget.scratch + budget.rows, budget.threads);
    return budget.threads;
}

bool tables_make(struct tables *tables, struct plan *plan, const struct shuffled *shuffled,
                 struct budget budget, struct stats *stats, struct error *err)
{
    const struct job *job = plan->job;
    *tables = (struct tables){0};
    spill_init(&tables->spill, job->temporary_directory);
    double start = clock_seconds();
    if (!(shuffled ? read_shuffled(tables, plan, shuffled, &budget, stats, err)
                   : read_files(tables, plan, &budget, stats, err)))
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
