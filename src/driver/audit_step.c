/* The first share starts where its input does, and each tells where the next one truly starts. A
 * share that was read from elsewhere, or that failed, is mended: mapped again here, from that
 * place. If it fails again, the error is the one that a single run would have met, with its true
 * line. */
#include "driver/audit_step.h"

#include "driver/digest_pass.h"
#include "driver/loads.h"
#include "driver/map_step.h"
#include "shuffle/fallback.h"
#include "shuffle/report.h"
#include "theta/filter.h"

#include <stdlib.h>

struct audit {
    struct plan *plan;
    const struct exchange *exchange;
    struct stats *stats;
    struct error *err;
    struct ledger ledger;
    struct load_result loads[SIDES];

    /* Of the input at hand. */
    enum side side;
    struct stated_rows stated;
    struct share_start start; /* of the next share, truly */
    uint64_t rows_before;
    struct saved_report saved;
};

static bool is_sound(const struct map_report *report, const struct share_start *truth)
{
    const struct share_start *start = &report->share.start;
    enum decoding shown = report->outcome.first_decoding;
    return !report->failed && cut_equal(start->cut, truth->cut) &&
           (start->line == UNSETTLED_LINE || start->line == truth->line) &&
           (shown == truth->decoding || shown == DECODING_ASCII ||
            truth->decoding == DECODING_ASCII);
}

static bool read_report(struct audit *audit, uint32_t index, bool mended, struct error *err)
{
    struct sealed_name name;
    return exchange_name_share(audit->exchange, audit->side, index, mended, &name, err) &&
           report_read(&audit->saved, audit->exchange, &name, err);
}

/* An earlier audit may have done so. */
static bool mend(struct audit *audit, uint32_t index)
{
    const struct map_report *report = &audit->saved.report;
    struct share share = {audit->start, report->share.end};
    struct error failure = {ERROR_NONE, ""};
    if (read_report(audit, index, true, &failure) && is_sound(report, &audit->start))
        return true;
    if (failure.kind == ERROR_SYSTEM) {
        *audit->err = failure;
        return false;
    }
    struct sealed_name name;
    if (!exchange_name_share(audit->exchange, audit->side, index, true, &name, audit->err) ||
        !map_share(audit->plan, audit->side, &share, audit->exchange, &name, audit->stats, &failure,
                   audit->err) ||
        !report_read(&audit->saved, audit->exchange, &name, audit->err))
        return false;
    if (!report->failed || report->outcome.mixed)
        return true;
    *audit->err = failure;
    return false;
}

static void enter_share(struct audit *audit, uint32_t index)
{
    const struct map_report *report = &audit->saved.report;
    struct share_start start = audit->start;
    audit->ledger.entries[index][audit->side].origin =
        (struct share_origin){audit->rows_before, start.line};
    for (uint32_t shard = 0; shard < audit->exchange->count; shard++)
        audit->ledger.entries[shard][audit->side].records +=
            report_partition(&audit->saved, shard).records;
    report_merge(&audit->saved, start.line, audit->plan, audit->side, &audit->loads[audit->side],
                 &audit->stated);
    audit->rows_before += report->result.counts.rows + report->result.other_lines;
    audit->start = report->outcome.next;
    audit->start.line = settle_line(audit->start.line, start.line);
    if (audit->start.cut.file == start.cut.file && audit->start.decoding == DECODING_ASCII)
        audit->start.decoding = start.decoding;
}

/* Under --until-next, the maps have also seen rows that one of another share supersedes, and ends
 * that it closes. So what depends on those is left to the shards. */
static bool leave_types_to_shards(struct audit *audit)
{
    audit->ledger.head.route =
        route_direct(&audit->plan->job->warnings,
                     "the types of the compared columns depend on which rows --until-next keeps");
    return true;
}

static bool audit_shares(struct audit *audit)
{
    const struct map_report *report = &audit->saved.report;
    struct input *input = audit->plan->inputs[audit->side];
    audit->start = (struct share_start){.line = 1, .decoding = DECODING_ASCII};
    audit->rows_before = 0;
    for (uint32_t index = 0; index < audit->exchange->count; index++) {
        if (!read_report(audit, index, false, audit->err))
            return false;
        bool mended = !is_sound(report, &audit->start);
        if (mended && !mend(audit, index))
            return false;
        if (report->outcome.mixed) {
            struct error reason;
            error_set(&reason, ERROR_NONE,
                      "%s has both UTF-8 and other bytes, and only all of a file tells its "
                      "encoding; name it with --encoding",
                      input_files(input)->label.text);
            audit->ledger.head.route = route_direct(&audit->plan->job->warnings, reason.message);
            return true;
        }
        audit->ledger.entries[index][audit->side].mended = mended;
        enter_share(audit, index);
    }
    const struct filter *filter = input_layout(input)->filter;
    if (input_shaping(input)->group_key && filter &&
        !filter_check_types(filter, &(struct error){0}))
        return leave_types_to_shards(audit);
    return load_check(input, &audit->stated, audit->err);
}

static bool has_log(const struct plan *plan)
{
    return input_shaping(plan->inputs[0])->group_key ||
           input_shaping(plan->inputs[plan->sides - 1])->group_key;
}

static bool judge_inputs(struct audit *audit)
{
    struct plan *plan = audit->plan;
    struct load_result *loads = audit->loads;
    enum time_kind times = TIME_NUMBER;
    if (has_log(plan) && !theta_check_types(plan->theta, &(struct error){0}))
        return leave_types_to_shards(audit);
    for (enum side side = SIDE_R; side < plan->sides; side++) {
        audit->stats->inputs[side] = loads[side].counts;
        audit->ledger.head.time_kinds[side] = loads[side].time_kinds;
        loads[side].counts.superseded = 0;
    }
    if (!loads_check(plan, loads, &times, audit->err) ||
        !loads_judge(plan, loads, times, audit->err) ||
        (!has_log(plan) && !check_open_bounds(plan, loads[SIDE_R].open_line, audit->err)))
        return false;
    audit->ledger.head.route = route_of_sizes(plan, audit->exchange, &audit->ledger);
    return true;
}

bool audit_step(struct plan *plan, const struct exchange *exchange, struct stats *stats,
                struct error *err)
{
    struct audit audit = {plan, exchange, stats, err,
                          .loads = {{.range = NO_TIMES}, {.range = NO_TIMES}}};
    const enum route *route = &audit.ledger.head.route;
    bool done = ledger_init(&audit.ledger, exchange, err);
    for (; done && *route == ROUTE_SHUFFLED && audit.side < plan->sides; audit.side++) {
        done = stated_rows_init(&audit.stated, input_files(plan->inputs[audit.side])->count, err) &&
               audit_shares(&audit);
        free(audit.stated.files);
    }
    done = done && (*route != ROUTE_SHUFFLED || judge_inputs(&audit)) &&
           ledger_write(&audit.ledger, exchange, err);
    buffer_free(&audit.saved.trailer);
    free(audit.ledger.entries);
    return done;
}
