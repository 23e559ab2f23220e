/* Draws a picture as SVG. */
#ifndef TPJOIN_PICTURE_TIMELINE_H
#define TPJOIN_PICTURE_TIMELINE_H

#include "picture/dial.h"
#include "picture/picture.h"

/* False, with nothing appended, if it would not fit a screen. Memory that is short shows in
 * out->failed. */
bool timeline_draw(const struct picture *picture, const struct dial *dial, struct buffer *out);

#endif
