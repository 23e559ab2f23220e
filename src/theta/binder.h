/* Resolves columns, checks types, and spells out every conversion as a node. */
#ifndef TPJOIN_THETA_BINDER_H
#define TPJOIN_THETA_BINDER_H

#include "theta/compiled.h"

/* Afterwards the arguments of each comparison have one type, and no EXPR_BETWEEN is left. */
bool bind_condition(struct theta *theta, struct expr *node, struct error *err);

#endif
