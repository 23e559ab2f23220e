/* Where a sweep's windows go. */
#ifndef TPJOIN_JOIN_CONSUMER_H
#define TPJOIN_JOIN_CONSUMER_H

#include "base/meter.h"
#include "join/window.h"

/* The next stage, of which each thread has its own. It gets windows in the order of the output, and
 * each is only lent. A failure fills the thread's error. */
struct window_consumer {
    void (*consume)(struct window_consumer *self, const struct window *window);
    /* Adds what it has counted, and frees itself and the stages after it. */
    void (*close)(struct window_consumer *self, struct window_counts *sum);
};

/* Passes on the windows that are asked for. */
struct emitter {
    struct window_consumer *consumer;
    unsigned kinds;
    decimal from, until; /* a window that starts outside these is another task's */
};

static inline void emit(const struct emitter *out, const struct window *window)
{
    if (out->kinds & window->kind && window->ts >= out->from && window->ts < out->until)
        out->consumer->consume(out->consumer, window);
}

#endif
