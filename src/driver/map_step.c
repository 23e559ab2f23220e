#include "driver/map_step.h"

#include "driver/loads.h"
#include "input/cut_finder.h"
#include "shuffle/report.h"

#include <stdlib.h>

static bool load_and_report(const struct plan *plan, struct load *load, const struct share *share,
                            struct partitioner *partitioner, struct error *failure,
                            struct error *err)
{
    struct map_report report = {.share = *share};
    struct stated_rows stated;
    if (!stated_rows_init(&stated, input_files(load->input)->count, err))
        return false;
    load->batch_observer = (struct batch_observer){partitioner_add, partitioner};
    input_restrict(load->input, share);
    report.failed = !load_part(load, &report.result, &stated, failure);
    if (report.failed && failure->kind == ERROR_SYSTEM) {
        *err = *failure;
        free(stated.files);
        return false;
    }
    report.outcome = input_outcome(load->input);
    input_counts_add(&load->stats->inputs[load->side], &report.result.counts);
    struct buffer bytes = {0};
    report_write(&report, &stated, plan, load->side, &bytes);
    bool written =
        bytes.failed ? fail_memory(err) : partitioner_commit(partitioner, buffer_text(&bytes), err);
    buffer_free(&bytes);
    free(stated.files);
    return written;
}

/* No row is kept, so the sorter only lends its memory to groups. */
bool map_share(const struct plan *plan, enum side side, const struct share *share,
               const struct exchange *exchange, const struct sealed_name *name, struct stats *stats,
               struct error *failure, struct error *err)
{
    struct budget budget = budget_of(plan->job);
    struct spill spill;
    spill_init(&spill, plan->job->temporary_directory);
    stats->threads = budget.threads;
    struct load load = load_of(plan, side, budget, stats);
    load.by_row = NO_SHARD;
    load.partial_groups = true;
    load.bytes_total = 0;
    load.sorter = sorter_new(&(struct sort_options){&spill, budget.rows, budget.threads}, err);
    struct partitioner *partitioner =
        load.sorter ? partitioner_open(name, &load, exchange->count, budget.output, err) : NULL;
    bool mapped = partitioner && load_and_report(plan, &load, share, partitioner, failure, err);
    partitioner_close(partitioner);
    sorter_free(load.sorter);
    stats->bytes_spilled += spill.size;
    spill_close(&spill);
    return mapped;
}

bool map_step(const struct plan *plan, const struct exchange *exchange, struct stats *stats,
              struct error *err)
{
    uint32_t index = plan->job->shuffle.number - 1;
    if (index >= exchange->count)
        return fail_usage(err, "--step: %s was planned for the steps map:1 to map:%" PRIu32,
                          show(text_of(exchange->folder)).text, exchange->count);
    for (enum side side = SIDE_R; side < plan->sides; side++) {
        const struct file_list *files = input_files(plan->inputs[side]);
        const struct input_layout *layout = input_layout(plan->inputs[side]);
        struct share share = {.start = {.line = UNSETTLED_LINE, .decoding = DECODING_ASCII}};
        struct sealed_name name;
        struct error failure = {ERROR_NONE, ""};
        if (!cut_find(files, layout, index, exchange->count, &share.start.cut, err) ||
            !cut_find(files, layout, index + 1, exchange->count, &share.end, err) ||
            !exchange_name_share(exchange, side, index, false, &name, err) ||
            !map_share(plan, side, &share, exchange, &name, stats, &failure, err))
            return false;
    }
    return true;
}
