/* What a run computes. Each operation is described once, in operation.c; the stages ask that entry.
 * A "set operation" is any without θ, so a projection too. */
#ifndef TPJOIN_PLAN_OPERATION_H
#define TPJOIN_PLAN_OPERATION_H

#include "result/builder.h"

/* Which rows meet in a sweep. */
enum matching {
    MATCH_CONDITION, /* a join: each outer row, and the inner ones that satisfy θ */
    MATCH_ALL_FACTS, /* those of R and S whose facts are equal, by position */
    MATCH_PROJECTED, /* those that agree on the columns that the option's value lists */
};

enum { ANY_INPUTS = 0 };

struct operation {
    const char *option, *choice; /* as in --OPTION=CHOICE; the choice may be NULL */
    size_t inputs;
    enum matching matching;
    /* The kinds of windows of a pass with R as the outer side, and then of one with S; 0 for no
     * such pass. Without θ there is one, whose negating windows are those of the active rows. */
    unsigned kinds[SIDES];
    enum connective connective; /* of a negating window's two branches */
    /* Always with R's facts and the interval, and with S's facts if there is a pass of S. */
    unsigned roles;
    consumer_opener *open_consumer;
};

/* The default comes first, and an entry without an option last. */
extern const struct operation operations[];

/* Else it is --check, which has a report and no sweep. */
static inline bool operation_has_rows(const struct operation *operation)
{
    return operation->open_consumer != NULL;
}

static inline bool operation_is_join(const struct operation *operation)
{
    return operation_has_rows(operation) && operation->matching == MATCH_CONDITION;
}

static inline bool operation_has_two_passes(const struct operation *operation)
{
    return operation->kinds[SIDE_R] && operation->kinds[SIDE_S];
}

#endif
