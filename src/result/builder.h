/* The consumers that make a result row of each window. */
#ifndef TPJOIN_RESULT_BUILDER_H
#define TPJOIN_RESULT_BUILDER_H

#include "join/consumer.h"
#include "result/result_row.h"
#include "result/result_rules.h"

/* Makes one thread's consumer, which then owns `next`. Its failures go to `err`, also later. */
typedef struct window_consumer *consumer_opener(const struct result_rules *rules,
                                                struct row_consumer *next, struct error *err);

/* Gives each window its lineage and its probability, and drops those that are too unlikely. */
consumer_opener open_solved;
/* Passes on every window, with no probability. It too drops repeated operands, which can fail. */
consumer_opener open_listed;

#endif
