#include "probability/histogram.h"

#include "probability/distribution.h"

#include <stdlib.h>

struct histogram histogram_new(size_t top)
{
    return (struct histogram){.shares = calloc(top + 1, sizeof(double))};
}

static void admit(struct histogram *histogram, size_t fewest, size_t most)
{
    if (histogram->end == 0 || fewest < histogram->fewest)
        histogram->fewest = fewest;
    if (most >= histogram->end)
        histogram->end = most + 1;
}

void histogram_add(struct histogram *histogram, size_t count, double weight)
{
    admit(histogram, count, count);
    histogram->shares[count] += weight;
}

void histogram_add_product(struct histogram *histogram, const struct histogram *a,
                           const struct histogram *b, size_t least)
{
    if (a->end == 0 || b->end == 0)
        return;
    admit(histogram, distribution_top(a->fewest, b->fewest, least),
          distribution_top(a->end - 1, b->end - 1, least));
    distribution_accumulate(a->shares, a->end - 1, b->shares, b->end - 1, least, histogram->shares);
}

struct chance histogram_chance(const struct histogram *histogram, size_t least)
{
    if (histogram->end <= least || histogram->fewest == least)
        return histogram->end <= least ? CHANCE_IMPOSSIBLE : CHANCE_CERTAIN;
    /* Each variable's p + q is 1 but for rounding, and the total is the product of all that. */
    double below = 0;
    for (size_t k = 0; k < least; k++)
        below += histogram->shares[k];
    double total = below + histogram->shares[least];
    return distribution_at_least((double[]){below / total, histogram->shares[least] / total}, 1, 1);
}
