/* A time axis: where a time lies on it, and its round ticks. */
#ifndef TPJOIN_PICTURE_AXIS_H
#define TPJOIN_PICTURE_AXIS_H

#include "picture/dial.h"

enum { TICK_LIMIT = 12 };

struct tick {
    int position;
    char label[TIME_TEXT_MAX];
    char date[TIME_TEXT_MAX]; /* where labels are hours: on the first tick of each day; else "" */
};

struct axis {
    decimal first, last;
    int length;
    struct tick ticks[TICK_LIMIT];
    size_t tick_count;
};

/* Lays the finite times first <= last over `length` pixels, with labels that do not touch if each
 * of their characters takes `letter_width`. */
void axis_init(struct axis *axis, decimal first, decimal last, const struct dial *dial, int length,
               int letter_width);
/* From 0 to the length, for a time from first to last. */
int axis_position(const struct axis *axis, decimal time);

#endif
