/* --explain. It writes to standard output and never to -o: adding it to a command must not replace
 * that command's result. */
#ifndef TPJOIN_PLAN_EXPLAIN_H
#define TPJOIN_PLAN_EXPLAIN_H

#include "plan/plan.h"

bool explain_plan(const struct plan *plan, struct error *err);
/* For --check, which has inputs but no plan. */
bool explain_files(const struct job *job, struct error *err);

#endif
