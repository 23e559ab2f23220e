/* θ's functions. A new one is an entry in the table of functions.c, and its implementation. */
#ifndef TPJOIN_THETA_FUNCTIONS_H
#define TPJOIN_THETA_FUNCTIONS_H

#include "theta/expr.h"

enum { ARGUMENTS_MAX = 1 };

/* An EXPR_CALL takes and gives one type, and has the implementation for that type. Its result is
 * NULL if an argument is, so the implementation never sees one. */
struct function {
    const char *name;
    enum expr_kind kind; /* EXPR_CALL, or the conversion that it stands for */
    enum type type;
    /* False if the result is out of range. */
    bool (*of_numbers)(const decimal *args, decimal *result);
    /* Gives a part of the padded text, or all of `out` after refilling that, or TEXT_NULL if it
     * fails. A numeral such as -1.5 must stay as it is. */
    struct text (*of_text)(struct text text, struct buffer *out);
    bool empties; /* it may make empty text of other text */
};

/* The function that a parsed name means, or NULL and a usage error. */
const struct function *function_find(const struct expr *name, struct error *err);

bool number_abs(const decimal *args, decimal *result);

#endif
