/* Draws an overview of totals as SVG. */
#ifndef TPJOIN_PICTURE_BARS_H
#define TPJOIN_PICTURE_BARS_H

#include "picture/overview.h"

/* Of a finished overview that has rows. Memory that is short shows in out->failed. */
void bars_draw(const struct overview *overview, struct buffer *out);

#endif
