#include "load/loader.h"

#include "base/team.h"
#include "load/exclusive.h"
#include "load/until_next.h"

#include <stdlib.h>

struct loading;

/* One pass of the threads over all rows. */
struct round {
    /* Gives the loader its next batch, and counts the rows in it. One thread at a time. */
    bool (*take)(struct loading *loading, struct loader *loader, size_t *count);
    bool (*work)(struct loader *loader);
    struct groups *from; /* if it takes from groups, by this rule */
    struct group_rule rule;
    struct groups *to; /* or NULL for the load's sorter */
};

/* A step for which the rows wait in groups. */
struct group_stage {
    /* As the first stage; else the stage before it fills its groups. */
    bool (*hold)(struct loader *loader);
    struct group_rule rule;
    bool (*release)(struct loader *loader);
    struct groups groups;
};

struct loading {
    const struct load *load;
    struct round round;
    struct relay relay;
    pthread_mutex_t lock; /* of the input and all below */
    uint64_t tickets;
    size_t longest; /* record so far */
    bool ended;
    struct load_result *result;
    struct stated_rows *stated;
};

static bool take_from_file(struct loading *loading, struct loader *loader, size_t *count)
{
    const struct load *load = loading->load;
    const struct batch_supply *supply = &load->supply;
    bool taken = supply->take ? supply->take(supply->context, &loader->batch, &loader->err)
                              : input_take(load->input, &loader->batch, &loader->err);
    loading->longest = larger(loading->longest, loader->batch.longest);
    progress_report(&load->progress, STAGE_READ, load->bytes_before + input_consumed(load->input),
                    load->bytes_total);
    *count = loader->batch.count;
    loader->rows_before = loading->result->counts.rows;
    loading->result->counts.rows += *count;
    return taken;
}

static bool take_from_groups(struct loading *loading, struct loader *loader, size_t *count)
{
    bool taken =
        groups_take(loading->round.from, loading->round.rule, &loader->released, &loader->err);
    *count = loader->released.count;
    return taken;
}

enum turn { TURN_TAKEN, TURN_EMPTY, TURN_FAILED, TURN_DECLINED };

/* Takes a ticket and, unless the thread has `failed` already, the batch that goes with it. A thread
 * for which long rows leave no memory takes neither. */
static enum turn take_batch(struct loading *loading, struct loader *loader, bool failed)
{
    const struct load *load = loader->load;
    pthread_mutex_lock(&loading->lock);
    if (!failed &&
        loader->thread >= threads_for_rows(loading->longest, load->scratch, load->threads)) {
        pthread_mutex_unlock(&loading->lock);
        return TURN_DECLINED;
    }
    loader->ticket = loading->tickets++;
    size_t count = 0;
    double start = clock_seconds();
    if (!failed && !loading->ended && !relay_failed(&loading->relay))
        failed = !loading->round.take(loading, loader, &count);
    stats_add_serial(load->stats, start);
    loading->ended |= failed || count == 0;
    pthread_mutex_unlock(&loading->lock);
    if (failed)
        return TURN_FAILED;
    return count > 0 ? TURN_TAKEN : TURN_EMPTY;
}

static bool work_on_batch(const struct round *round, struct loader *loader)
{
    const struct load *load = loader->load;
    struct csv_batch *batch = &loader->batch;
    if (round->from)
        return round->work(loader);
    if (load->supply.finish)
        return load->supply.finish(load->supply.context, batch, &loader->err) &&
               round->work(loader);
    scanner_finish(batch);
    stated_rows_add(loader->stated, file_of_line(batch->records->line),
                    (struct file_rows){.records = batch->count});
    const struct batch_observer *observer = &load->batch_observer;
    return round->work(loader) &&
           (!observer->observe || observer->observe(observer->context, loader->thread, batch,
                                                    loader->rows_before, &loader->err));
}

static void load_batches(void *context, unsigned thread)
{
    struct loading *loading = context;
    const struct groups *to = loading->round.to;
    struct loader loader = {.load = loading->load,
                            .layout = input_layout(loading->load->input),
                            .groups = to,
                            .stated = loading->stated,
                            .thread = thread,
                            .result.range = NO_TIMES,
                            .bin = sorter_bin(to ? to->sorter : loading->load->sorter, thread)};
    for (bool ready = loader_open(&loader);; ready = bin_rest(loader.bin, &loader.err)) {
        enum turn turn = take_batch(loading, &loader, !ready);
        if (turn == TURN_DECLINED)
            break;
        if (turn == TURN_FAILED ||
            (turn == TURN_TAKEN && !work_on_batch(&loading->round, &loader))) {
            relay_fail(&loading->relay, loader.ticket, &loader.err);
            break;
        }
        relay_finish(&loading->relay, loader.ticket, &loader.bad_rows);
        if (turn == TURN_EMPTY)
            break;
    }
    pthread_mutex_lock(&loading->lock);
    loader_close(&loader, loading->result);
    pthread_mutex_unlock(&loading->lock);
}

static bool run_round(struct loading *loading, struct round round, struct error *err)
{
    loading->round = round;
    loading->tickets = 0;
    loading->ended = false;
    relay_init(&loading->relay, loading->load->bad_rows.outlet, err);
    team_run(loading->load->threads, load_batches, loading);
    return relay_end(&loading->relay);
}

/* A stage's groups have the sorter's memory until they are sorted, and then leave what they can to
 * the next stage, or to the sorter. */
static bool run_stages(struct loading *loading, struct group_stage *stages, size_t count,
                       struct error *err)
{
    const struct load *load = loading->load;
    struct sort_options options = *sorter_options(load->sorter);
    size_t memory = options.memory;
    struct round round = {take_from_file, .work = count ? stages[0].hold : load_batch};
    for (struct group_stage *stage = stages; stage < stages + count; stage++) {
        round.to = &stage->groups;
        if (!groups_open(round.to, &options, input_layout(load->input)->schema.width,
                         load->bad_rows.describe != NULL, err) ||
            !run_round(loading, round, err))
            return false;
        if (round.from)
            groups_close(round.from);
        if (!groups_sort(round.to, load->stats, err))
            return false;
        options.memory = memory - sorter_memory(round.to->sorter);
        round = (struct round){take_from_groups, stage->release, round.to, stage->rule, NULL};
    }
    if (count > 0)
        sorter_limit(load->sorter, options.memory);
    return run_round(loading, round, err);
}

static bool load_rows(struct loading *loading, struct error *err)
{
    const struct shaping *shaping = input_shaping(loading->load->input);
    struct group_survey survey = {0};
    struct succession succession = {0};
    struct group_stage stages[2];
    size_t count = 0;
    if (shaping->exclusive_columns)
        stages[count++] = (struct group_stage){exclusive_hold, exclusive_rule(&survey),
                                               .release = exclusive_release};
    if (shaping->group_key)
        stages[count++] = (struct group_stage){until_next_hold, until_next_rule(&succession),
                                               .release = until_next_release};
    bool loaded = run_stages(loading, stages, count, err);
    for (size_t i = 0; i < count; i++)
        groups_close(&stages[i].groups);
    return loaded;
}

bool load_part(const struct load *load, struct load_result *result, struct stated_rows *stated,
               struct error *err)
{
    const struct input_layout *layout = input_layout(load->input);
    struct loading loading = {
        .load = load, .lock = PTHREAD_MUTEX_INITIALIZER, .result = result, .stated = stated};
    /* Times print alike, whichever rows shaping leaves. */
    *result = (struct load_result){.range = NO_TIMES,
                                   .time_kinds = layout->shaped ? layout->sample_kinds : 0};
    bool loaded = load_rows(&loading, err);
    result->counts.rows -= result->other_lines;
    return loaded;
}

bool load_check(const struct input *input, const struct stated_rows *stated, struct error *err)
{
    const struct input_layout *layout = input_layout(input);
    return stated_rows_check(stated, &layout->schema, err) &&
           (!layout->filter || filter_check_types(layout->filter, err));
}

bool load_input(const struct load *load, struct load_result *result, struct error *err)
{
    struct stated_rows stated;
    bool loaded = stated_rows_init(&stated, input_files(load->input)->count, err) &&
                  load_part(load, result, &stated, err) &&
                  (load->supply.take || load_check(load->input, &stated, err));
    free(stated.files);
    return loaded;
}
