/* The pipeline from end to end: plan, read, sort, then one pass over the tables (two for a full
 * join) into the sink. */
#include "run/job.h"

#include "base/clock.h"
#include "check/check.h"
#include "join/cover.h"
#include "plan/explain.h"
#include "run/method.h"
#include "run/tables.h"

static unsigned kinds_of(const struct job *job)
{
    switch (job->operation) {
    case OP_LEFT:
    case OP_RIGHT:
    case OP_FULL:
        return WINDOW_OVERLAPPING | WINDOW_UNMATCHED | WINDOW_NEGATING;
    case OP_INNER:
        return WINDOW_OVERLAPPING;
    case OP_ANTI:
        return WINDOW_UNMATCHED | WINDOW_NEGATING;
    case OP_WINDOWS:
        return job->windows;
    default:
        return WINDOW_NEGATING;
    }
}

static bool write_to_sink(void *sink, struct text lines, struct error *err)
{
    return sink_write(sink, lines, err);
}

/* All but the pass's tables. */
static struct pass describe_pass(const struct plan *plan, struct budget budget,
                                 enum time_kind times, struct sink *sink)
{
    const struct job *job = plan->job;
    return (struct pass){
        .residual = {.theta = theta_has_residual(plan->theta) ? plan->theta : NULL,
                     .labels = {plan->schemas[SIDE_R].label, plan->schemas[SIDE_S].label}},
        .style = {.operation = job->operation,
                  .kinds = kinds_of(job),
                  .notation = job->notation,
                  .epsilon = job->epsilon,
                  .min_p = job->min_p,
                  .keep_zero = job->keep_zero,
                  .precision = job->precision,
                  .times = times,
                  .delimiter = plan->output.packings[SIDE_R].delimiter,
                  .no_s = buffer_text(&plan->output.no_s),
                  .picture = plan->format == FORMAT_SVG},
        .shard = {job->shard, plan->shard_by_row ? job->shards : 1},
        .threads = budget.threads,
        .memory = budget.lines,
        .outlet = {write_to_sink, sink},
        .progress = job->progress};
}

/* One of a full join's two passes is half of the stage. */
struct half {
    struct progress whole;
    uint64_t halves_done;
};

static void report_half(void *context, enum stage stage, uint64_t done, uint64_t total)
{
    const struct half *half = context;
    progress_report(&half->whole, stage, half->halves_done * total + done, 2 * total);
}

static bool run_passes(struct pass *pass, struct tables *tables, pass_method *method,
                       struct window_counts *counts, struct error *err)
{
    enum operation operation = pass->style.operation;
    if (!operation_is_join(operation)) {
        pass->inner[BRANCH_A] = sorter_table(tables->sorters[SIDE_R]);
        if (operation != OP_PROJECT)
            pass->inner[BRANCH_B] = sorter_table(tables->sorters[SIDE_S]);
        return method(pass, counts, err);
    }

    struct half half = {pass->progress, 0};
    if (operation == OP_FULL)
        pass->progress = (struct progress){report_half, &half};
    for (enum side outer = operation == OP_RIGHT ? SIDE_S : SIDE_R;; outer = SIDE_S) {
        struct table *inner = sorter_table(tables->sorters[other_side(outer)]);
        pass->outer = sorter_table(tables->sorters[outer]);
        pass->inner[BRANCH_B] = inner;
        pass->residual.outer_side = pass->style.outer_side = outer;
        pass->skip_certain = !(pass->style.kinds & WINDOW_OVERLAPPING) && operation != OP_SEMI &&
                             operation != OP_WINDOWS && !pass->residual.theta &&
                             !pass->style.keep_zero && tables->loads[other_side(outer)].has_certain;
        if ((pass->skip_certain && !cover_certain(inner, err)) || !method(pass, counts, err))
            return false;
        if (operation != OP_FULL || outer == SIDE_S)
            return true;
        pass->style.kinds = WINDOW_UNMATCHED | WINDOW_NEGATING; /* the pairs are out already */
        half.halves_done = 1;
    }
}

static bool run_plan(struct plan *plan, pass_method *method, struct stats *stats, struct error *err)
{
    struct sink *sink = sink_open(plan->job->output, err);
    if (!sink)
        return false;
    struct budget budget = budget_of(plan->job);
    stats->threads = budget.threads;
    struct tables tables;
    bool done = tables_make(&tables, plan, budget, stats, err);
    if (done) {
        double start = clock_seconds();
        const struct output_columns *output = &plan->output;
        budget.threads = tables.threads;
        struct pass pass = describe_pass(plan, budget, tables.times, sink);
        progress_report(&pass.progress, STAGE_JOIN, 0, 1); /* a bar must make way for the header */
        done = sink_begin(sink, plan->format, output->columns, output->count, tables.times, err) &&
               run_passes(&pass, &tables, method, &stats->windows, err) && sink_commit(sink, err);
        stats->seconds[STAGE_JOIN] = clock_seconds() - start;
    }
    stats->bytes_spilled = tables.spill.size;
    tables_free(&tables);
    sink_close(sink);
    return done;
}

bool job_run_with(const struct job *job, pass_method *method, struct stats *stats,
                  struct error *err)
{
    *stats = (struct stats){0};
    err->kind = ERROR_NONE;
    if (job->operation == OP_CHECK)
        return job->explain ? explain_files(job, err) : check_run(job, stats, err);
    struct plan plan;
    bool done = plan_make(&plan, job, err) &&
                (job->explain ? explain_plan(&plan, err) : run_plan(&plan, method, stats, err));
    plan_free(&plan);
    return done;
}

bool job_run(const struct job *job, struct stats *stats, struct error *err)
{
    return job_run_with(job, pass_run, stats, err);
}
