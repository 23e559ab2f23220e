/* The histograms of the polls that a search has solved, in a bounded room. */
#ifndef TPJOIN_PROBABILITY_POLL_MEMO_H
#define TPJOIN_PROBABILITY_POLL_MEMO_H

#include "probability/histogram.h"
#include "probability/poll.h"

/* A zeroed one is empty. All its polls are tidy, and have the same `least`. */
struct poll_memo {
    struct solved_poll **buckets;
    struct solved_poll *newest;
    size_t bytes;
};

/* Or NULL. */
const struct histogram *memo_find(const struct poll_memo *memo, const struct poll *poll);

/* Copies both, if there is room. False if memory ran out. */
bool memo_add(struct poll_memo *memo, const struct poll *poll, const struct histogram *histogram);

/* Forgets what was added since it held so many bytes. */
void memo_release(struct poll_memo *memo, size_t bytes);

/* The same, but only if that fills much of the room that it found, as circuit_trim does. */
void memo_trim(struct poll_memo *memo, size_t bytes);

void memo_free(struct poll_memo *memo);

#endif
