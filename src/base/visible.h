/* Text for people to look at: nothing in it acts. */
#ifndef TPJOIN_BASE_VISIBLE_H
#define TPJOIN_BASE_VISIBLE_H

#include "base/buffer.h"

/* Appends the text with \n, \x1b, \u202e and the like in place of control characters, changes of
 * writing direction and broken UTF-8. The result is well-formed, and holds only what XML allows. */
void append_visible(struct buffer *out, struct text text);

#endif
