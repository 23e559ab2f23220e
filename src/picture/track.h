/* One value of one lane over time: row by row while the rows are few, and then as a strip. */
#ifndef TPJOIN_PICTURE_TRACK_H
#define TPJOIN_PICTURE_TRACK_H

#include "picture/dial.h"
#include "picture/strip.h"

enum { TRACK_MARKS = 400 }; /* enough for the days of a year */

struct track_mark {
    decimal ts, te;
    double value;
    char kind; /* as of a bar */
};

/* A zeroed track is empty. */
struct track {
    uint64_t rows;
    double low, high; /* the extremes of the values and 0 */
    double sum;
    bool dense; /* the rows are in the strip, not among the marks */
    struct track_mark marks[TRACK_MARKS];
    struct strip strip;
};

void track_clear(struct track *track);
void track_add(struct track *track, const struct dial *dial, const struct track_mark *mark);
/* Adds all the rows of another track. */
void track_absorb(struct track *track, const struct dial *dial, const struct track *other);
/* An instant comes as an interval of the least length. */
void track_replay(const struct track *track, const struct dial *dial,
                  struct blend_consumer consumer);

#endif
