/* About how many bytes a thread needs for each row of a crowd, for its claims on the allowance. */
#ifndef TPJOIN_JOIN_CROWD_H
#define TPJOIN_JOIN_CROWD_H

#include "base/allowance.h"
#include "sort/table.h"

/* For keep_row alone. */
static inline size_t kept_cost(const struct row *row, bool lent)
{
    return sizeof(struct kept_row) + (lent ? row_size(row) + 2 * (size_t)PADDING : 0);
}

/* With its places in heaps, trees and lineages, and in the solver if rows share variables. */
static inline size_t crowd_cost(const struct row *row, bool lent, bool shared)
{
    enum { PLACES = 192, SOLVED = 16 };
    return PLACES + kept_cost(row, lent) + (shared ? SOLVED : 1) * row_size(row);
}

#endif
