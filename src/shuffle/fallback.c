#include "shuffle/fallback.h"

#include "theta/filter.h"

#define FALLS_BACK "the shuffle falls back to shards that each read the inputs in full"

enum route route_direct(const struct warnings *warnings, const char *reason)
{
    warn(warnings, FALLS_BACK ", since %s", reason);
    return ROUTE_DIRECT;
}

/* A column of the key on which a group need not agree, or NO_COLUMN. */
static size_t column_outside(const struct plan *plan, enum side side, const size_t *columns,
                             size_t width)
{
    for (size_t column = 0; columns && column < plan->schemas[side].width; column++) {
        bool listed = false;
        for (size_t i = 0; i < width; i++)
            listed |= columns[i] == column;
        if (!listed && theta_key_reads(plan->theta, side, column))
            return column;
    }
    return NO_COLUMN;
}

/* A map task has only a part of each group, and so cannot tell which rows pass a test of their ends
 * or of their p. But the spelling of all times depends on that. */
static bool splits_groups(const struct plan *plan, enum side side, struct error *reason)
{
    const struct schema *schema = &plan->schemas[side];
    const struct shaping *shaping = input_shaping(plan->inputs[side]);
    const struct filter *filter = input_layout(plan->inputs[side])->filter;
    size_t column = column_outside(plan, side, shaping->group_columns, shaping->group_width);
    const char *option = shaping->group_key ? "--until-next" : "--exclusive";
    if (column == NO_COLUMN) {
        column = column_outside(plan, side, shaping->exclusive_columns, shaping->exclusive_width);
        option = column == NO_COLUMN ? option : "--exclusive";
    }
    if (column != NO_COLUMN)
        error_set(reason, ERROR_NONE,
                  "the key's column '%s' is not among those of %s, so the rows of a group of %s "
                  "could go to different shards",
                  show(schema->names[column]).text, option, schema->label);
    else if (shaping_has_groups(shaping) && filter && filter_needs_values(filter))
        error_set(reason, ERROR_NONE, "--where tests the times or p of %s, which %s decides",
                  schema->label, option);
    return reason->message[0] != '\0';
}

enum route route_of_plan(const struct plan *plan, const struct warnings *warnings)
{
    if (!theta_has_key(plan->theta))
        return route_direct(warnings, "there is no key to deal the rows out by");
    if (plan->shard_by_row)
        return route_direct(warnings, "--shard-by=row gives each shard all of one input");
    struct error reason = {ERROR_NONE, ""};
    for (enum side side = SIDE_R; side < plan->sides; side++)
        if (splits_groups(plan, side, &reason))
            return route_direct(warnings, reason.message);
    return ROUTE_SHUFFLED;
}

/* A shard by row reads both inputs and sorts one, so it takes a quarter to a half of a single run.
 * Below that, a large shard by key is the lesser evil. */
enum route route_of_sizes(const struct plan *plan, const struct exchange *exchange,
                          const struct ledger *ledger)
{
    enum { CHANCE_ROWS = 16 }; /* so many more than its due say nothing of the keys */
    if (exchange->count <= 1 || plan->job->shard_by_key)
        return ROUTE_SHUFFLED;
    uint64_t all = 0;
    uint64_t most = 0;
    for (uint32_t shard = 0; shard < exchange->count; shard++) {
        const struct ledger_entry *entries = ledger->entries[shard];
        all += entries[SIDE_R].records + entries[SIDE_S].records;
        most = larger(most, entries[SIDE_R].records + entries[SIDE_S].records);
    }
    uint64_t bearable = smaller(2 * all / exchange->count, all - all / 4) + CHANCE_ROWS;
    if (most <= bearable)
        return ROUTE_SHUFFLED;
    bool by_row = most > all / 2 && operation_is_join(plan->job->operation);
    warn(&plan->job->warnings,
         "the keys are few or uneven: one of %" PRIu32 " shards %s %" PRIu64 " of %" PRIu64
         " rows%s",
         exchange->count, by_row ? "would get" : "gets", most, all,
         by_row ? ", so " FALLS_BACK ", as under --shard-by=row; --shard-by=key keeps the shuffle"
                : " (--shard-by=key silences this)");
    return by_row ? ROUTE_BY_ROW : ROUTE_SHUFFLED;
}
