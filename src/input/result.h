/* Tells a result of tpjoin from other tables. Its facts may look like anything, even like a table
 * under another delimiter, but its last columns are ours and are always written in one way. */
#ifndef TPJOIN_INPUT_RESULT_H
#define TPJOIN_INPUT_RESULT_H

#include "input/input.h"

enum likeness {
    UNLIKE_A_RESULT,
    LIKE_A_RESULT,   /* CSV or TSV that ends in ts,te or ts,te,p, as other people's may too */
    SURELY_A_RESULT, /* our lineage column comes before those */
};

/* `header` is its text as it stands. */
enum likeness result_likeness(struct text header, char delimiter);

/* Whether the first rows of a padded sample that is LIKE_A_RESULT have a time such as 2.5, whose
 * point cannot part thousands. */
bool result_shows_decimal_points(struct text sample, char delimiter,
                                 const struct input_options *options);

#endif
