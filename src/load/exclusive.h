/* --exclusive: a row's p depends on the sum of its group, which may be scaled or be an error. So
 * the rows wait in their groups between the file and all shaping. */
#ifndef TPJOIN_LOAD_EXCLUSIVE_H
#define TPJOIN_LOAD_EXCLUSIVE_H
#include "load/loader_state.h"

/* Takes the rows of the loader's `batch` into the groups. */
bool exclusive_hold(struct loader *loader);

/* What the rule has found out about the group at hand. It starts zeroed. */
struct group_survey {
    mass sum;
    bool wanted; /* the facts of some row do not rule it out */
    struct heavy_row {
        mass own;
        uint64_t line;
    } heaviest[2];
};
struct group_rule exclusive_rule(struct group_survey *survey);

/* Loads the rows of the loader's `released` or, under --until-next, hands them to its groups. */
bool exclusive_release(struct loader *loader);

#endif
