/* Variable elimination: the exact probability of a thin circuit, in time linear in its size. */
#ifndef TPJOIN_PROBABILITY_ELIMINATE_H
#define TPJOIN_PROBABILITY_ELIMINATE_H

#include "probability/histogram.h"
#include "probability/order.h"
#include "probability/poll.h"

/* Of a weighted gate, if its nodes can be summed out one by one with none tied to more than `width`
 * bits of others, up to WIDTH_MAX. */
bool eliminate_chance(struct circuit *circuit, wire gate, unsigned width, struct chance *out);

/* The same for a poll whose votes are one component. `out` is empty, with room for poll_top. */
bool eliminate_histogram(struct circuit *circuit, const struct poll *poll, unsigned width,
                         struct histogram *out);

#endif
