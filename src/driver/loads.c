#include "driver/loads.h"

#include "base/shrink.h"
#include "driver/warnings.h"
#include "sniff/rules.h"

enum { ONE_THREAD_BYTES = 4 << 10 }; /* are read in less time than a thread takes to start */

static uint64_t size_of(const struct input *input)
{
    return input ? input_files(input)->size : 0;
}

struct load load_of(const struct plan *plan, enum side side, struct budget budget,
                    struct stats *stats)
{
    const struct job *job = plan->job;
    struct input *const *inputs = plan->inputs;
    const struct naming *other = &plan->namings[other_side(side)];
    uint64_t size = size_of(inputs[side]);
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
        .stats = stats,
        .threads = size > 0 && size <= SHRUNK(ONE_THREAD_BYTES) ? 1 : budget.threads,
        .scratch = budget.scratch,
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

bool loads_check(const struct plan *plan, const struct load_result loads[SIDES],
                 enum time_kind *times, struct error *err)
{
    unsigned kinds[SIDES] = {loads[SIDE_R].time_kinds, loads[SIDE_S].time_kinds};
    return theta_check_types(plan->theta, err) && plan_time_kind(plan, kinds, times, err);
}

bool loads_judge(struct plan *plan, const struct load_result loads[SIDES], enum time_kind times,
                 struct error *err)
{
    warn_of_rows(plan, loads);
    plan->run.times = times;
    for (size_t side = 0; side < plan->sides; side++) {
        const struct load_result *load = &loads[side];
        plan->run.ranges[side] = load->range;
        plan->run.has_times[side] =
            input_layout(plan->inputs[side])->shaped ? load->written_kinds : load->time_kinds;
    }
    return rules_apply(WHEN_LOADED, &plan->run, err);
}
