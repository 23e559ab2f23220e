#include "plan/instants.h"

/* Why one side's rows cannot be instants, or NULL. */
static const char *obstacle(const struct job *job, enum side side, bool r_has_instants)
{
    const struct operation *operation = job->operation;
    if (operation->matching == MATCH_PROJECTED)
        return "--project needs intervals";
    if (operation->matching == MATCH_ALL_FACTS)
        return "--set needs intervals";
    if (operation->roles & ROLE(WINDOW))
        return "--windows needs intervals; use -j left";
    if (operation->kinds[SIDE_S])
        return "a right or full join needs intervals; use -j inner, or -j left with the instants "
               "as R";
    if (side == SIDE_R || r_has_instants || job->whole ||
        operation->kinds[SIDE_R] == WINDOW_OVERLAPPING)
        return NULL;
    return "this join would cut them out of R's intervals; use -j inner, or --whole with -j semi "
           "or -j anti";
}

bool place_instants(const struct job *job, const struct schema schemas[SIDES],
                    const bool instants[SIDES], unsigned *roles, struct error *err)
{
    for (enum side side = SIDE_R; side < SIDES; side++) {
        const char *reason = instants[side] ? obstacle(job, side, instants[SIDE_R]) : NULL;
        if (reason)
            return fail_usage(
                err,
                "the rows of %s are instants, and %s%s give them a length with %spad=BEFORE,AFTER",
                schemas[side].label, reason, strchr(reason, ';') ? ", or" : ";",
                job->inputs[side].option_prefix);
    }
    if (instants[SIDE_R] || (instants[SIDE_S] && !job->whole))
        *roles = (*roles & ~TIME_ROLES) | ROLE(AT);
    return true;
}
