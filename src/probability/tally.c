#include "probability/tally.h"

#include "probability/distribution.h"

#include <stdlib.h>

struct tally tally_new(size_t top)
{
    return (struct tally){.shares = calloc(top + 1, sizeof(double))};
}

static void admit(struct tally *tally, size_t fewest, size_t most)
{
    if (tally->end == 0 || fewest < tally->fewest)
        tally->fewest = fewest;
    if (most >= tally->end)
        tally->end = most + 1;
}

void tally_add(struct tally *tally, size_t count, double weight)
{
    admit(tally, count, count);
    tally->shares[count] += weight;
}

void tally_add_product(struct tally *tally, const struct tally *a, const struct tally *b,
                       size_t least)
{
    if (a->end == 0 || b->end == 0)
        return;
    admit(tally, distribution_top(a->fewest, b->fewest, least),
          distribution_top(a->end - 1, b->end - 1, least));
    distribution_accumulate(a->shares, a->end - 1, b->shares, b->end - 1, least, tally->shares);
}

struct chance tally_chance(const struct tally *tally, size_t least)
{
    if (tally->end <= least || tally->fewest == least)
        return tally->end <= least ? CHANCE_IMPOSSIBLE : CHANCE_CERTAIN;
    /* Each variable's p + q is 1 but for rounding, and the total is the product of all that. */
    double below = 0;
    for (size_t k = 0; k < least; k++)
        below += tally->shares[k];
    double total = below + tally->shares[least];
    return distribution_at_least((double[]){below / total, tally->shares[least] / total}, 1, 1);
}
