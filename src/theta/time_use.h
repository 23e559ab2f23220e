/* What conditions do with time, as far as their text tells. The guesses about an input need this
 * before its facts and its timescale are settled, and so before anything can be compiled. */
#ifndef TPJOIN_THETA_TIME_USE_H
#define TPJOIN_THETA_TIME_USE_H

#include "base/schema.h"

struct time_use {
    bool length;              /* overlap(), an INTERVAL, or arithmetic on a bound */
    bool unit;                /* a length with a unit */
    bool splits_days;         /* a length with a unit that is not whole days */
    bool literal;             /* any that meets a time or a length */
    bool calendar;            /* a literal such as '2024-03-01' that meets a time */
    struct text round_length; /* the first that is_round_length, as written; or empty */
};

/* An input's columns. Of the schema, only `relation`, `names` and `width` are read. */
struct timed_columns {
    const struct schema *schema; /* NULL for an input that the conditions cannot name */
    const size_t *times;         /* the columns that give the times; NO_COLUMN may be among them */
    size_t time_count;
};

/* Adds to *use what the arguments of --on do, or those of --where, which have one input. A text
 * that does not parse uses nothing. False only for lack of memory. */
bool time_use_add(struct time_use *use, struct text_list conditions,
                  const struct timed_columns inputs[SIDES], struct error *err);

#endif
