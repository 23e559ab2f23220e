/* What a run computes. */
#ifndef TPJOIN_PLAN_OPERATION_H
#define TPJOIN_PLAN_OPERATION_H

#include <stdbool.h>

enum operation {
    OP_LEFT,
    OP_INNER,
    OP_RIGHT,
    OP_FULL,
    OP_ANTI,
    OP_SEMI,
    OP_WINDOWS,
    OP_UNION,
    OP_INTERSECT,
    OP_EXCEPT,
    OP_PROJECT,
    OP_CHECK,
};

static inline bool operation_is_join(enum operation operation)
{
    return operation <= OP_WINDOWS;
}

/* A set of windows is these bits ORed. */
enum window_kind { WINDOW_UNMATCHED = 1, WINDOW_OVERLAPPING = 2, WINDOW_NEGATING = 4 };

#endif
