/* Draws a picture as SVG. */
#ifndef TPJOIN_PICTURE_TIMELINE_H
#define TPJOIN_PICTURE_TIMELINE_H

#include "picture/picture.h"
#include "time/time.h"

/* Memory that is short shows in out->failed. */
void timeline_draw(const struct picture *picture, enum time_kind times, struct buffer *out);

#endif
