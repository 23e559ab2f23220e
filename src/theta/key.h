/* Keys: several values as one string of bytes that sorts as they do, part by part, NULL first. */
#ifndef TPJOIN_THETA_KEY_H
#define TPJOIN_THETA_KEY_H

#include "theta/expr.h"

/* Appends a part that is not raw. */
void key_append(struct buffer *key, enum type type, union value value);

/* Writes a number as a part of a key to padded memory, and returns the end. */
char *key_put_number(char *out, decimal number);

/* Takes a part that is not raw off the front of a key. Text is put into `scratch`. */
union value key_take(struct text *key, enum type type, struct buffer *scratch);

#endif
