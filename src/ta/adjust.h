/* Temporal Alignment's two primitives (Dignös, Böhlen and Gamper), for one row at a time. Both cut
 * a row's interval by the matching rows of another relation, and forget which rows those were:
 *
 *   the row       [-------------------------)
 *   matching           [---------)
 *                           [---------)
 *   align         [----)              [-----)    the gaps,
 *                      [---------)
 *                           [---------)          and each distinct intersection
 *   normalize     [----)[---)[---)[---)[----)    cut at every start and end
 */
#ifndef TPJOIN_TA_ADJUST_H
#define TPJOIN_TA_ADJUST_H

#include "ta/pairs.h"

struct piece_interval {
    decimal ts, te;
};

/* Zeroed, it is empty. The owner frees `at`. */
struct periods {
    struct piece_interval *at;
    size_t count, capacity;
};

/* Replaces `out` with the row's new intervals, in ascending order. Rows come in their table's
 * order. A failure is in pairs->err. */
typedef bool adjustment(struct pairs *pairs, const struct row *row, struct periods *out);

adjustment align, normalize;

#endif
