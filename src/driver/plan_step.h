/* The first step of a shuffle (shuffle/exchange.h), which may be repeated at any time: it makes the
 * exchange if need be, and prints the steps whose files are not there and whole. */
#ifndef TPJOIN_DRIVER_PLAN_STEP_H
#define TPJOIN_DRIVER_PLAN_STEP_H

#include "plan/plan.h"

bool plan_step(const struct plan *plan, struct error *err);

#endif
