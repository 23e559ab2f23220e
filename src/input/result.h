/* Tells a result of tpjoin from other tables. Its facts may look like anything, even like a table
 * under another delimiter, but its header is its first line, every row is as wide as that, and its
 * last columns are always written in one way. */
#ifndef TPJOIN_INPUT_RESULT_H
#define TPJOIN_INPUT_RESULT_H

#include "input/outline.h"

enum likeness {
    UNLIKE_A_RESULT,
    LIKE_A_RESULT,   /* CSV or TSV that ends in ts,te,p, as other people's may too */
    SURELY_A_RESULT, /* our lineage column comes before those */
};

struct result_evidence {
    enum likeness likeness;
    bool decimal_point; /* a time such as 2.5, whose point cannot part thousands */
};

/* Of an outline whose first row is the header, on the input's first line. */
struct result_evidence result_weigh(const struct outline *outline, char delimiter);

#endif
