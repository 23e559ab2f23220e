#include "driver/plan_step.h"

#include "shuffle/fallback.h"
#include "shuffle/report.h"

#include <stdlib.h>

/* Sets *lacks for a file that is missing or not whole, and fails for any other fault. */
static bool note_absence(bool read, const struct error *failure, bool *lacks, struct error *err)
{
    *lacks |= !read;
    if (!read && failure->kind != ERROR_INPUT)
        *err = *failure;
    return read || failure->kind == ERROR_INPUT;
}

static bool look_for_share(const struct exchange *exchange, enum side side, uint32_t index,
                           bool mended, bool *lacks, struct error *err)
{
    struct sealed_name name;
    struct saved_report saved = {0};
    struct error failure = {ERROR_NONE, ""};
    bool read = exchange_name_share(exchange, side, index, mended, &name, &failure) &&
                report_read(&saved, exchange, &name, &failure);
    buffer_free(&saved.trailer);
    return note_absence(read, &failure, lacks, err);
}

static bool list_steps(const struct plan *plan, const struct exchange *exchange,
                       const struct ledger *ledger, bool needs_audit, struct buffer *out,
                       struct error *err)
{
    for (uint32_t index = 0; index < exchange->count; index++) {
        bool needs_map = false;
        for (enum side side = SIDE_R; side < plan->sides; side++)
            if (!look_for_share(exchange, side, index, false, &needs_map, err) ||
                (ledger->entries[index][side].mended &&
                 !look_for_share(exchange, side, index, true, &needs_audit, err)))
                return false;
        if (needs_map)
            buffer_printf(out, "map:%" PRIu32 "\n", index + 1);
        needs_audit |= needs_map;
    }
    if (needs_audit)
        buffer_printf(out, "audit\n");
    return true;
}

bool plan_step(const struct plan *plan, const struct exchange *exchange, struct error *err)
{
    struct ledger ledger;
    struct error failure = {ERROR_NONE, ""};
    struct buffer steps = {0};
    bool needs_audit = false;
    bool done = note_absence(ledger_read(&ledger, exchange, &failure), &failure, &needs_audit, err);
    if (done && route_of_plan(plan, &plan->job->warnings) != ROUTE_SHUFFLED) {
        ledger.head.route = ROUTE_DIRECT;
        done = !needs_audit || ledger_write(&ledger, exchange, err);
    } else if (done && ledger.head.route == ROUTE_SHUFFLED) {
        done = list_steps(plan, exchange, &ledger, needs_audit, &steps, err);
    }
    done = done && outfile_print(&steps, err);
    buffer_free(&steps);
    free(ledger.entries);
    return done;
}
