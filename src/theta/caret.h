/* Usage errors that show the expression, with a caret under the fault. */
#ifndef TPJOIN_THETA_CARET_H
#define TPJOIN_THETA_CARET_H

#include "theta/expr.h"

/* Adds two lines to the message in err: the expression, and a caret where the span starts. */
void caret_append(struct error *err, const struct span *span);

/* Puts the span's option in front of the message too. */
void caret_place(struct error *err, const struct span *span);

/* Sets "--on: MESSAGE" and those two lines. */
#define caret_error(err, span, ...)                                                                \
    (error_set(err, ERROR_USAGE, __VA_ARGS__), caret_place(err, span))
#define fail_at(err, ...) (caret_error(err, __VA_ARGS__), failed())

#endif
