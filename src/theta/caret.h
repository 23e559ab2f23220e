/* Usage errors that show the expression, with a caret under the fault. */
#ifndef TPJOIN_THETA_CARET_H
#define TPJOIN_THETA_CARET_H

#include "theta/expr.h"

/* Adds two lines to the message in err: the expression, and a caret where the span starts. */
void caret_append(struct error *err, const struct location *location);

/* Sets "--on: MESSAGE" and those two lines. */
void caret_error(struct error *err, const struct location *location, const char *format, ...)
    PRINTF_LIKE(3);

#define fail_at(err, ...) (caret_error(err, __VA_ARGS__), failed())

#endif
