#include "driver/steps.h"

#include "driver/audit_step.h"
#include "driver/map_step.h"
#include "driver/plan_step.h"
#include "shuffle/fallback.h"

bool step_open(struct plan *plan, struct job *job, struct exchange *exchange, struct error *err)
{
    enum shuffle_step step = job->shuffle.step;
    struct warnings warnings = job->warnings;
    job->warnings = step == STEP_PLAN ? warnings : SILENCE;
    job->no_key_warning |= step == STEP_MAP; /* which spares the search for near keys */
    bool made = plan_make(plan, job, err);
    job->warnings = step == STEP_MAP ? SILENCE : warnings;
    return made && exchange_open(exchange, plan, err);
}

/* Where the plan has fallen back, it has written the ledger, and the maps and the audit are idle.
 */
bool step_run(const struct job *given, struct stats *stats, struct error *err)
{
    struct job job = *given;
    struct plan plan;
    struct exchange exchange;
    bool done = step_open(&plan, &job, &exchange, err);
    if (done && job.shuffle.step == STEP_PLAN)
        done = plan_step(&plan, &exchange, err);
    else if (done && route_of_plan(&plan, &SILENCE) == ROUTE_SHUFFLED)
        done = job.shuffle.step == STEP_MAP ? map_step(&plan, &exchange, stats, err)
                                            : audit_step(&plan, &exchange, stats, err);
    plan_free(&plan);
    return done;
}
