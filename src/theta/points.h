/* Whether the point in a fact such as 1.500 is a decimal point, in an input that may have decimal
 * commas. There it could part thousands, so it is believed only if another number that θ reads from
 * that input, such as 2.5 or 0.125, leaves no doubt. */
#ifndef TPJOIN_THETA_POINTS_H
#define TPJOIN_THETA_POINTS_H

#include "theta/census.h"

/* Starts zeroed. */
struct points {
    bool proven;
    bool comma;            /* a number with a decimal comma was read */
    struct sighting doubt; /* the first */
    size_t column;         /* of the doubt */
};

/* Takes note of padded text that has been read as a number with the point as its mark. */
void points_note(struct points *points, struct text numeral, size_t column, uint64_t line);
void points_merge(struct points *into, const struct points *other);
bool points_check(const struct points *points, const struct schema *schema, struct error *err);

#endif
