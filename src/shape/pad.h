/* --pad: moves each start back and each end on. */
#ifndef TPJOIN_SHAPE_PAD_H
#define TPJOIN_SHAPE_PAD_H

#include "time/half_open.h"

struct pad {
    struct length moves[2]; /* to add to the start and to the end */
    struct timescale scale;
    unsigned known_kinds; /* beside which the lengths mean what they were taken for */
    unsigned kinds;       /* that the moved times need besides their own */
};

/* Reads BEFORE[,AFTER]. Failures are usage errors that lack the option's name. */
bool pad_read(struct pad *pad, const char *argument, const struct timescale *scale,
              struct error *err);
/* Leaves ts >= te if nothing is left. Fails for a bad row. */
bool pad_apply(const struct pad *pad, struct interval *interval, struct error *err);
void pad_explain(const struct pad *pad, struct buffer *out);

#endif
