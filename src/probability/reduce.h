/* Makes a window's formula weighted with the help of its rows' chances. */
#ifndef TPJOIN_PROBABILITY_REDUCE_H
#define TPJOIN_PROBABILITY_REDUCE_H

#include "probability/poll.h"

/* The least 1 - sum that the rounding of rows' chances leaves precise enough to multiply by. */
#define LEAST_REMAINDER 1e-3

/* A disjunct, or what has taken its place. */
struct window_part {
    uint32_t term;
    wire wire;
    struct chance chance;
    uint64_t times;       /* that it counts, in a poll */
    bool exact;           /* the chance comes from weights, not from a rounded p */
    struct membership in; /* scratch */
};

struct combination {
    struct circuit *circuit;
    enum connective connective;
    struct window_part *parts; /* A's, then B's */
    size_t first_count, count;
};

/* A wire with the combination's probability; the parts are used up. It is weighted unless a weight
 * is needed and missing. Then *missing is that variable's index in the formula. */
wire reduce_combination(const struct combination *combination, uint32_t *missing);

/* The same for counting the parts of a CONNECT_OR: fills a poll that has room for all of them, and
 * leaves it tidy. False if a weight is missing. */
bool reduce_poll(const struct combination *combination, struct poll *poll, uint32_t *missing);

#endif
