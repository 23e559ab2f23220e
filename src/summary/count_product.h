/* The chance that enough of a stream of independent rows are true. */
#ifndef TPJOIN_SUMMARY_COUNT_PRODUCT_H
#define TPJOIN_SUMMARY_COUNT_PRODUCT_H

#include "base/buffer.h"
#include "base/chance.h"

/* Zero it, and set `least`. Rows are multiplied into a block and blocks into the whole, so that the
 * rounding errors of millions do not add up. */
struct count_product {
    size_t least;
    uint64_t rows, certain_rows;
    struct product_part {
        double *shares; /* as in probability/distribution.h */
        size_t top, capacity;
    } block, whole, spare;
};

void count_product_clear(struct count_product *product);
void count_product_free(struct count_product *product);
/* Both are false if memory is short. */
bool count_product_add(struct count_product *product, struct chance chance);
bool count_product_at_least(struct count_product *product, struct chance *out);

#endif
