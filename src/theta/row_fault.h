/* Words for what went wrong while a row was evaluated. */
#ifndef TPJOIN_THETA_ROW_FAULT_H
#define TPJOIN_THETA_ROW_FAULT_H

#include "theta/compiled.h"
#include "theta/evaluator.h"

/* Sets the error for the evaluation's fault, and is false. A bad row is an ERROR_INPUT without a
 * place. */
bool fail_row(const struct theta *theta, const struct evaluation *eval, struct error *err);

#endif
