/* Which operations take rows that are instants. */
#ifndef TPJOIN_PLAN_INSTANTS_H
#define TPJOIN_PLAN_INSTANTS_H

#include "plan/job.h"

/* Puts the column `at` among the roles if the result's rows are instants. An operation that would
 * cut an instant out of an interval, or merge instants, is a usage error. */
bool place_instants(const struct job *job, const struct schema schemas[SIDES],
                    const bool instants[SIDES], unsigned *roles, struct error *err);

#endif
