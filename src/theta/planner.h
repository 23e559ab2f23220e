/* Splits θ into the sort key and the residual, and the residual into what each row can do alone
 * and what is left for each pair. */
#ifndef TPJOIN_THETA_PLANNER_H
#define TPJOIN_THETA_PLANNER_H

#include "theta/compiled.h"

/* Appends a pair of columns to the key. */
bool plan_columns(struct theta *theta, const size_t columns[SIDES], struct error *err);

/* Appends a column of R, as a number, to its operands, even if it is there already. */
bool plan_carried_number(struct theta *theta, size_t column, struct error *err);

/* Binds and folds conditions that must all hold, and adds their equalities to the key. Returns the
 * AND of all else, which still holds columns, and may have no argument. */
struct expr *plan_conjuncts(struct theta *theta, struct text_list conditions, struct error *err);

/* Plans the arguments of all --on. Call it once, after plan_columns. */
bool plan_conditions(struct theta *theta, struct text_list on, struct error *err);

#endif
