#include "plan/plan.h"

#include "output/catalog.h"
#include "plan/column_names.h"
#include "plan/instants.h"

static bool sniff_inputs(struct plan *plan, struct error *err)
{
    const struct job *job = plan->job;
    /* Both are opened before either is read, since a writer may open two FIFOs in any order. */
    for (size_t side = 0; side < plan->sides; side++) {
        plan->inputs[side] = input_open(&job->inputs[side], &job->warnings, err);
        if (!plan->inputs[side])
            return false;
    }
    if (!inputs_sniff(plan->inputs, plan->sides, job->threads, &plan->run, err) ||
        !name_inputs(plan->inputs, job->inputs, plan->sides, plan->namings, err))
        return false;
    for (size_t side = 0; side < SIDES; side++) {
        plan->schemas[side] = input_layout(plan->inputs[side % plan->sides])->schema;
        plan->schemas[side].relation = plan->namings[side % plan->sides].relation.data;
    }
    return true;
}

static const struct format *choose_format(const struct plan *plan)
{
    const struct format *format = plan->job->format;
    if (!format && plan->job->output)
        format = format_by_suffix(plan->job->output);
    if (format)
        return format;
    return input_layout(plan->inputs[SIDE_R])->dialect.delimiter == '\t' ? &tsv_format
                                                                         : &csv_format;
}

static bool choose_condition(struct plan *plan, const struct schema *const schemas[SIDES],
                             struct error *err)
{
    const struct job *job = plan->job;
    if (operation_is_join(job->operation)) {
        plan->theta = theta_compile(job->using, job->on, schemas, err);
        return plan->theta && choose_joined_facts(job, schemas, plan->theta, &plan->output, err);
    }
    if (!choose_compared_facts(job, schemas, &plan->output, err))
        return false;
    const struct packing *packings = plan->output.packings;
    const size_t *columns[SIDES] = {packings[0].facts.at, packings[plan->sides - 1].facts.at};
    plan->theta = theta_of_columns(columns, packings[0].facts.count, schemas, err);
    return plan->theta && choose_summed_facts(job, schemas[SIDE_R], &plan->output, err) &&
           (plan->output.summed.count == 0 ||
            theta_carry_numbers(plan->theta, plan->output.summed.at, plan->output.summed.count,
                                err));
}

static bool choose_roles(struct plan *plan, struct error *err)
{
    const struct job *job = plan->job;
    bool instants[SIDES] = {0};
    for (size_t side = 0; side < plan->sides; side++)
        instants[side] = input_layout(plan->inputs[side])->instants;
    plan->summarizes = summary_is_asked(&job->summary);
    if (plan->summarizes &&
        !summary_compile(&plan->summary, &job->summary, plan->schemas[SIDE_R].timescale, err))
        return false;
    plan->output.roles = plan->summarizes ? summary_roles(&plan->summary) : job->operation->roles;
    return place_instants(job, plan->schemas, instants, &plan->output.roles, err);
}

/* Who prints local times likely wants local days. */
static void warn_of_bucket_clock(const struct plan *plan)
{
    const char *zone = plan->job->output_zone;
    if (zone && plan->summary.has_buckets && !plan->job->inputs[SIDE_R].zone &&
        !buckets_suit(&plan->summary.buckets, &plan->output_zone))
        warn(
            &plan->job->warnings,
            "the buckets of --every follow the clock of UTC, not that of --output-tz; give --tz=%s "
            "for that, or --tz=UTC to silence this warning",
            show(text_of(zone)).text);
}

static bool judge_condition(struct plan *plan, struct error *err)
{
    const struct job *job = plan->job;
    warn_of_bucket_clock(plan);
    plan->run.theta = plan->theta;
    plan->run.chooses_facts = job->operation->matching != MATCH_ALL_FACTS;
    plan->run.may_lie_apart = job->no_key_warning || job->operation->connective == CONNECT_OR;
    return rules_apply(WHEN_COMPILED, &plan->run, err) &&
           (!plan_checks_keys(plan) || near_keys_find(&plan->near_keys, &plan->run, err));
}

bool plan_make(struct plan *plan, const struct job *job, struct error *err)
{
    *plan = (struct plan){.job = job, .sides = job->operation->inputs};
    const struct schema *const schemas[SIDES] = {&plan->schemas[SIDE_R], &plan->schemas[SIDE_S]};
    if (!sniff_inputs(plan, err))
        return false;
    plan->format = choose_format(plan);
    for (size_t side = 0; side < SIDES; side++)
        plan->output.packings[side].delimiter = plan->format->delimiter;
    if ((job->output_zone &&
         !zone_load(&plan->output_zone, "--output-tz", job->output_zone, err)) ||
        !choose_roles(plan, err) || !choose_condition(plan, schemas, err))
        return false;

    /* Without a key, sharding by it would put the whole result into one shard. */
    plan->shard_by_row =
        job->shard_by_row || (operation_is_join(job->operation) && !theta_has_key(plan->theta));

    /* Times that cannot be compared mostly show in the samples, which spares reading the rest. */
    unsigned kinds[SIDES] = {0};
    for (size_t side = 0; side < plan->sides; side++)
        kinds[side] = input_layout(plan->inputs[side])->sample_kinds;
    enum time_kind kind = TIME_NUMBER;
    return plan_time_kind(plan, kinds, &kind, err) && judge_condition(plan, err) &&
           name_columns(job, schemas, &plan->output, err);
}

void plan_free(struct plan *plan)
{
    output_columns_free(&plan->output);
    zone_free(&plan->output_zone);
    near_keys_free(&plan->near_keys);
    theta_free(plan->theta);
    for (size_t side = 0; side < SIDES; side++) {
        naming_free(&plan->namings[side]);
        input_close(plan->inputs[side]);
    }
}

bool plan_time_kind(const struct plan *plan, const unsigned kinds[SIDES], enum time_kind *out,
                    struct error *err)
{
    const char *labels[SIDES] = {plan->schemas[SIDE_R].label, plan->schemas[SIDE_S].label};
    if (!time_common_kind(kinds, labels, out, err))
        return false;
    if (plan->job->output_zone && *out != TIME_ZONED && (kinds[SIDE_R] | kinds[SIDE_S]))
        return fail_usage(
            err, "--output-tz needs times with a zone, but %s has %s; %s, or leave --output-tz out",
            labels[kinds[SIDE_R] ? SIDE_R : SIDE_S], time_kinds_name(*out),
            *out == TIME_NUMBER  ? "say what they mean with --time-format, such as %s for Unix time"
            : *out == TIME_CLOCK ? "add their dates"
                                 : "name their zone with --tz");
    if (*out == TIME_DATE && plan->summary.has_buckets &&
        buckets_split_days(&plan->summary.buckets))
        *out = TIME_STAMP;
    bool packed = *out == TIME_DATE;
    for (size_t side = 0; side < plan->sides; side++)
        packed = packed && (kinds[side] == 0 || input_layout(plan->inputs[side])->packed_dates);
    if (packed)
        *out = TIME_PACKED;
    return true;
}

bool plan_checks_keys(const struct plan *plan)
{
    return plan->job->operation->connective != CONNECT_OR && theta_has_key(plan->theta) &&
           !plan->job->no_key_warning;
}
