/* θ's functions. A new one is an entry in the table of functions.c, and its implementation. */
#ifndef TPJOIN_THETA_FUNCTIONS_H
#define TPJOIN_THETA_FUNCTIONS_H

#include "theta/expr.h"

/* An EXPR_CALL makes text of a text or a number of a number, and has the implementation for that.
 * Its result is NULL if its argument is, so the implementation never sees one. */
struct function {
    const char *name;
    enum expr_kind kind; /* EXPR_CALL, or the conversion that it stands for */
    enum type type;
    /* False if the result is out of range. */
    bool (*of_number)(decimal number, decimal *result);
    /* Gives a part of the padded text, or all of `out` after refilling that, or TEXT_NULL if it
     * fails. */
    struct text (*of_text)(struct text text, struct buffer *out);
    bool empties;        /* it may make empty text of other text */
    bool keeps_numerals; /* such as -1.5; else text(r.a + s.b) is refused: pairs lack buffers */
};

/* The function that a parsed name means, or NULL and a usage error. */
const struct function *function_find(const struct expr *name, struct error *err);

bool number_abs(decimal number, decimal *result);

#endif
