/* Tokens to a tree whose columns are not yet resolved and whose types are not yet checked. */
#ifndef TPJOIN_THETA_GRAMMAR_H
#define TPJOIN_THETA_GRAMMAR_H

#include "theta/expr.h"

struct expr *parse_theta(struct arena *arena, const char *option, struct text source,
                         struct error *err);

#endif
