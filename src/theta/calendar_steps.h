/* Adds a length to a time, where its months and days must follow the calendar. */
#ifndef TPJOIN_THETA_CALENDAR_STEPS_H
#define TPJOIN_THETA_CALENDAR_STEPS_H

#include "theta/compiled.h"

/* Appends to an EXPR_ARITHMETIC. False if `chain` or `arg` is NULL. */
bool chain_add(struct expr *chain, char sign, struct expr *arg, struct error *err);

/* Adds a bound length to the EXPR_ARITHMETIC of a time, or subtracts it. Returns the chain of the
 * result, which may be another, or NULL. */
struct expr *add_length_to_time(struct theta *theta, struct expr *time, char sign,
                                struct expr *length, struct error *err);

#endif
