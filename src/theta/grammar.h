/* Tokens to a tree whose columns are not yet resolved and whose types are not yet checked. */
#ifndef TPJOIN_THETA_GRAMMAR_H
#define TPJOIN_THETA_GRAMMAR_H

#include "theta/expr.h"

/* Of brackets, NOTs and signs. A NOT or a sign and the bracket right after it are one level. */
enum { THETA_NESTING_MAX = 200 };

struct expr *parse_theta(struct arena *arena, struct text source, struct error *err);

#endif
