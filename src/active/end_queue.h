/* A priority queue of the rows that hold, by their ends. It is a binary heap. */
#ifndef TPJOIN_ACTIVE_END_QUEUE_H
#define TPJOIN_ACTIVE_END_QUEUE_H

#include "base/buffer.h"
#include "base/decimal.h"

#include <stdlib.h>

struct queued_end {
    decimal te;
    void *item;
};

/* Empty if zeroed. */
struct end_queue {
    struct queued_end *heap;
    size_t count, capacity;
};

static inline void end_queue_free(struct end_queue *queue)
{
    free(queue->heap);
}

/* Makes room for one push. */
static inline bool end_queue_reserve(struct end_queue *queue)
{
    return ARRAY_RESERVE(queue->heap, queue->capacity, queue->count + 1);
}

static inline decimal end_queue_first(const struct end_queue *queue)
{
    return queue->count ? queue->heap[0].te : DECIMAL_INFINITY;
}

static inline void end_queue_push(struct end_queue *queue, decimal te, void *item)
{
    struct queued_end *heap = queue->heap;
    size_t at = queue->count++;
    for (; at > 0 && te < heap[(at - 1) / 2].te; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = (struct queued_end){te, item};
}

static inline void *end_queue_pop(struct end_queue *queue)
{
    struct queued_end *heap = queue->heap;
    void *first = heap[0].item;
    size_t count = --queue->count;
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * child + 1) {
        child += heap[child + 1].te < heap[child].te;
        if (heap[count].te <= heap[child].te)
            break;
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
    return first;
}

#endif
