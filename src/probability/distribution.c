/* Shares are only added and multiplied, so nothing cancels. But q = 1 - 1e-9 is rounded by 1e-16,
 * and a product of 1e8 of them by 1e-8. So a share above one half is taken as 1 less the others,
 * which is just as precise and does not pass its error on. */
#include "probability/distribution.h"

#include <float.h>

/* Up to this `least`, a convolution does not look for shares of 0 to skip. */
enum { FEW_SHARES = 16 };

/* Flushes the denormals, which are slow, and corrects a share above one half. */
static inline void settle(double *shares, size_t top)
{
    double *large = NULL;
    double others = 0;
    for (size_t k = 0; k <= top; k++) {
        shares[k] = shares[k] < DBL_MIN ? 0 : shares[k];
        if (shares[k] > 0.5 && !large)
            large = &shares[k];
        else
            others += shares[k];
    }
    if (large)
        *large = 1 - others;
}

/* The chance that the sum reaches `least`, given that it can. */
static inline double sum_reaches(const double *a, size_t a_top, const double *b, size_t b_top,
                                 size_t least)
{
    double share = 0;
    double b_enough = 0;
    for (size_t i = least - b_top; i <= a_top; i++) {
        b_enough += b[least - i];
        share += a[i] * b_enough;
    }
    return share;
}

/* The shares of the sums below `end`. */
static inline void sum_few(const double *a, size_t a_top, const double *b, size_t b_top, size_t end,
                           double *restrict out)
{
    for (size_t k = 0; k < end; k++) {
        size_t last = k < a_top ? k : a_top;
        double share = 0;
        for (size_t i = k > b_top ? k - b_top : 0; i <= last; i++)
            share += a[i] * b[k - i];
        out[k] = share;
    }
}

struct bulk {
    const double *shares;
    size_t first, end;
};

/* Far from its mean, a wide distribution has underflowed. */
static struct bulk without_tails(const double *shares, size_t top)
{
    struct bulk bulk = {shares, 0, top + 1};
    while (bulk.first < bulk.end && shares[bulk.first] < DBL_MIN)
        bulk.first++;
    while (bulk.end > bulk.first && shares[bulk.end - 1] < DBL_MIN)
        bulk.end--;
    return bulk;
}

void distribution_accumulate(const double *a, size_t a_top, const double *b, size_t b_top,
                             size_t least, double *restrict out)
{
    struct bulk outer = a_top < b_top ? without_tails(a, a_top) : without_tails(b, b_top);
    struct bulk inner = a_top < b_top ? without_tails(b, b_top) : without_tails(a, a_top);
    double enough = 0; /* the inner shares from inner.end on, with which the sum reaches `least` */
    for (size_t i = outer.first; i < outer.end; i++) {
        while (inner.end > inner.first && i + inner.end > least)
            enough += inner.shares[--inner.end];
        double share = outer.shares[i];
        if (share < DBL_MIN)
            continue;
        for (size_t j = inner.first; j < inner.end; j++)
            out[i + j] += share * inner.shares[j];
        if (enough > 0)
            out[least] += share * enough;
    }
}

size_t distribution_convolve(const double *a, size_t a_top, const double *b, size_t b_top,
                             size_t least, double *restrict out)
{
    if (least == 1 && a_top == 1 && b_top == 1) {
        double none = a[0] * b[0];
        double some = a[1] + a[0] * b[1];
        out[0] = some < 0.5 ? 1 - some : none < DBL_MIN ? 0 : none;
        out[1] = some < 0.5 ? some : 1 - none;
        return 1;
    }
    size_t top = distribution_top(a_top, b_top, least);
    if (least > FEW_SHARES) {
        memset(out, 0, (top + 1) * sizeof *out);
        distribution_accumulate(a, a_top, b, b_top, least, out);
    } else {
        sum_few(a, a_top, b, b_top, top < least ? top + 1 : least, out);
        if (top == least)
            out[least] = sum_reaches(a, a_top, b, b_top, least);
    }
    settle(out, top);
    return top;
}

/* share * factor, without the rounding of a factor near 1, which would be the same each time. */
static inline double scale(double share, double factor, double complement)
{
    return factor > 0.5 ? share - share * complement : share * factor;
}

size_t distribution_add(double *shares, size_t top, struct chance event, uint64_t times,
                        size_t least)
{
    size_t new_top = distribution_top(top, times, least);
    for (size_t k = top + 1; k <= new_top; k++)
        shares[k] = 0;
    for (size_t k = top < least ? top + 1 : least; k-- > 0;) {
        double share = shares[k];
        shares[k] = scale(share, event.q, event.p);
        shares[distribution_top(k, times, least)] += scale(share, event.p, event.q);
    }
    settle(shares, new_top);
    return new_top;
}

struct chance distribution_at_least(const double *shares, size_t top, size_t k)
{
    double p = 0;
    double q = 0;
    for (size_t i = 0; i <= top && i < k; i++)
        q += shares[i];
    for (size_t i = k; i <= top; i++)
        p += shares[i];
    if (p < q)
        return (struct chance){p < CHANCE_FLOOR ? CHANCE_FLOOR : p, 1 - p};
    return (struct chance){1 - q, q < CHANCE_FLOOR ? CHANCE_FLOOR : q};
}
