/* Does at compile time all that needs no row. */
#ifndef TPJOIN_THETA_CONSTANT_FOLDING_H
#define TPJOIN_THETA_CONSTANT_FOLDING_H

#include "theta/expr.h"

/* Simplifies a bound tree, and returns its new root or NULL. Afterwards whatever depends on no
 * column is a constant, and the only text that depends on both sides is text(number). */
struct expr *fold_constants(struct expr *node, struct error *err);

#endif
