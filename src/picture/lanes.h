/* Draws an overview over time as SVG. */
#ifndef TPJOIN_PICTURE_LANES_H
#define TPJOIN_PICTURE_LANES_H

#include "picture/overview.h"

/* Of a finished overview that has rows. Memory that is short shows in out->failed. */
void lanes_draw(const struct overview *overview, struct buffer *out);

#endif
