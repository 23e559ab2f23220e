/* θ's operations on UTF-8 text. A byte that belongs to no well-formed character counts as one. */
#ifndef TPJOIN_THETA_STRINGS_H
#define TPJOIN_THETA_STRINGS_H

#include "base/buffer.h"
#include "base/utf8.h"

/* Replaces what `out` holds by the padded `text`, which lies elsewhere, in one case. False if `out`
 * has failed or the tables of case cannot be loaded. */
bool string_set_case(struct text text, enum letter_case wanted, struct buffer *out);

/* Without the spaces and tabs at both ends. */
struct text string_trim(struct text text);

/* SQL's LIKE, in O(text · pattern) at worst. */
bool string_like(struct text text, struct text pattern);

#endif
