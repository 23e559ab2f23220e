/* What came of loading an input, or a part of one. */
#ifndef TPJOIN_LOAD_LOAD_RESULT_H
#define TPJOIN_LOAD_LOAD_RESULT_H

#include "base/meter.h"
#include "time/time.h"

struct load_result {
    struct input_counts counts;
    uint64_t overfull_groups; /* that were listed */
    uint64_t repeated;        /* the rejected rows that the twin has described */
    uint64_t empty_line;      /* of the first row with start = end */
    uint64_t open_line;  /* of the first row that holds, and has an open bound once shaped; or 0 */
    uint64_t rival_line; /* of the first row with a variable of the rival naming, or 0 */
    uint64_t letterless; /* bit N: a variable has the letterless_name_length N */
    struct time_range range; /* of the rows that hold, in all shards */
    unsigned time_kinds;
    unsigned written_kinds; /* of the rows that were to be shaped, before that */
    bool has_certain;

    uint64_t other_lines; /* that are no rows, and not among the counts */
};

void load_result_add(struct load_result *sum, const struct load_result *part);

/* For the result of a share: as settle_line. */
void load_result_settle(struct load_result *result, uint64_t first_line);

/* The earlier of two lines, either of which may be 0 for none. */
static inline uint64_t first_line(uint64_t a, uint64_t b)
{
    return a == 0 || (b != 0 && b < a) ? b : a;
}

#endif
