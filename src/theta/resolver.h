/* From the names that the user wrote to facts and bounds. Faults are usage errors. */
#ifndef TPJOIN_THETA_RESOLVER_H
#define TPJOIN_THETA_RESOLVER_H

#include "theta/expr.h"

/* Sets the side and the number of a parsed column, or makes it EXPR_START or EXPR_END. `scope` has
 * the side_bit of each side that may be named; if that is one, the column may be EXPR_CHANCE too.
 */
bool resolve_column(schema_pair schemas, unsigned scope, struct expr *column, struct error *err);

/* The side_bit of each side that a qualifier without its quotes fits. */
unsigned sides_of_qualifier(schema_pair schemas, struct text qualifier);

/* Reads the first COL or RCOL=SCOL of the argument of a -k, and leaves the rest in `list`. After
 * the last, list->ptr is NULL. */
bool resolve_next_pair(schema_pair schemas, struct text *list, size_t columns[SIDES],
                       struct error *err);

/* Sets the error for a join without a condition, which lists the facts that both sides have. */
void suggest_condition(schema_pair schemas, struct error *err);

#endif
