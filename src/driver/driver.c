/* A run from end to end: plan, read, sort, then the operation's passes over the tables. */
#include "driver/driver.h"

#include "base/clock.h"
#include "check/check.h"
#include "driver/digest_pass.h"
#include "driver/inner_side.h"
#include "driver/steps.h"
#include "plan/explain.h"

#include <stdlib.h>

static struct pass describe_pass(const struct plan *plan, struct tables *tables, enum side outer)
{
    const struct job *job = plan->job;
    struct pass pass = {
        .residual = {.theta = theta_has_residual(plan->theta) ? plan->theta : NULL,
                     .outer_side = outer,
                     .labels = {plan->schemas[SIDE_R].label, plan->schemas[SIDE_S].label}},
        .kinds = job->operation->kinds[outer] & job->wanted_kinds,
        .connective = job->operation->connective,
        .shard = plan->shard_by_row ? job->shard : (struct shard){0}};
    if (!operation_is_join(job->operation)) {
        for (size_t side = 0; side < plan->sides; side++)
            pass.inner[side == SIDE_R ? BRANCH_A : BRANCH_B] = sorter_table(tables->sorters[side]);
        return pass;
    }
    pass.outer = sorter_table(tables->sorters[outer]);
    return pass;
}

static struct result_rules describe_rows(const struct plan *plan, enum time_kind times,
                                         enum side outer)
{
    const struct job *job = plan->job;
    return (struct result_rules){.outer_side = outer,
                                 .connective = job->operation->connective,
                                 .no_s = buffer_text(&plan->output.no_s),
                                 .epsilon = job->epsilon,
                                 .min_p = job->min_p,
                                 .keep_zero = job->keep_zero,
                                 .shows_lineage = plan->output.roles & LINEAGE_ROLES,
                                 .precision = job->precision,
                                 .times = times};
}

/* One of two passes is half of the stage. */
struct half {
    struct progress whole;
    uint64_t halves_done;
};

static void report_half(void *context, enum stage stage, uint64_t done, uint64_t total)
{
    const struct half *half = context;
    progress_report(&half->whole, stage, half->halves_done * total + done, 2 * total);
}

static bool run_pass(const struct plan *plan, struct tables *tables, enum side outer,
                     struct sink *sink, pass_method *method, struct stats *stats, struct error *err)
{
    const struct job *job = plan->job;
    struct half half = {job->progress, outer == SIDE_S};
    struct pipeline pipeline = {.pass = describe_pass(plan, tables, outer),
                                .open_consumer = job->operation->open_consumer,
                                .rules = describe_rows(plan, tables->times, outer),
                                .sink = sink,
                                .how = {.threads = tables->threads,
                                        .memory = budget_of(job).output,
                                        .progress = job->progress}};
    if (operation_has_two_passes(job->operation))
        pipeline.how.progress = (struct progress){report_half, &half};
    struct inner_side inner = {0};
    double start = clock_seconds();
    bool done = !pipeline.pass.outer || inner_side_open(&inner, &pipeline.pass, plan, tables, err);
    stats_add_serial(stats, start);
    done = done && (plan_digests(plan) ? digest_pass_run(plan, &pipeline, &stats->windows, err)
                                       : method(&pipeline, &stats->windows, err));
    stats->serial += inner.index.seconds;
    inner_side_close(&inner);
    return done;
}

static bool write_result(const struct plan *plan, struct tables *tables, struct sink *sink,
                         pass_method *method, struct stats *stats, struct error *err)
{
    const struct job *job = plan->job;
    struct document document = {.format = plan->format,
                                .columns = plan->output.columns,
                                .count = plan->output.count,
                                .roles = plan->output.roles,
                                .notation = job->notation,
                                .times = tables->times,
                                .zone = plan->output_zone.count ? &plan->output_zone : NULL,
                                .zone_name = job->output_zone,
                                .time_unit = plan->schemas[SIDE_R].timescale->unit,
                                .length_unit = plan->summary.measure.unit,
                                .precision = job->precision};
    progress_report(&job->progress, STAGE_JOIN, 0, 1); /* a bar must make way for the header */
    bool done = sink_begin(sink, document, err);
    for (enum side outer = SIDE_R; done && outer < SIDES; outer++)
        if (job->operation->kinds[outer])
            done = run_pass(plan, tables, outer, sink, method, stats, err);
    return done && sink_commit(sink, err);
}

static bool run_plan(struct plan *plan, const struct shuffled *shuffled, pass_method *method,
                     struct stats *stats, struct error *err)
{
    struct sink sink;
    if (!sink_open(&sink, plan->job->output, err))
        return false;
    struct budget budget = budget_of(plan->job);
    stats->threads = budget.threads;
    struct tables tables;
    bool done = tables_make(&tables, plan, shuffled, budget, stats, err);
    double start = clock_seconds();
    done = done && check_open_bounds(plan, tables.loads[SIDE_R].open_line, err) &&
           write_result(plan, &tables, &sink, method, stats, err);
    stats->seconds[STAGE_JOIN] = clock_seconds() - start;
    stats->bytes_spilled = tables.spill.size;
    stats->serial += sink.seconds;
    start = clock_seconds();
    tables_free(&tables);
    sink_close(&sink);
    stats_add_serial(stats, start);
    return done;
}

static bool run_shuffled(const struct job *given, pass_method *method, struct stats *stats,
                         struct error *err)
{
    struct job job = *given;
    struct plan plan;
    struct shuffled shuffled = {0};
    bool done = step_open(&plan, &job, &shuffled.exchange, err) &&
                ledger_read(&shuffled.ledger, &shuffled.exchange, err);
    enum route route = shuffled.ledger.head.route;
    plan.shard_by_row |= route == ROUTE_BY_ROW;
    done = done && run_plan(&plan, route == ROUTE_SHUFFLED ? &shuffled : NULL, method, stats, err);
    free(shuffled.ledger.entries);
    plan_free(&plan);
    return done;
}

bool job_run_with(const struct job *job, pass_method *method, struct stats *stats,
                  struct error *err)
{
    *stats = (struct stats){0};
    err->kind = ERROR_NONE;
    if (!operation_has_rows(job->operation))
        return job->explain ? explain_files(job, err) : check_run(job, stats, err);
    if (job->shuffle.folder && !job->explain)
        return job->shuffle.step == STEP_REDUCE ? run_shuffled(job, method, stats, err)
                                                : step_run(job, stats, err);
    struct plan plan;
    double start = clock_seconds();
    bool done = plan_make(&plan, job, err);
    stats_add_serial(stats, start);
    done = done &&
           (job->explain ? explain_plan(&plan, err) : run_plan(&plan, NULL, method, stats, err));
    plan_free(&plan);
    return done;
}

bool job_run(const struct job *job, struct stats *stats, struct error *err)
{
    return job_run_with(job, pipeline_run, stats, err);
}
