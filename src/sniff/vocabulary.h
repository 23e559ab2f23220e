/* The column names that suggest a role. */
#ifndef TPJOIN_SNIFF_VOCABULARY_H
#define TPJOIN_SNIFF_VOCABULARY_H

#include "base/text.h"

/* What a name says. A set of meanings is their bits ORed. */
enum meaning {
    NAME_TS = 1 << 0,
    NAME_START = 1 << 1,
    NAME_BEGIN = 1 << 2,
    NAME_FROM = 1 << 3,
    NAME_VALID_FROM = 1 << 4,
    NAME_ONSET = 1 << 5,
    NAME_TE = 1 << 6,
    NAME_END = 1 << 7,
    NAME_STOP = 1 << 8,
    NAME_UNTIL = 1 << 9,
    NAME_TO = 1 << 10,
    NAME_VALID_TO = 1 << 11,
    NAME_OFFSET = 1 << 12,
    NAME_PERIOD = 1 << 13,
    NAME_P = 1 << 14,
    NAME_PROBABILITY = 1 << 15,
    NAME_SCORE = 1 << 16, /* perhaps a probability, but never taken for one unasked */
    NAME_LINEAGE = 1 << 17,
    NAME_LAMBDA = 1 << 18,

    NAMES_OF_STARTS = NAME_TE - NAME_TS,
    NAMES_OF_ENDS = NAME_PERIOD - NAME_TE,
};

/* One meaning, or 0. */
unsigned name_meaning(struct text name);

/* The ends that pair with any of these starts, and the starts that pair with any of these ends. */
unsigned name_partners(unsigned meanings);

/* Whether a name is ts, te, p or lineage to the letter, as in our own output. */
bool name_is_canonical(struct text name);

/* The text without the spaces, tabs and no-break spaces around it. */
struct text trimmed(struct text text);

#endif
