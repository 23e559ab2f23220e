/* The first step of a shuffle (shuffle/exchange.h), which may be repeated at any time: it prints
 * the steps whose files are not there and whole. */
#ifndef TPJOIN_DRIVER_PLAN_STEP_H
#define TPJOIN_DRIVER_PLAN_STEP_H

#include "shuffle/exchange.h"

bool plan_step(const struct plan *plan, const struct exchange *exchange, struct error *err);

#endif
