/* Every rule, in the order in which they judge. Each judges all inputs before the next does.
 *
 * A take_ or settle_ rule decides, a doubt_ rule warns and a refuse_ rule fails. Its evidence is in
 * the comment on its function, its topic starts its line in --explain, and its option overrules or
 * silences it. One without a topic fills in the layout, which layout.c explains.
 *
 * Two guesses are made elsewhere: line_kind.c judges single lines, and near_keys.c keys. */
#include "sniff/rules.h"

#include "sniff/calendar_rules.h"
#include "sniff/clock_rules.h"
#include "sniff/column_rules.h"
#include "sniff/table_rules.h"
#include "sniff/unit_rules.h"

#define NUMBERS "--time-format=" NUMBER_FORMAT

/* clang-format off */
static const struct rule {
    enum rule_time when;
    rule_judge *judge;
    const char *topic, *option;
} RULES[] = {
    {WHEN_SAMPLED,  refuse_row_names,        NULL, NULL},
    {WHEN_SAMPLED,  refuse_bare_percentages, NULL, "--prob"},
    {WHEN_SAMPLED,  take_other_lines,        "lines that are no rows", NULL},

    {WHEN_SAMPLED,  take_packed_dates,       "eight-digit dates", NUMBERS},
    {WHEN_SAMPLED,  take_header_units,       "unit of the times", NUMBERS " or COL[UNIT]"},
    {WHEN_SAMPLED,  take_finer_unit,         "unit of the result", NUMBERS},
    {WHEN_SAMPLED,  take_duration_unit,      "unit of the durations", "--duration=COL[UNIT]"},
    {WHEN_SAMPLED,  refuse_unit_lengths,     NULL, "--time-format"},
    {WHEN_SAMPLED,  settle_times,            NULL, "--time-format"},
    {WHEN_SAMPLED,  settle_columns,          NULL, NULL},
    {WHEN_SAMPLED,  refuse_numbers_by_dates, NULL, "--time-format"},
    {WHEN_SAMPLED,  refuse_written_dates,    NULL, "--time-format"},

    {WHEN_SAMPLED,  doubt_date_ends,         "the last day may count", "--closed or --half-open"},
    {WHEN_SAMPLED,  doubt_unused_score,      "a score may be the probability", "--prob"},
    {WHEN_SAMPLED,  doubt_p_values,          "p may be a p-value", "--prob"},
    {WHEN_SAMPLED,  doubt_lineage,           "the lineage may be a fact", "--id"},
    {WHEN_SAMPLED,  doubt_thousands,         "points may be decimal", "an unedited result"},
    {WHEN_SAMPLED,  doubt_packed_times,      "the numbers may be dates", "--time-format"},
    {WHEN_SAMPLED,  doubt_coordinates,       "the dates may be positions", "--time-format"},
    {WHEN_SAMPLED,  doubt_unconverted,       "the durations may need converting", "--time-format"},
    {WHEN_SAMPLED,  doubt_duration_unit,     "the durations' unit", "--duration=COL[UNIT]"},
    {WHEN_SAMPLED,  doubt_bare_length,       "the length's unit", "a length with a unit"},
    {WHEN_SAMPLED,  doubt_seconds,           "the times may be no seconds", "--start=COL[UNIT]"},
    {WHEN_SAMPLED,  doubt_option_unit,       "the times' unit", NUMBERS " or COL[UNIT]"},
    {WHEN_SAMPLED,  doubt_during_unit,       "the unit of --during", "--r-during and --s-during"},
    {WHEN_SAMPLED,  doubt_unused_interval,   "the option may be the other's", "its --r- or --s- form"},
    {WHEN_SAMPLED,  doubt_unused_instants,   "the start may be 'at'", "--start"},
    {WHEN_SAMPLED,  doubt_named_minutes,     "the times may be MM:SS", "--time-format"},

    {WHEN_COMPILED, doubt_unused_dates,      "the times may need their dates", "--start=DATE+TIME"},
    {WHEN_COMPILED, doubt_duration_column,   "the length may be a column", "--duration=cN"},

    {WHEN_LOADED,   refuse_late_times,       NULL, "--time-format"},
    {WHEN_LOADED,   doubt_minutes,           "the times may be MM:SS", "--time-format"},
    {WHEN_LOADED,   doubt_ranges,            "the ranges do not meet", "--no-key-warning"},
};
/* clang-format on */

static struct input_layout *other_layout(const struct run_evidence *run, enum side side)
{
    return run->count > 1 ? run->layouts[other_side(side)] : NULL;
}

bool rules_apply(enum rule_time when, const struct run_evidence *run, struct error *err)
{
    struct demands demands[SIDES] = {0};
    for (enum side side = SIDE_R; when != WHEN_COMPILED && side < run->count; side++)
        if (!demands_find(&demands[side], run->layouts[side], other_layout(run, side), side, err))
            return false;
    for (const struct rule *rule = RULES; rule < RULES + COUNT_OF(RULES); rule++) {
        for (enum side side = SIDE_R; rule->when == when && side < run->count; side++) {
            struct input_layout *layout = run->layouts[side];
            struct trial trial = {.run = run,
                                  .side = side,
                                  .layout = layout,
                                  .other = other_layout(run, side),
                                  .seen = layout->seen,
                                  .demands = demands,
                                  .topic = rule->topic,
                                  .option = rule->option,
                                  .err = err};
            if (!rule->judge(&trial))
                return false;
            if (layout->guesses.failed)
                return fail_memory(err);
        }
    }
    return true;
}
