#include "summary/count_product.h"

#include "base/shrink.h"
#include "probability/distribution.h"

#include <stdlib.h>

enum { BLOCK_ROWS = 4096 };

void count_product_clear(struct count_product *product)
{
    product->rows = product->certain_rows = 0;
    product->block.top = product->whole.top = 0;
}

void count_product_free(struct count_product *product)
{
    free(product->block.shares);
    free(product->whole.shares);
    free(product->spare.shares);
}

static void swap_parts(struct product_part *a, struct product_part *b)
{
    struct product_part first = *a;
    *a = *b;
    *b = first;
}

/* A part whose top is 0 has no rows. */
static bool end_block(struct count_product *product)
{
    struct product_part *block = &product->block;
    struct product_part *whole = &product->whole;
    struct product_part *spare = &product->spare;
    if (whole->top == 0) {
        swap_parts(block, whole);
    } else if (block->top > 0) {
        spare->top = distribution_top(whole->top, block->top, product->least);
        if (!ARRAY_RESERVE(spare->shares, spare->capacity, spare->top + 1))
            return false;
        distribution_convolve(whole->shares, whole->top, block->shares, block->top, product->least,
                              spare->shares);
        swap_parts(whole, spare);
    }
    block->top = 0;
    return true;
}

bool count_product_add(struct count_product *product, struct chance chance)
{
    struct product_part *block = &product->block;
    product->rows++;
    product->certain_rows += chance.q == 0;
    if (chance.q == 0 || product->certain_rows >= product->least)
        return true;
    if (!ARRAY_RESERVE(block->shares, block->capacity, block->top + 2))
        return false;
    if (block->top == 0)
        block->shares[0] = 1;
    block->top = distribution_add(block->shares, block->top, chance, 1, product->least);
    return product->rows % SHRUNK(BLOCK_ROWS) != 0 || end_block(product);
}

bool count_product_at_least(struct count_product *product, struct chance *out)
{
    if (product->rows < product->least)
        *out = CHANCE_IMPOSSIBLE;
    else if (product->certain_rows >= product->least)
        *out = CHANCE_CERTAIN;
    else if (end_block(product))
        *out = distribution_at_least(product->whole.shares, product->whole.top,
                                     product->least - product->certain_rows);
    else
        return false;
    return true;
}
