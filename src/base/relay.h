/* Puts the bytes that several threads make back into the order of their tasks.
 *
 * Tasks have tickets 0, 1, 2, ..., and the holder of each must end it with relay_finish or
 * relay_fail. There is no writer thread: whoever has the turn delivers, while its bytes are still
 * in its cache. A task that finishes early parks its buffer and its thread goes on. Failures keep
 * the order too, so the error reported is the one that a single thread would have met. */
#ifndef TPJOIN_BASE_RELAY_H
#define TPJOIN_BASE_RELAY_H

#include "base/buffer.h"

#include <pthread.h>
#include <stdatomic.h>

enum { RELAY_PLACES = 6 };

/* Takes padded bytes, from one thread at a time. */
struct outlet {
    bool (*write)(void *context, struct text bytes, struct error *err);
    void *context;
    /* NULL, or does what the writes have left to do. Threads call it at once, outside the turn. */
    void (*help)(void *context);
};

struct relay {
    struct outlet outlet;
    struct error *err;
    pthread_mutex_t lock;
    pthread_cond_t moved;
    uint64_t turn;
    atomic_bool failed;
    struct {
        struct buffer bytes;
        bool taken;
    } places[RELAY_PLACES];
};

/* The first failure goes to `err`. */
void relay_init(struct relay *relay, struct outlet outlet, struct error *err);
/* False if anything failed. */
bool relay_end(struct relay *relay);

/* Ends a task with its last bytes. Leaves the buffer empty, perhaps with other memory. */
void relay_finish(struct relay *relay, uint64_t ticket, struct buffer *bytes);
void relay_fail(struct relay *relay, uint64_t ticket, const struct error *err);

static inline bool relay_failed(const struct relay *relay)
{
    return atomic_load_explicit(&relay->failed, memory_order_relaxed);
}

/* What one thread writes for its tasks. Set the ticket, append to `bytes`, and end the task. Once
 * `err` is filled, nothing more reaches the relay. */
struct task_output {
    struct buffer bytes;
    size_t flush_size; /* with so many bytes, call task_output_flush */
    uint64_t ticket, flushed;
    struct relay *relay;
    struct error *err;
};

/* Waits for the task's turn and delivers the bytes so far. */
void task_output_flush(struct task_output *output);
/* Returns how many bytes the task wrote. */
uint64_t task_output_end(struct task_output *output);

#endif
