/* The start or the end of a row, read from its cells. */
#ifndef TPJOIN_TIME_BOUND_H
#define TPJOIN_TIME_BOUND_H

#include "time/interval_style.h"

/* A written time, and what is to be added to it. */
struct bound {
    struct written_time written;
    struct moment moment;
    const struct length *length; /* or NULL */
    bool stepped;
};

/* Each sets the `moment`. `end` is the text of the row's end, if it has one, for the advice. */
bool bound_read_start(const struct interval_style *style, struct bound *start, struct text end,
                      struct error *err);
bool bound_read_end(const struct interval_style *style, struct bound *end, struct error *err);
bool bound_read_instant(const struct interval_style *style, struct bound *instant,
                        struct error *err);
/* Both bounds, where times of day have columns of their own. */
bool bounds_read_on_one_date(const struct interval_style *style, struct bound bounds[2],
                             struct error *err);
bool bounds_read_on_own_dates(const struct interval_style *style, struct bound bounds[2],
                              struct error *err);

struct shown show_bound(const struct bound *bound);
bool bound_fail_range(const struct bound *bound, struct error *err);

#endif
