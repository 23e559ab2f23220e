/* Variables of which a poll only asks how many are true.
 *
 * A join on a key pairs every r with every s. In r1 & s1, r1 & s2, r2 & s1, r2 & s2 the r are
 * twins, with the partners s1 and s2: if k of them are true, s1 and s2 each count k times. */
#ifndef TPJOIN_PROBABILITY_TWINS_H
#define TPJOIN_PROBABILITY_TWINS_H

#include "probability/poll.h"

/* Each twin has a vote with each partner, and occurs nowhere else. */
struct twins {
    struct poll members; /* tidy; each counts once */
    struct poll partners;
    struct poll rest; /* the votes without a twin */
};

/* Looks for two or more in a tidy poll whose sharing was just found. `out` is for twins_free
 * either way. */
bool twins_find(struct circuit *circuit, const struct poll *poll, wire pivot, struct twins *out);
void twins_free(struct twins *twins);

#endif
