/* A stretch of a group's time, and the sums over its rows. */
#ifndef TPJOIN_SUMMARY_SEGMENT_H
#define TPJOIN_SUMMARY_SEGMENT_H

#include "result/concat.h"
#include "summary/exact_sum.h"
#include "summary/summary.h"
#include "theta/theta.h"

/* All is only lent. */
struct segment {
    struct text key, facts; /* padded */
    decimal ts, te;
    struct chance chance;
    const struct exact_sum *sums;
    struct concatenation lineage; /* only if the result shows it */
};

/* What a row adds to a sum, if it is true. */
static inline fine_count amount_of(const struct summary *summary, const struct row *row, size_t sum)
{
    if (summary->counts && sum == 0)
        return DECIMAL_UNIT;
    return decimal_to_fine(theta_carried_number(row_operands(row), sum - summary->counts));
}

static inline void sums_add_row(struct exact_sum *sums, const struct summary *summary,
                                const struct row *row)
{
    for (size_t i = 0; i < summary->sum_count; i++)
        exact_sum_add(&sums[i], row_chance(row).p, amount_of(summary, row, i));
}

static inline void sums_clear(struct exact_sum *sums, size_t count)
{
    for (size_t i = 0; i < count; i++)
        exact_sum_clear(&sums[i]);
}

#endif
